package org.dualcell.engine.shape;

import java.util.Arrays;
import java.util.List;
import org.dualcell.Mesh;

/** A point or a direction in space; z is 0 in 2D. */
public record Point(double x, double y, double z) {
  /** The origin. */
  public static final Point ZERO = new Point(0, 0, 0);

  /** One of the points in an array that has so many coordinates for each. */
  public static Point at(double[] coordinates, int dimension, int index) {
    int first = dimension * index;
    return new Point(
        coordinates[first],
        dimension > 1 ? coordinates[first + 1] : 0,
        dimension == 3 ? coordinates[first + 2] : 0);
  }

  /** A vertex of a mesh. */
  public static Point of(Mesh mesh, int vertex) {
    return new Point(
        mesh.coordinate(vertex, 0),
        mesh.dimension() > 1 ? mesh.coordinate(vertex, 1) : 0,
        mesh.dimension() == 3 ? mesh.coordinate(vertex, 2) : 0);
  }

  /** The mean of some points. */
  public static Point centroid(List<Point> points) {
    Point sum = ZERO;
    for (Point point : points) {
      sum = sum.plus(point.minus(points.get(0)));
    }
    return points.get(0).plus(1.0 / points.size(), sum);
  }

  /** The signed measure of a segment on the line, a triangle in the plane, or a tetrahedron. */
  public static double measure(Point[] corners) {
    if (corners.length == 2) {
      return corners[1].x - corners[0].x;
    }
    Point base = corners[1].minus(corners[0]).cross(corners[2].minus(corners[0]));
    return corners.length == 3 ? base.z() / 2 : base.dot(corners[3].minus(corners[0])) / 6;
  }

  /** A normal to an edge in the plane or to a triangle, as long as that or as twice its area. */
  public static Point normal(Mesh mesh, int... side) {
    Point origin = of(mesh, side[0]);
    return of(mesh, side[1])
        .minus(origin)
        .cross(side.length > 2 ? of(mesh, side[2]).minus(origin) : new Point(0, 0, 1));
  }

  /** The first so many coordinates. */
  public double[] toArray(int dimension) {
    return Arrays.copyOf(new double[] {x, y, z}, dimension);
  }

  /** The sum. */
  public Point plus(Point other) {
    return plus(1, other);
  }

  /** The sum with a multiple of another. */
  public Point plus(double factor, Point other) {
    return new Point(x + factor * other.x, y + factor * other.y, z + factor * other.z);
  }

  /** The difference. */
  public Point minus(Point other) {
    return plus(-1, other);
  }

  /** A multiple. */
  public Point times(double factor) {
    return new Point(factor * x, factor * y, factor * z);
  }

  /** The point after a share of the way to another. */
  public Point towards(Point other, double share) {
    return plus(share, other.minus(this));
  }

  /** The inner product. */
  public double dot(Point other) {
    return x * other.x + y * other.y + z * other.z;
  }

  /** The vector product. */
  public Point cross(Point other) {
    return new Point(
        y * other.z - z * other.y, z * other.x - x * other.z, x * other.y - y * other.x);
  }

  /** The Euclidean norm. */
  public double length() {
    return Math.sqrt(dot(this));
  }

  /** The distance to another. */
  public double distance(Point other) {
    return minus(other).length();
  }

  /** This direction with length 1; 0 stays 0. */
  public Point unit() {
    double length = length();
    return length == 0 ? this : times(1 / length);
  }

  /** What is left without the component along a unit vector. */
  public Point across(Point unit) {
    return plus(-dot(unit), unit);
  }

  /** The angle to another direction, from 0 to pi. */
  double angle(Point other) {
    return Math.atan2(cross(other).length(), dot(other));
  }

  /** Some unit vector at right angles to this unit vector. */
  Point perpendicular() {
    return (Math.abs(x) < 0.7 ? new Point(1, 0, 0) : new Point(0, 1, 0)).across(this).unit();
  }

  /** The spacing of the numbers that can describe places near this one. */
  public double rounding() {
    return Math.ulp(Math.abs(x) + Math.abs(y) + Math.abs(z));
  }

  /**
   * The shortest edge here whose midpoint can be placed accurately, and whose powers are numbers.
   */
  public double finest() {
    return Math.max(1024 * rounding(), 1e-60);
  }
}
