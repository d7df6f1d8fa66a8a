package org.dualcell.adapters.delaunay;

import java.util.Arrays;

/**
 * The last stage of the geometric predicates: their signs without any rounding. A number is an
 * expansion, a sum of doubles that do not overlap, by ascending size (Shewchuk, 1997).
 */
final class ExactPredicates {
  private ExactPredicates() {}

  /** Twice the signed area of a triangle, with the right sign. */
  static double orientation(double ax, double ay, double bx, double by, double cx, double cy) {
    return leading(
        cross(difference(bx, ax), difference(by, ay), difference(cx, ax), difference(cy, ay)));
  }

  /** Positive if a point lies inside the circle through three that run anticlockwise; 0 on it. */
  static double inCircle(double x, double y, double... triangle) {
    double[][] offsets = new double[6][];
    Arrays.setAll(offsets, k -> difference(triangle[k], k % 2 == 0 ? x : y));
    double[] total = new double[0];
    for (int k = 0; k < 6; k += 2) {
      double[] lift = sum(product(offsets[k], offsets[k]), product(offsets[k + 1], offsets[k + 1]));
      total =
          sum(
              total,
              product(
                  lift,
                  cross(
                      offsets[(k + 2) % 6],
                      offsets[(k + 3) % 6],
                      offsets[(k + 4) % 6],
                      offsets[(k + 5) % 6])));
    }
    return leading(total);
  }

  private static double leading(double[] expansion) {
    return expansion.length == 0 ? 0 : expansion[expansion.length - 1];
  }

  private static double[] cross(double[] ax, double[] ay, double[] bx, double[] by) {
    return sum(product(ax, by), product(ay, Arrays.stream(bx).map(part -> -part).toArray()));
  }

  private static double[] difference(double a, double b) {
    return sum(new double[] {a}, new double[] {-b});
  }

  private static double[] sum(double[] expansion, double[] addends) {
    double[] parts = Arrays.copyOf(expansion, expansion.length + addends.length);
    int count = expansion.length;
    for (double addend : addends) {
      count = grow(parts, count, addend);
    }
    return Arrays.copyOf(parts, count);
  }

  private static double[] product(double[] a, double[] b) {
    double[] parts = new double[2 * a.length * b.length];
    int count = 0;
    for (double first : a) {
      for (double second : b) {
        double rounded = first * second;
        count = grow(parts, grow(parts, count, Math.fma(first, second, -rounded)), rounded);
      }
    }
    return Arrays.copyOf(parts, count);
  }

  /** Adds a double to the first so many parts, drops zeros, and returns the new count. */
  private static int grow(double[] parts, int count, double addend) {
    int kept = 0;
    double carry = addend;
    for (int k = 0; k < count; k++) {
      double sum = carry + parts[k];
      double taken = sum - carry;
      double error = (carry - (sum - taken)) + (parts[k] - taken);
      carry = sum;
      if (error != 0) {
        parts[kept++] = error;
      }
    }
    if (carry != 0) {
      parts[kept++] = carry;
    }
    return kept;
  }
}
