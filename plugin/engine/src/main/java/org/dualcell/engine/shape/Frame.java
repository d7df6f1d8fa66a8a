package org.dualcell.engine.shape;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * Coordinates (s, t, w) in which some points are of size 1, with w along an axis.
 *
 * @param scale the length of one unit
 */
record Frame(Point origin, Point first, Point second, Point axis, double scale) {
  /** The frame about a unit axis through an origin. */
  static Frame about(Point origin, Point axis, List<Point> points) {
    Point first = axis.perpendicular();
    return new Frame(
        origin,
        first,
        axis.cross(first),
        axis,
        farthest(points, origin::distance).distance(origin));
  }

  /** The frame amid the points whose axis is about normal to them. */
  static Frame amid(List<Point> points) {
    Point start = points.get(0);
    Point span = farthest(points, start::distance).minus(start);
    Point normal =
        span.cross(farthest(points, point -> span.cross(point.minus(start)).length()).minus(start));
    return about(
        Point.centroid(points),
        normal.length() > 0 ? normal.unit() : span.unit().perpendicular(),
        points);
  }

  static Point farthest(List<Point> points, ToDoubleFunction<Point> measure) {
    return Collections.max(points, Comparator.comparingDouble(measure));
  }

  Point local(Point point) {
    Point offset = point.minus(origin).times(1 / scale);
    return new Point(offset.dot(first), offset.dot(second), offset.dot(axis));
  }

  /** The vector in space that has these local components. */
  Point direction(Point local) {
    return first.times(local.x()).plus(local.y(), second).plus(local.z(), axis);
  }

  /** How far the points leave the plane w = 0, as a length. */
  double thickness(List<Point> points) {
    return scale * Math.abs(local(farthest(points, point -> Math.abs(local(point).z()))).z());
  }
}
