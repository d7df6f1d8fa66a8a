package org.dualcell.adapters.mesher;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.dualcell.Mesh;
import org.dualcell.Outline;

/** Finds a point well inside each face that segments enclose, with the mesher's own rounding. */
public final class FaceSeeds {
  private FaceSeeds() {}

  /** The centroid of each face's largest triangle. */
  public static List<Outline.Point> of(List<Outline.Point> points, List<Outline.Segment> segments) {
    Outline bare = new Outline("", points, segments, List.of(), List.of(), false);
    PlanarGraph graph = new PlanarGraph(bare);
    Mesh frame = FramedTriangulation.of(graph);
    Faces faces = new Faces(bare, graph, frame, note -> {});
    Map<Integer, Integer> largest = new TreeMap<>();
    IntStream.range(0, frame.cellCount())
        .filter(faces::inDomain)
        .forEach(
            cell ->
                largest.merge(
                    faces.of(cell),
                    cell,
                    (one, other) -> frame.measure(one) >= frame.measure(other) ? one : other));
    return largest.values().stream()
        .map(cell -> new Outline.Point(centroid(frame, cell, 0), centroid(frame, cell, 1)))
        .toList();
  }

  private static double centroid(Mesh mesh, int cell, int axis) {
    return IntStream.range(0, 3)
            .mapToDouble(corner -> mesh.coordinate(mesh.vertex(cell, corner), axis))
            .sum()
        / 3;
  }
}
