package org.dualcell.adapters.mesher;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dualcell.InputException;
import org.dualcell.Mesh;
import org.dualcell.Outline;
import org.dualcell.Outline.Region;
import org.dualcell.Part;
import org.dualcell.adapters.draft.Members;
import org.dualcell.adapters.mesher.PlanarGraph.Edge;

/**
 * An outline's domain, triangulated on its own vertices and tagged. Untagged segments inside it get
 * a spare tag, which keeps them through refinement.
 */
final class CoarseMesh {
  private static final Part UNSEEDED = new Part(0, "");

  private final Outline outline;
  private final PlanarGraph graph;
  private final Mesh frame;
  private final Faces faces;

  /** For each cell, its number in the frame. */
  private final int[] kept;

  /** The frame's numbers of the vertices, ascending. */
  private final int[] used;

  private final int spareTag;
  private final Mesh mesh;

  CoarseMesh(Outline outline, Consumer<String> notes) {
    this.outline = outline;
    graph = new PlanarGraph(outline);
    frame = FramedTriangulation.of(graph);
    faces = new Faces(outline, graph, frame, notes);
    kept = IntStream.range(0, frame.cellCount()).filter(faces::inDomain).toArray();
    if (kept.length == 0) {
      throw new InputException(
          "the outline encloses no area outside its holes; close its outer boundary with segments,"
              + " and check where the holes lie");
    }
    int[] corners =
        Arrays.stream(kept)
            .flatMap(cell -> IntStream.range(0, 3).map(corner -> frame.vertex(cell, corner)))
            .toArray();
    used = Arrays.stream(corners).sorted().distinct().toArray();
    if (used.length < graph.vertices.size()) {
      notes.accept(
          "vertices outside the domain were left out: " + (graph.vertices.size() - used.length));
    }
    Set<Integer> taken =
        outline.segments().stream().map(Outline.Segment::tag).collect(Collectors.toSet());
    spareTag =
        IntStream.iterate(-1, tag -> tag - 1)
            .filter(tag -> !taken.contains(tag))
            .findFirst()
            .orElseThrow();
    double[] coordinates =
        Arrays.stream(used)
            .boxed()
            .flatMapToDouble(
                vertex -> DoubleStream.of(frame.coordinate(vertex, 0), frame.coordinate(vertex, 1)))
            .toArray();
    Mesh.Builder builder =
        Mesh.builder(2, coordinates, Arrays.stream(corners).map(this::number).toArray());
    addRegions(builder);
    addBoundaries(builder, taken.stream().anyMatch(tag -> tag != 0));
    mesh = builder.build();
  }

  Mesh mesh() {
    return mesh;
  }

  /** The largest area that the outline allows within a cell. */
  double maxArea(int cell) {
    return faces.region(kept[cell]).map(Region::maxArea).orElse(Double.POSITIVE_INFINITY);
  }

  /** A refinement of this mesh, without the spare tag. */
  Mesh withoutSpareTag(Mesh fine) {
    if (fine.boundaries().stream().noneMatch(part -> part.tag() == spareTag)) {
      return fine;
    }
    Mesh.Builder builder = Mesh.builder(2, fine.coordinates(), fine.cells());
    Map<Integer, int[]> cells = Members.of(fine.cellCount(), fine::cellTags);
    for (Part part : fine.regions()) {
      builder.region(part.tag(), part.name(), cells.getOrDefault(part.tag(), new int[0]));
    }
    Map<Integer, int[]> facets = Members.of(fine.facetCount(), fine::facetTags);
    for (Part part : fine.boundaries()) {
      if (part.tag() != spareTag) {
        builder.boundary(
            part.tag(),
            part.name(),
            IntStream.of(facets.getOrDefault(part.tag(), new int[0]))
                .flatMap(
                    facet -> IntStream.of(fine.facetVertex(facet, 0), fine.facetVertex(facet, 1)))
                .toArray());
      }
    }
    return builder.build();
  }

  private int number(int frameVertex) {
    return Arrays.binarySearch(used, frameVertex);
  }

  private void addRegions(Mesh.Builder builder) {
    Map<Part, IntStream.Builder> members = new TreeMap<>(Comparator.comparingInt(Part::tag));
    for (int cell = 0; cell < kept.length; cell++) {
      Part part = faces.region(kept[cell]).map(Region::part).orElse(UNSEEDED);
      members.computeIfAbsent(part, unused -> IntStream.builder()).add(cell);
    }
    if (!List.copyOf(members.keySet()).equals(List.of(UNSEEDED))) {
      members.forEach(
          (part, cells) -> builder.region(part.tag(), part.name(), cells.build().toArray()));
    }
  }

  private void addBoundaries(Mesh.Builder builder, boolean tagged) {
    Map<Integer, String> names = new HashMap<>();
    outline.lines().forEach(line -> names.put(line.tag(), line.name()));
    Map<Integer, IntStream.Builder> members = new TreeMap<>();
    for (int cell : kept) {
      for (int corner = 0; corner < 3; corner++) {
        Edge edge = faces.edge(cell, corner);
        int other = frame.neighbor(cell, corner);
        boolean inner = faces.inDomain(other);
        Set<Integer> tags = graph.edges.get(edge);
        if (tags == null || (inner && other < cell)) {
          continue;
        }
        if (inner && outline.regionsOnly()) {
          tags = tags.stream().filter(names::containsKey).collect(Collectors.toSet());
        }
        if (inner && tags.isEmpty()) {
          tags = Set.of(spareTag);
        } else if (!tagged) {
          tags = Set.of(1);
        }
        for (int tag : tags) {
          members
              .computeIfAbsent(tag, unused -> IntStream.builder())
              .add(number(edge.low()))
              .add(number(edge.high()));
        }
      }
    }
    members.forEach(
        (tag, ends) -> builder.boundary(tag, names.getOrDefault(tag, ""), ends.build().toArray()));
  }
}
