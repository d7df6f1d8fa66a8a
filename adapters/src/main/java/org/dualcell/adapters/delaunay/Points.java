package org.dualcell.adapters.delaunay;

import java.util.Arrays;

/**
 * Vertices in the plane, and the geometry on them. All of it is computed from differences of
 * coordinates, and every tolerance is relative or counted in units of the last place (ulps).
 */
final class Points {
  /** Bounds the rounding error of the circle test, relative to the size of its terms. */
  private static final double CIRCLE_ERROR = 2e-15;

  /** The same for an area. */
  private static final double AREA_ERROR = 4e-16;

  /** An angle whose cosine is nearer to zero is a right angle, written with few digits. */
  private static final double RIGHT_ANGLE = 1e-11;

  /** Keeps the fourth powers of lengths from underflowing next to the origin. */
  private static final double LEAST_ULP = 0x1p-240;

  private double[] coordinates;
  private int count;

  Points(double[] coordinates) {
    this.coordinates = coordinates;
    count = coordinates.length / 2;
  }

  int count() {
    return count;
  }

  double x(int vertex) {
    return coordinates[2 * vertex];
  }

  double y(int vertex) {
    return coordinates[2 * vertex + 1];
  }

  int add(double x, double y) {
    if (2 * count == coordinates.length) {
      coordinates = Arrays.copyOf(coordinates, Math.multiplyExact(4, count));
    }
    move(count, x, y);
    return count++;
  }

  void move(int vertex, double x, double y) {
    coordinates[2 * vertex] = x;
    coordinates[2 * vertex + 1] = y;
  }

  /** The spacing of the numbers that can describe places near a vertex. */
  double ulp(int vertex) {
    return Math.max(LEAST_ULP, Math.ulp(Math.abs(x(vertex)) + Math.abs(y(vertex))));
  }

  double squaredDistance(int a, int b) {
    double dx = x(b) - x(a);
    double dy = y(b) - y(a);
    return dx * dx + dy * dy;
  }

  double distance(int a, int b) {
    return Math.sqrt(squaredDistance(a, b));
  }

  /** Twice the signed area of a point and an edge. Its sign is exact. */
  double cross(double x, double y, int a, int b) {
    double[] xy = coordinates;
    double first = (xy[2 * a] - x) * (xy[2 * b + 1] - y);
    double second = (xy[2 * a + 1] - y) * (xy[2 * b] - x);
    return Math.abs(first - second) >= AREA_ERROR * (Math.abs(first) + Math.abs(second))
        ? first - second
        : ExactPredicates.orientation(x, y, x(a), y(a), x(b), y(b));
  }

  double cross(int apex, int a, int b) {
    return cross(x(apex), y(apex), a, b);
  }

  /** Negative if the point lies in the circle whose diameter is the edge. */
  double dot(double x, double y, int a, int b) {
    double[] xy = coordinates;
    return (xy[2 * a] - x) * (xy[2 * b] - x) + (xy[2 * a + 1] - y) * (xy[2 * b + 1] - y);
  }

  double dot(int apex, int a, int b) {
    return dot(x(apex), y(apex), a, b);
  }

  /** Whether the angle at an apex is obtuse by more than rounded coordinates explain. */
  boolean obtuse(int apex, int a, int b) {
    double dot = dot(apex, a, b);
    if (dot >= 0) {
      return false;
    }
    double first = distance(apex, a);
    double second = distance(apex, b);
    return -dot > RIGHT_ANGLE * first * second + 1.5 * ulp(apex) * Math.max(first, second);
  }

  /**
   * Whether a point left of the edge from a to b is inside the circle through the edge and a vertex
   * on its right. The answer is exact.
   */
  boolean inCircle(double x, double y, int a, int b, int right) {
    int side = roughSide(x, y, a, b, right);
    return side != 0
        ? side < 0
        : ExactPredicates.inCircle(x, y, x(b), y(b), x(a), y(a), x(right), y(right)) > 0;
  }

  /** The same by more than rounding; a flip that gains less would only disturb a regular mesh. */
  boolean clearlyInCircle(double x, double y, int a, int b, int right) {
    return roughSide(x, y, a, b, right) < 0;
  }

  /** Negative inside the circle, positive outside, and 0 where rounding leaves doubt. */
  private int roughSide(double x, double y, int a, int b, int right) {
    double[] xy = coordinates;
    double ax = xy[2 * a] - x;
    double ay = xy[2 * a + 1] - y;
    double bx = xy[2 * b] - x;
    double by = xy[2 * b + 1] - y;
    double cx = xy[2 * b] - xy[2 * right];
    double cy = xy[2 * b + 1] - xy[2 * right + 1];
    double dx = xy[2 * a] - xy[2 * right];
    double dy = xy[2 * a + 1] - xy[2 * right + 1];
    // The sine of the sum of the two angles that face the edge, times four lengths.
    double sine =
        (ax * by - ay * bx) * (cx * dx + cy * dy) + (ax * bx + ay * by) * (cx * dy - cy * dx);
    return Math.abs(sine) > CIRCLE_ERROR * norm(ax, ay) * norm(bx, by) * norm(cx, cy) * norm(dx, dy)
        ? (int) Math.signum(sine)
        : 0;
  }

  private static double norm(double x, double y) {
    return Math.abs(x) + Math.abs(y);
  }

  /** The squared sine of the least angle between a point and an edge; negative if inverted. */
  double shape(double x, double y, int a, int b) {
    double ax = x(a) - x;
    double ay = y(a) - y;
    double bx = x(b) - x;
    double by = y(b) - y;
    double first = ax * ax + ay * ay;
    double second = bx * bx + by * by;
    double third = squaredDistance(a, b);
    double cross = ax * by - ay * bx;
    double longer = first > second ? first : second;
    double shorter = first > second ? second : first;
    return cross * Math.abs(cross) / (longer * (third > shorter ? third : shorter));
  }
}
