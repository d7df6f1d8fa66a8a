package org.dualcell.engine.refine;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.dualcell.Marks;
import org.dualcell.Mesh;
import org.dualcell.Refinement;
import org.dualcell.engine.shape.Edge;
import org.dualcell.engine.shape.Point;

/**
 * Adds to any refinement the {@link Rings} that its marks ask for. Vertices come first, then edges,
 * then walls, so that the rings of a corner are graded towards its edges in turn.
 */
public final class Grader {
  /** A point lies on a side if its barycentric coordinate is below this; thin cells lose digits. */
  private static final double ON_SIDE = 1e-6;

  private final Mesh parent;
  private final Seams seams;

  /** The halvings of the simplices of one dimension, and of all their faces. */
  private final Map<List<Integer>, Integer> supports = new HashMap<>();

  private Grader(Mesh parent, Seams seams) {
    this.parent = parent;
    this.seams = seams;
  }

  /** Goes on from a refinement, with the marks and the seams of its parent. */
  public static Refinement grade(Refinement start, Marks marks, Seams seams) {
    Mesh parent = start.parent();
    Map<List<Integer>, Integer> all = new HashMap<>(marks.layers(parent));
    marks.grading(parent).forEach((vertex, count) -> all.put(List.of(vertex), count));
    Refinement refinement = start;
    for (int corners = 1; corners <= parent.dimension(); corners++) {
      Grader grader = new Grader(parent, seams);
      int size = corners;
      all.forEach(
          (vertices, count) -> {
            if (vertices.size() == size) {
              grader.add(vertices, count);
            }
          });
      refinement = grader.supports.isEmpty() ? refinement : grader.grade(refinement, size == 1);
    }
    return refinement;
  }

  private void add(List<Integer> vertices, int count) {
    for (int chosen = 1; chosen < 1 << vertices.size(); chosen++) {
      int bits = chosen;
      supports.merge(
          IntStream.range(0, vertices.size())
              .filter(k -> (bits >> k & 1) != 0)
              .mapToObj(vertices::get)
              .sorted()
              .toList(),
          count,
          Math::max);
    }
  }

  /** The simplex of the parent that holds a point, which lies in a cell or near it. */
  private List<Integer> support(int near, Point point) {
    int cell = Composition.walk(parent, near, point);
    double[] lambda = parent.barycentric(cell, point.toArray(parent.dimension()));
    return IntStream.range(0, lambda.length)
        .filter(corner -> Math.abs(lambda[corner]) > ON_SIDE)
        .mapToObj(corner -> parent.vertex(cell, corner))
        .sorted()
        .toList();
  }

  private int halvingsAt(int near, Point point) {
    return supports.getOrDefault(support(near, point), 0);
  }

  /** Takes off what the refiner has done already at each graded vertex. */
  private void discount(Refinement start, int[] halvings) {
    double[] before = measuresAtVertices(parent);
    double[] after = measuresAtVertices(start.mesh());
    for (int vertex = 0; vertex < halvings.length; vertex++) {
      if (halvings[vertex] > 0) {
        int old = support(start.vertexHost(vertex), Point.of(start.mesh(), vertex)).get(0);
        long done =
            Math.round(Math.log(before[old] / after[vertex]) / Math.log(2) / parent.dimension());
        halvings[vertex] = (int) Math.max(0, halvings[vertex] - Math.max(0, done));
      }
    }
  }

  /** That of all cells at each vertex. */
  private static double[] measuresAtVertices(Mesh mesh) {
    double[] measures = new double[mesh.vertexCount()];
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      double measure = mesh.measure(cell);
      for (int corner = 0; corner <= mesh.dimension(); corner++) {
        measures[mesh.vertex(cell, corner)] += measure;
      }
    }
    return measures;
  }

  private Refinement grade(Refinement start, boolean points) {
    Mesh mesh = start.mesh();
    int corners = mesh.dimension() + 1;
    boolean[] marked = new boolean[parent.vertexCount()];
    supports.keySet().forEach(vertices -> marked[vertices.get(0)] = true);
    int[] halvings = new int[mesh.vertexCount()];
    for (int vertex = 0; vertex < halvings.length; vertex++) {
      int host = start.vertexHost(vertex);
      if (IntStream.range(0, corners).anyMatch(corner -> marked[parent.vertex(host, corner)])) {
        halvings[vertex] = halvingsAt(host, Point.of(mesh, vertex));
      }
    }
    if (points) {
      discount(start, halvings);
    }
    // An edge that joins two graded places must become a ray of each.
    Map<Edge, Double> bridges = new HashMap<>();
    int[] cells = mesh.cells();
    for (int k = 0; k < cells.length; k++) {
      for (int other = k - k % corners; halvings[cells[k]] > 0 && other < k; other++) {
        Point middle = Point.of(mesh, cells[k]).towards(Point.of(mesh, cells[other]), 0.5);
        if (halvings[cells[other]] > 0 && halvingsAt(start.vertexHost(cells[k]), middle) == 0) {
          bridges.put(Edge.of(cells[k], cells[other]), 0.5);
        }
      }
    }
    Refinement parted =
        bridges.isEmpty() ? start : Composition.of(start, Bisection.cut(mesh, bridges));
    return Composition.of(
        parted,
        new Rings(
                parted.mesh(),
                new Faces(parted.mesh(), seams.after(parted)),
                Arrays.copyOf(halvings, parted.mesh().vertexCount()))
            .result());
  }
}
