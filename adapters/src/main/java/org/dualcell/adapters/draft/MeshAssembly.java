package org.dualcell.adapters.draft;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.dualcell.EdgeField;
import org.dualcell.InputException;
import org.dualcell.Mesh;
import org.dualcell.MeshFile;
import org.dualcell.ReadOptions;

/** Builds the mesh of a draft. Vertices keep the order of the nodes, without those in no cell. */
final class MeshAssembly {
  private final MeshDraft draft;
  private final ReadOptions options;
  private final int dimension;
  private final long[] nodeNumbers;
  private final double[] nodePositions;

  /** For each node, its vertex or -1. */
  private final int[] vertexOf;

  private MeshAssembly(MeshDraft draft, ReadOptions options) {
    this.draft = draft;
    this.options = options;
    dimension = draft.dimension();
    nodeNumbers = draft.nodeNumbers.build().toArray();
    nodePositions = draft.positions.build().toArray();
    vertexOf = new int[nodeNumbers.length];
  }

  static MeshFile assemble(MeshDraft draft, ReadOptions options) {
    return new MeshAssembly(draft, options).assemble();
  }

  private MeshFile assemble() {
    checkNodesAndCells();
    Elements listed = draft.elements.get(dimension).build();
    Elements facets = draft.elements.get(dimension - 1).build();
    int[] merged = merge(listed, facets);
    DraftCells cells = new DraftCells(draft, listed, nodePositions);
    int[] used = numberVertices(cells.corners, merged);
    double[] positions = new double[3 * used.length];
    Arrays.setAll(positions, k -> nodePositions[3 * used[k / 3] + k % 3]);
    Flattening plane =
        dimension == 3
            ? Flattening.NONE
            : dimension == 1 ? Flattening.LINE : Flattening.of(positions, draft::note);
    RawMesh raw = new RawMesh(dimension, plane.apply(positions), cells.corners, cells.numbers);
    Mesh given =
        new DraftParts(draft, raw, cells, facets, node -> vertexOf[merged[node]])
            .build(options.tags());
    int[] vertices = vertexOf;
    Function<String, Optional<EdgeField>> onEdges =
        draft
            .edgeFields()
            .finder(draft, nodeNumbers, nodePositions, node -> vertices[merged[node]]);
    if (dimension == 1) {
      return withFields(
              given, raw, Arrays.stream(used).mapToLong(node -> nodeNumbers[node]).toArray())
          .withEdgeFields(onEdges)
          .withRemarks(List.copyOf(draft.notes), draft.warnings);
    }
    Skin skin = HangingNodes.conform(given, raw, draft, options.merge());
    raw.strays.forEach(stray -> draft.warn(stray + " and were left out"));
    if (skin.mesh.cellCount() > given.cellCount() && !draft.evidence.edgeNodes.isEmpty()) {
      draft.warn(
          "the nodes of higher order were left out with the hanging ones; if parts are curved, say"
              + " so under [geometry]");
    }
    Mesh mesh =
        skin.mesh.cellCount() > given.cellCount()
            ? skin.mesh
            : draft.evidence.attachTo(
                skin.mesh,
                new ShapeEvidence.Nodes(
                    used,
                    node -> plane.apply(Arrays.copyOfRange(nodePositions, 3 * node, 3 * node + 3))),
                facets,
                draft::warn);
    MeshFile file =
        withFields(mesh, raw, Arrays.stream(used).mapToLong(node -> nodeNumbers[node]).toArray());
    if (dimension == 2
        && IntStream.range(0, used.length).anyMatch(vertex -> positions[3 * vertex + 2] != 0)) {
      file = file.withPositions(raw.extended(positions, 3));
    }
    draft.warnings.addAll(MeshDefects.find(file, skin));
    return (draft.periodic ? file.withPeriodicSides() : file)
        .withEdgeFields(onEdges)
        .withRemarks(List.copyOf(draft.notes), draft.warnings);
  }

