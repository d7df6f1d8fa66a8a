package org.dualcell.adapters.draft;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.Mesh;
import org.dualcell.MeshField;
import org.dualcell.MeshFile;
import org.dualcell.ShapeSamples;

/**
 * A mesh as most formats list it: nodes, cells and tagged facets. If nodes of higher order gave its
 * shape, the elements are quadratic, with the nodes of their edges in VTK's order.
 */
public final class Listing {
  private final MeshFile file;
  private final Mesh mesh;
  private final Set<String> notes = new LinkedHashSet<>();

  /** The ends of the edge of each node that follows the vertices. */
  private final List<List<Integer>> edges = new ArrayList<>();

  private final Map<List<Integer>, Integer> middles = new HashMap<>();

  /** For a curved edge, how far its middle lies off the chord's. */
  private final Map<List<Integer>, double[]> bulges = new HashMap<>();

  private final int[] facets;

  /** For a format that has quadratic elements, or has not. */
  public Listing(MeshFile file, boolean quadratic) {
    this.file = file;
    mesh = file.mesh();
    facets =
        IntStream.range(0, mesh.facetCount())
            .filter(facet -> !mesh.facetTags(facet).isEmpty())
            .toArray();
    if (quadratic && level()) {
      mesh.shapeSamples().ifPresent(this::findBulges);
    }
    for (int cell = 0; cell < mesh.cellCount() && quadratic(); cell++) {
      cell(cell);
    }
    if (!quadratic()
        && mesh.shapeSamples()
            .filter(
                samples ->
                    samples.source() != ShapeSamples.Source.VERTICES || !samples.edges().isEmpty())
            .isPresent()) {
      note("what was known of curved parts was dropped; Gmsh and VTU files keep it");
    }
  }

  /** Only a mesh that still has its sampled facets has its edges' nodes. */
  private void findBulges(ShapeSamples samples) {
    if (samples.edges().isEmpty() || samples.sides().length != samples.entities().length) {
      return;
    }
    int size = mesh.dimension();
    Map<List<Double>, Integer> vertices = new HashMap<>();
    for (int vertex = 0; vertex < mesh.vertexCount(); vertex++) {
      int own = vertex;
      vertices.put(
          IntStream.range(0, size).mapToObj(axis -> mesh.coordinate(own, axis)).toList(), vertex);
    }
    IntFunction<Integer> vertexAt =
        point ->
            vertices.getOrDefault(
                Arrays.stream(samples.points(), size * point, size * point + size).boxed().toList(),
                -1);
    for (int[] edge : samples.edges()) {
      int order = edge.length - 1;
      double[] bulge = new double[3];
      for (int k = 0; k <= order; k++) {
        double weight = 1;
        for (int other = 0; other <= order; other++) {
          weight *= other == k ? 1 : (order / 2.0 - other) / (k - other);
        }
        for (int axis = 0; axis < size; axis++) {
          bulge[axis] +=
              (weight - (k % order == 0 ? 0.5 : 0)) * samples.points()[size * edge[k] + axis];
        }
      }
      bulges.put(edge(vertexAt.apply(edge[0]), vertexAt.apply(edge[order])), bulge);
      if (order > 2) {
        note("curved edges of higher order are now quadratic; Gmsh and VTU files keep them");
      }
    }
  }

  private static List<Integer> edge(int one, int other) {
    return List.of(Math.min(one, other), Math.max(one, other));
  }

  /** Whether the file's positions are the mesh's coordinates. */
  public boolean level() {
    return mesh.dimension() == 3
        || IntStream.range(0, mesh.vertexCount()).allMatch(vertex -> file.position(vertex, 2) == 0);
  }

  /** Whether the elements have nodes on their edges. */
  public boolean quadratic() {
    return !bulges.isEmpty();
  }

  /** The number of nodes; the vertices come first. */
  public int nodeCount() {
    return mesh.vertexCount() + edges.size();
  }

  /** A node's x, y or z in space. */
  public double position(int node, int axis) {
    if (node < mesh.vertexCount()) {
      return file.position(node, axis);
    }
    List<Integer> edge = edges.get(node - mesh.vertexCount());
    return (file.position(edge.get(0), axis) + file.position(edge.get(1), axis)) / 2
        + bulges.getOrDefault(edge, new double[3])[axis];
  }

  /** A vertex field's value at a node. */
  public double value(MeshField field, int node, int component) {
    if (node < mesh.vertexCount()) {
      return field.value(node, component);
    }
    List<Integer> edge = edges.get(node - mesh.vertexCount());
    return (field.value(edge.get(0), component) + field.value(edge.get(1), component)) / 2;
  }

