package org.dualcell.adapters.mesher;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.dualcell.Mesh;
import org.dualcell.Outline;
import org.dualcell.Outline.Point;
import org.dualcell.Outline.Region;
import org.dualcell.adapters.mesher.PlanarGraph.Edge;

/** The faces into which a graph parts its triangulated frame, and what the outline says of each. */
final class Faces {
  private static final double ON_EDGE = 1e-12;

  private final PlanarGraph graph;
  private final Mesh frame;
  private final boolean regionsOnly;

  /** For each cell, the first cell of its face. */
  private final int[] faces;

  private final BitSet voids = new BitSet();
  private final Map<Integer, Region> regions = new HashMap<>();

  Faces(Outline outline, PlanarGraph graph, Mesh frame, Consumer<String> notes) {
    this.graph = graph;
    this.frame = frame;
    regionsOnly = outline.regionsOnly();
    faces = new int[frame.cellCount()];
    Arrays.fill(faces, -1);
    for (int cell = 0; cell < faces.length; cell++) {
      if (faces[cell] < 0) {
        flood(cell);
      }
    }
    int outside = faces[frame.facetCell(0)];
    voids.set(outside);
    for (Point hole : outline.holes()) {
      int face = faceAt(hole, outside, notes);
      voids.set(face);
      if (face == outside) {
        notes.accept("the hole at " + text(hole) + " lies outside the outline, and was ignored");
      }
    }
    for (Region region : outline.regions()) {
      int face = faceAt(region.seed(), outside, notes);
      if (voids.get(face)) {
        notes.accept(
            "the seed of region "
                + region.part().label()
                + " at "
                + text(region.seed())
                + " lies in a hole or outside, and was ignored");
      } else {
        regions.put(face, region);
      }
    }
  }

  private static String text(Point point) {
    return "(" + point.x() + ", " + point.y() + ")";
  }

  private int faceAt(Point point, int outside, Consumer<String> notes) {
    int cell = frame.locate(point.x(), point.y());
    if (cell < 0) {
      return outside;
    }
    double[] weights = frame.barycentric(cell, point.x(), point.y());
    if (IntStream.range(0, 3)
        .anyMatch(
            corner ->
                weights[corner] > 1 - ON_EDGE
                    || (weights[corner] < ON_EDGE
                        && graph.edges.containsKey(edge(cell, corner))))) {
      notes.accept(
          "the seed at "
              + text(point)
              + " lies on the outline, and may have chosen the wrong side; move it into its hole or"
              + " region");
    }
    return faces[cell];
  }

  private void flood(int first) {
    Deque<Integer> pending = new ArrayDeque<>(List.of(first));
    faces[first] = first;
    while (!pending.isEmpty()) {
      int cell = pending.pop();
      for (int corner = 0; corner < 3; corner++) {
        int other = frame.neighbor(cell, corner);
        if (other >= 0 && faces[other] < 0 && !graph.edges.containsKey(edge(cell, corner))) {
          faces[other] = first;
          pending.push(other);
        }
      }
    }
  }

  /** The edge that faces a corner of a cell. */
  Edge edge(int cell, int corner) {
    return Edge.of(frame.vertex(cell, (corner + 1) % 3), frame.vertex(cell, (corner + 2) % 3));
  }

  /** A number that the cells of one face share. */
  int of(int cell) {
    return faces[cell];
  }

  boolean inDomain(int cell) {
    return regionsOnly ? regions.containsKey(faces[cell]) : !voids.get(faces[cell]);
  }

  Optional<Region> region(int cell) {
    return Optional.ofNullable(regions.get(faces[cell]));
  }
}