  private void checkNodesAndCells() {
    if (draft.elements.get(dimension).isEmpty()) {
      throw new InputException(
          (draft.elements.get(1).isEmpty()
                  ? "there are no cells"
                  : "there are only line elements, no triangles or tetrahedra")
              + "; mesh the surface or volume and save it too (in Gmsh: add a Physical Surface or"
              + " Physical Volume, or set Mesh.SaveAll = 1)");
    }
    for (int node = 0; node < nodeNumbers.length; node++) {
      int first = draft.nodes.find(nodeNumbers[node]);
      if (first != node
          && Vector3.at(nodePositions, first).minus(Vector3.at(nodePositions, node)).length() > 0) {
        throw new InputException(
            "node "
                + nodeNumbers[node]
                + " is defined twice, at different places; give each node its own number");
      }
    }
  }

  /** Merges nodes on request, or if no two cells share one. Returns the node that each becomes. */
  private int[] merge(Elements cells, Elements facets) {
    boolean loose = cells.shareNoNode();
    if (!loose && !options.merge()) {
      return IntStream.range(0, nodeNumbers.length).toArray();
    }
    int[] merged = Coincidences.ofNodes(List.of(cells, facets), nodePositions, Overlaps.ROUNDED);
    long count = IntStream.range(0, merged.length).filter(node -> merged[node] != node).count();
    for (int[] corners : List.of(cells.corners(), facets.corners())) {
      Arrays.setAll(corners, k -> merged[corners[k]]);
    }
    draft.evidence.edgeNodes.rename(merged);
    if (count > 0) {
      draft.note(
          (loose ? "each cell has points of its own, so coincident" : "coincident")
              + " nodes were merged: "
              + count
              + (draft.nodeFields.isEmpty() ? "" : "; fields keep the value of the first"));
    }
    return merged;
  }

  /** Turns the corners from nodes into vertices, and returns the node of each vertex. */
  private int[] numberVertices(int[] corners, int[] merged) {
    Arrays.fill(vertexOf, -1);
    for (int node : corners) {
      vertexOf[node] = 0;
    }
    int[] used = IntStream.range(0, vertexOf.length).filter(node -> vertexOf[node] == 0).toArray();
    for (int vertex = 0; vertex < used.length; vertex++) {
      vertexOf[used[vertex]] = vertex;
    }
    if (used.length < vertexOf.length) {
      Arrays.setAll(corners, k -> vertexOf[corners[k]]);
    }
    long unused =
        used.length == merged.length
            ? 0
            : Arrays.stream(merged).filter(node -> vertexOf[node] < 0).count();
    if (unused > 0) {
      draft.note("nodes that are no corner of a cell were left out: " + unused);
    }
    return used;
  }

  private MeshFile withFields(Mesh mesh, RawMesh raw, long[] vertexNumbers) {
    long free = Arrays.stream(nodeNumbers).max().orElseThrow() + 1;
    MeshFile file =
        MeshFile.of(mesh)
            .withNumbers(
                LongStream.concat(
                        LongStream.of(vertexNumbers),
                        LongStream.range(0, raw.added.size()).map(k -> free + k))
                    .toArray(),
                raw.numbers);
    for (boolean onNodes : new boolean[] {true, false}) {
      for (Map.Entry<String, DraftField> field :
          (onNodes ? draft.nodeFields : draft.elementFields).entrySet()) {
        String name = field.getKey();
        int components = field.getValue().components();
        Optional<double[]> values =
            field.getValue().valuesOf(onNodes ? vertexNumbers : raw.numbers);
        if (values.isEmpty()) {
          draft.note("field '" + name + "' does not cover the mesh and was left out");
        } else {
          file =
              onNodes
                  ? file.withVertexField(name, components, raw.extended(values.get(), components))
                  : file.withCellField(name, components, values.get());
        }
      }
    }
    return file;
  }
}
