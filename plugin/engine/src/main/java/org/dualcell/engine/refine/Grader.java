package org.dualcell.engine.refine;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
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
      refinement = grader.supports.isEmpty() ? refinement : grader.grade(refinement, size);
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

  /** Takes off what has been done already at each vertex that is graded alone, or with a wall. */
  private void discount(Refinement start, int[] halvings, boolean alone) {
    Mesh mesh = start.mesh();
    boolean[] old = new boolean[parent.vertexCount()];
    supports.keySet().forEach(vertices -> old[vertices.get(0)] = true);
    double[] before = alone ? sizes(parent) : heights(parent, vertex -> old[vertex]);
    double[] after = alone ? sizes(mesh) : heights(mesh, vertex -> halvings[vertex] > 0);
    int[] left = halvings.clone();
    for (int vertex = 0; vertex < halvings.length; vertex++) {
      if (halvings[vertex] > 0 && after[vertex] > 0) {
        double first =
            support(start.vertexHost(vertex), Point.of(mesh, vertex)).stream()
                .mapToDouble(own -> before[own])
                .min()
                .orElseThrow();
        long done = Math.round(Math.log(first / after[vertex]) / Math.log(2));
        left[vertex] = (int) Math.max(0, halvings[vertex] - Math.max(0, done));
      }
    }
    System.arraycopy(left, 0, halvings, 0, left.length);
  }

  /** By vertex, the greatest height of a cell that stands there on some vertices. */
  private static double[] heights(Mesh mesh, IntPredicate base) {
    double[] heights = new double[mesh.vertexCount()];
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      int own = cell;
      int[] side =
          IntStream.rangeClosed(0, mesh.dimension())
              .map(k -> mesh.vertex(own, k))
              .filter(base)
              .toArray();
      if (side.length == mesh.dimension()) {
        double height = mesh.measure(cell) / Point.normal(mesh, side).length();
        Arrays.stream(side).forEach(vertex -> heights[vertex] = Math.max(heights[vertex], height));
      }
    }
    return heights;
  }

  /** By vertex, the root of the measure of all its cells. */
  private static double[] sizes(Mesh mesh) {
    double[] measures = new double[mesh.vertexCount()];
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      double measure = mesh.measure(cell);
      for (int corner = 0; corner <= mesh.dimension(); corner++) {
        measures[mesh.vertex(cell, corner)] += measure;
      }
    }
    Arrays.setAll(measures, vertex -> Math.pow(measures[vertex], 1.0 / mesh.dimension()));
    return measures;
  }

  private Refinement grade(Refinement start, int size) {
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
    if (size == 1 || size == mesh.dimension()) {
      discount(start, halvings, size == 1);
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