  /** The nodes of a cell, from 0. */
  public int[] cell(int cell) {
    return nodes(mesh.dimension(), corner -> mesh.vertex(cell, corner));
  }

  /** The facets that have a tag. */
  public int[] facets() {
    return facets;
  }

  /** The nodes of a facet, from 0. */
  public int[] facet(int facet) {
    return nodes(mesh.dimension() - 1, corner -> mesh.facetVertex(facet, corner));
  }

  /** The nodes of the facets that bound the mesh or a region, but have no tag. */
  public List<int[]> untaggedBorders() {
    int corners = mesh.dimension() + 1;
    BitSet listed = new BitSet();
    List<int[]> borders = new ArrayList<>();
    for (int facet = 0; facet < mesh.facetCount(); facet++) {
      listed.set(corners * mesh.facetCell(facet) + mesh.facetCorner(facet));
      if (mesh.facetTags(facet).isEmpty()) {
        borders.add(facet(facet));
      }
    }
    for (int side = 0; side < corners * mesh.cellCount(); side++) {
      int cell = side / corners;
      int opposite = side % corners;
      int other = mesh.neighbor(cell, opposite);
      if (other > cell && !listed.get(side) && !mesh.cellTags(cell).equals(mesh.cellTags(other))) {
        borders.add(nodes(corners - 2, k -> mesh.vertex(cell, (opposite + 1 + k) % corners)));
      }
    }
    return borders;
  }

  private int[] nodes(int dimension, IntUnaryOperator vertex) {
    ElementShape shape = ElementShape.simplex(dimension);
    int[] nodes = new int[shape.nodes(quadratic() ? 2 : 1)];
    for (int k = 0; k < nodes.length; k++) {
      int edge = k - shape.corners();
      nodes[k] =
          edge < 0
              ? vertex.applyAsInt(k)
              : middles.computeIfAbsent(
                  edge(
                      nodes[EdgeOrder.VTK.end(shape, edge, 0)],
                      nodes[EdgeOrder.VTK.end(shape, edge, 1)]),
                  ends -> {
                    edges.add(ends);
                    return nodeCount() - 1;
                  });
    }
    return nodes;
  }

  /** The cells of each region, by tag. */
  public Map<Integer, int[]> regionCells() {
    return Members.of(mesh.cellCount(), mesh::cellTags);
  }

  /** For each boundary part by tag, the places of its facets among the {@link #facets}. */
  public Map<Integer, int[]> partFacets() {
    return Members.of(facets.length, k -> mesh.facetTags(facets[k]));
  }

  /** For a format with one tag per element: the lowest, or 0. */
  public int lowest(List<Integer> tags) {
    if (tags.size() > 1) {
      note("where parts overlap, only the lowest tag was kept");
    }
    return tags.isEmpty() ? 0 : tags.get(0);
  }

  /** Likewise for a cell. */
  public int cellTag(int cell) {
    if (mesh.cellTags(cell).isEmpty() && !mesh.regions().isEmpty()) {
      note("cells in no region have the tag 0");
    }
    return lowest(mesh.cellTags(cell));
  }

  /** For a format in which a facet's 0 means no part: the tag of each facet. */
  public IntUnaryOperator facetTags() {
    Map<Integer, Integer> tags =
        PartTags.assign(mesh.boundaries(), tag -> tag != 0, "boundary part", this::note);
    return facet ->
        mesh.facetTags(facet).isEmpty() ? 0 : tags.getOrDefault(lowest(mesh.facetTags(facet)), 0);
  }

  /** Notes that the format has no names for parts. */
  public void dropNames() {
    if (Stream.concat(mesh.regions().stream(), mesh.boundaries().stream())
        .anyMatch(part -> !part.name().isEmpty())) {
      note("the names of regions and boundary parts were dropped; their tags remain");
    }
  }

  /** Notes that the format has no fields. */
  public void dropFields() {
    if (!file.vertexFields().isEmpty() || !file.cellFields().isEmpty()) {
      note("the format holds no fields, so they were dropped");
    }
  }

  /** Notes that the format has only the mesh's own coordinates. */
  public void dropPlace() {
    if (!level()) {
      note(
          "the mesh's place in space was dropped; the files hold its two coordinates in its plane");
    }
  }

  /** Records a loss, once. */
  public void note(String note) {
    notes.add(note);
  }

  /** All that the format could not hold. */
  public List<String> notes() {
    return List.copyOf(notes);
  }
}
