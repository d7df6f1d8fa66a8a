package org.dualcell;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** A tree of bounding boxes that finds which of some sides of a mesh is nearest to a point. */
final class SideTree {
  private static final int LEAF = 4;

  /** By side, the three coordinates of each vertex. */
  private final double[][][] simplices;

  private final Node root;

  /** The sides {@code order[from]} up to {@code order[to]}, in a box of low and high ends. */
  private record Node(double[] low, double[] high, int from, int to, List<Node> halves) {
    double squaredDistance(double[] point) {
      double sum = 0;
      for (int axis = 0; axis < 3; axis++) {
        double gap = Math.max(0, Math.max(low[axis] - point[axis], point[axis] - high[axis]));
        sum += gap * gap;
      }
      return sum;
    }
  }

  private final Integer[] order;
  private int best;
  private double least;

  SideTree(Mesh mesh, int[] sides) {
    simplices = new double[sides.length][mesh.dimension()][3];
    for (int k = 0; k < sides.length; k++) {
      for (int index = 0; index < mesh.dimension(); index++) {
        for (int axis = 0; axis < mesh.dimension(); axis++) {
          simplices[k][index][axis] = mesh.coordinate(Sides.vertex(mesh, sides[k], index), axis);
        }
      }
    }
    order = IntStream.range(0, sides.length).boxed().toArray(Integer[]::new);
    root = build(0, sides.length);
  }

  private Node build(int from, int to) {
    double[] low = simplices[order[from]][0].clone();
    double[] high = low.clone();
    for (int k = from; k < to; k++) {
      for (double[] vertex : simplices[order[k]]) {
        for (int axis = 0; axis < 3; axis++) {
          low[axis] = Math.min(low[axis], vertex[axis]);
          high[axis] = Math.max(high[axis], vertex[axis]);
        }
      }
    }
    if (to - from <= LEAF) {
      return new Node(low, high, from, to, List.of());
    }
    double[] extent = minus(high, low);
    int longest = extent[0] > Math.max(extent[1], extent[2]) ? 0 : extent[1] > extent[2] ? 1 : 2;
    Arrays.sort(order, from, to, Comparator.comparingDouble(side -> simplices[side][0][longest]));
    int middle = (from + to) >>> 1;
    return new Node(low, high, from, to, List.of(build(from, middle), build(middle, to)));
  }

  /** The place, among the given sides, of the one nearest to a point. For one thread at a time. */
  int nearest(double[] point) {
    least = Double.POSITIVE_INFINITY;
    search(root, point);
    return best;
  }

  private void search(Node node, double[] point) {
    if (node.squaredDistance(point) >= least) {
      return;
    }
    if (!node.halves.isEmpty()) {
      int first =
          node.halves.get(0).squaredDistance(point) <= node.halves.get(1).squaredDistance(point)
              ? 0
              : 1;
      search(node.halves.get(first), point);
      search(node.halves.get(1 - first), point);
      return;
    }
    for (int k = node.from; k < node.to; k++) {
      double squared = squaredDistance(simplices[order[k]], point);
      if (squared < least) {
        least = squared;
        best = order[k];
      }
    }
  }

  private static double squaredDistance(double[][] simplex, double[] point) {
    if (simplex.length == 1) {
      double[] offset = minus(point, simplex[0]);
      return dot(offset, offset);
    }
    if (simplex.length == 2) {
      return toSegment(simplex[0], simplex[1], point);
    }
    double[] a = minus(simplex[1], simplex[0]);
    double[] b = minus(simplex[2], simplex[0]);
    double[] offset = minus(point, simplex[0]);
    double determinant = dot(a, a) * dot(b, b) - dot(a, b) * dot(a, b);
    double s = (dot(b, b) * dot(offset, a) - dot(a, b) * dot(offset, b)) / determinant;
    double t = (dot(a, a) * dot(offset, b) - dot(a, b) * dot(offset, a)) / determinant;
    if (s >= 0 && t >= 0 && s + t <= 1) {
      Arrays.setAll(offset, axis -> offset[axis] - s * a[axis] - t * b[axis]);
      return dot(offset, offset);
    }
    return Math.min(
        toSegment(simplex[0], simplex[1], point),
        Math.min(
            toSegment(simplex[1], simplex[2], point), toSegment(simplex[2], simplex[0], point)));
  }

  private static double toSegment(double[] from, double[] to, double[] point) {
    double[] along = minus(to, from);
    double[] offset = minus(point, from);
    double share = Math.max(0, Math.min(1, dot(offset, along) / dot(along, along)));
    Arrays.setAll(offset, axis -> offset[axis] - share * along[axis]);
    return dot(offset, offset);
  }

  private static double[] minus(double[] a, double[] b) {
    return new double[] {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
  }

  private static double dot(double[] a, double[] b) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  }
}
