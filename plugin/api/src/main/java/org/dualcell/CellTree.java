package org.dualcell;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** A tree of bounding boxes that finds the cell around a point, on graded meshes too. */
final class CellTree {
  private static final int LEAF = 8;

  /** How far outside a cell a point may lie, as a share of the cell's size. */
  private static final double SLACK = 1e-10;

  private final Simplices mesh;
  private final int dimension;
  private final int[] order;
  private final double[] boxes;

  CellTree(Mesh source) {
    mesh = source.simplices;
    dimension = mesh.dimension;
    order = IntStream.range(0, source.cellCount()).toArray();
    boxes = new double[8 * dimension * Integer.highestOneBit(order.length / LEAF + 1)];
    build(1, 0, order.length);
  }

  private double position(int cell, int corner, int axis) {
    return mesh.coordinates[mesh.cells[cell * mesh.corners + corner] * dimension + axis];
  }

  private void build(int node, int from, int to) {
    int longest = 0;
    double extent = 0;
    for (int axis = 0; axis < dimension; axis++) {
      double low = Double.POSITIVE_INFINITY;
      double high = Double.NEGATIVE_INFINITY;
      for (int k = from; k < to; k++) {
        for (int corner = 0; corner < mesh.corners; corner++) {
          low = Math.min(low, position(order[k], corner, axis));
          high = Math.max(high, position(order[k], corner, axis));
        }
      }
      double slack = SLACK * (high - low) + 4 * Math.ulp(Math.abs(low) + Math.abs(high));
      boxes[2 * (node * dimension + axis)] = low - slack;
      boxes[2 * (node * dimension + axis) + 1] = high + slack;
      if (high - low > extent) {
        extent = high - low;
        longest = axis;
      }
    }
    if (to - from > LEAF) {
      int middle = (from + to) >>> 1;
      partition(from, to - 1, middle, longest);
      build(2 * node, from, middle);
      build(2 * node + 1, middle, to);
    }
  }

  /** Moves the cell of the given rank along an axis into place. */
  private void partition(int low, int high, int rank, int axis) {
    while (low < high) {
      double pivot = position(order[rank], 0, axis);
      int left = low;
      int right = high;
      while (left <= right) {
        while (position(order[left], 0, axis) < pivot) {
          left++;
        }
        while (position(order[right], 0, axis) > pivot) {
          right--;
        }
        if (left <= right) {
          int cell = order[left];
          order[left++] = order[right];
          order[right--] = cell;
        }
      }
      low = right < rank ? left : low;
      high = rank < left ? right : high;
    }
  }

  int locate(double[] point) {
    int cell = search(1, 0, order.length, point, false);
    return cell >= 0 ? cell : search(1, 0, order.length, point, true);
  }

  private int search(int node, int from, int to, double[] point, boolean lenient) {
    for (int axis = 0; axis < dimension; axis++) {
      int box = 2 * (node * dimension + axis);
      if (!(point[axis] >= boxes[box] && point[axis] <= boxes[box + 1])) {
        return -1;
      }
    }
    if (to - from > LEAF) {
      int middle = (from + to) >>> 1;
      int cell = search(2 * node, from, middle, point, lenient);
      return cell >= 0 ? cell : search(2 * node + 1, middle, to, point, lenient);
    }
    for (int k = from; k < to; k++) {
      if (least(barycentric(mesh, order[k], point)) >= (lenient ? -slack(order[k], point) : 0)) {
        return order[k];
      }
    }
    return -1;
  }

  private double slack(int cell, double[] point) {
    double size = Math.pow(Math.abs(mesh.determinant(cell)), 1.0 / dimension);
    return SLACK + 8 * Math.ulp(Arrays.stream(point).map(Math::abs).sum()) / size;
  }

  static double[] barycentric(Simplices mesh, int cell, double[] point) {
    double[] weights = new double[mesh.corners];
    weights[0] = 1;
    int origin = mesh.cells[cell * mesh.corners] * mesh.dimension;
    for (int corner = 1; corner < mesh.corners; corner++) {
      for (int axis = 0; axis < mesh.dimension; axis++) {
        weights[corner] +=
            slope(mesh, cell, corner, axis) * (point[axis] - mesh.coordinates[origin + axis]);
      }
      weights[0] -= weights[corner];
    }
    return weights;
  }

  /** A derivative of the barycentric coordinate of any corner but the first. */
  static double slope(Simplices mesh, int cell, int corner, int axis) {
    if (mesh.dimension == 1) {
      return 1 / mesh.determinant(cell);
    }
    if (mesh.dimension == 2) {
      double sign = corner - 1 == axis ? 1 : -1;
      return sign * mesh.offset(cell, 3 - corner, 1 - axis) / mesh.determinant(cell);
    }
    int a = corner % 3 + 1;
    int b = a % 3 + 1;
    int p = (axis + 1) % 3;
    int q = (axis + 2) % 3;
    return (mesh.offset(cell, a, p) * mesh.offset(cell, b, q)
            - mesh.offset(cell, a, q) * mesh.offset(cell, b, p))
        / mesh.determinant(cell);
  }

  static double least(double[] values) {
    double least = values[0];
    for (double value : values) {
      least = Math.min(least, value);
    }
    return least;
  }

  /**
   * Visits at least the cells that are within a share of their own size of a box, until the visitor
   * says false; then returns false.
   */
  boolean visit(Box box, double share, IntPredicate visitor) {
    return visit(1, 0, order.length, box, share, visitor);
  }

  private boolean visit(int node, int from, int to, Box box, double share, IntPredicate visitor) {
    int first = 2 * node * dimension;
    double margin = 0;
    for (int axis = 0; share > 0 && axis < dimension; axis++) {
      margin += share * (boxes[first + 2 * axis + 1] - boxes[first + 2 * axis]);
    }
    for (int axis = 0; axis < dimension; axis++) {
      if (!(box.high()[axis] >= boxes[first + 2 * axis] - margin
          && box.low()[axis] <= boxes[first + 2 * axis + 1] + margin)) {
        return true;
      }
    }
    int middle = (from + to) >>> 1;
    return to - from > LEAF
        ? visit(2 * node, from, middle, box, share, visitor)
            && visit(2 * node + 1, middle, to, box, share, visitor)
        : Arrays.stream(order, from, to).allMatch(visitor);
  }
}
