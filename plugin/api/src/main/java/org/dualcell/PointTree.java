package org.dualcell;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** A k-d tree of points. */
final class PointTree {
  final int dimension;
  final int count;
  private final double[] coordinates;

  /** The middle of each range divides it, so neighbours here lie close in space. */
  final int[] order;

  private final byte[] axes;

  /** Takes over the coordinates. */
  PointTree(int dimension, double[] coordinates) {
    this.dimension = dimension;
    this.coordinates = coordinates;
    count = coordinates.length / dimension;
    axes = new byte[count];
    Integer[] points = IntStream.range(0, count).boxed().toArray(Integer[]::new);
    divide(points, 0, count);
    order = Arrays.stream(points).mapToInt(Integer::intValue).toArray();
  }

  private void divide(Integer[] points, int from, int to) {
    if (to - from < 2) {
      return;
    }
    Box box =
        Box.around(
            Arrays.stream(points, from, to).map(this::at).toArray(double[][]::new), dimension);
    int axis =
        IntStream.range(0, dimension)
            .boxed()
            .max(Comparator.comparingDouble(k -> box.high()[k] - box.low()[k]))
            .orElseThrow();
    Arrays.sort(
        points, from, to, Comparator.comparingDouble(k -> coordinates[k * dimension + axis]));
    int middle = (from + to) >>> 1;
    axes[middle] = (byte) axis;
    divide(points, from, middle);
    divide(points, middle + 1, to);
  }

  double[] at(int point) {
    return Arrays.copyOfRange(coordinates, point * dimension, (point + 1) * dimension);
  }

  double distance(int point, double[] place) {
    double squared = 0;
    for (int axis = 0; axis < dimension; axis++) {
      double gap = coordinates[point * dimension + axis] - place[axis];
      squared += gap * gap;
    }
    return Math.sqrt(squared);
  }

  /** The distance from a point to its nearest neighbour; infinite if there is none. */
  double spacing(int point) {
    return count == 1 ? Double.POSITIVE_INFINITY : distance(nearest(at(point), point), at(point));
  }

  /** The nearest point but for one, which may be -1. */
  int nearest(double[] place, int omitted) {
    double[] radius = {Double.POSITIVE_INFINITY};
    int[] nearest = {0};
    search(
        0,
        count,
        place,
        radius,
        point -> {
          if (point != omitted) {
            nearest[0] = point;
            radius[0] = distance(point, place);
          }
        });
    return nearest[0];
  }

  /** Visits the points within a radius, which the visitor may lessen. */
  void search(int from, int to, double[] place, double[] radius, IntConsumer visitor) {
    if (from >= to || radius[0] < 0) {
      return;
    }
    int middle = (from + to) >>> 1;
    if (distance(order[middle], place) <= radius[0]) {
      visitor.accept(order[middle]);
    }
    double gap = place[axes[middle]] - coordinates[order[middle] * dimension + axes[middle]];
    search(gap < 0 ? from : middle + 1, gap < 0 ? middle : to, place, radius, visitor);
    if (Math.abs(gap) <= radius[0]) {
      search(gap < 0 ? middle + 1 : from, gap < 0 ? to : middle, place, radius, visitor);
    }
  }
}
