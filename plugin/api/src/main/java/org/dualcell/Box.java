package org.dualcell;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;

/** The least and the greatest of each coordinate of some points. */
record Box(double[] low, double[] high) {
  /** For their first so many coordinates. */
  static Box around(double[][] points, int dimension) {
    double[] low = Arrays.copyOf(points[0], dimension);
    double[] high = low.clone();
    for (double[] point : points) {
      for (int axis = 0; axis < dimension; axis++) {
        low[axis] = Math.min(low[axis], point[axis]);
        high[axis] = Math.max(high[axis], point[axis]);
      }
    }
    return new Box(low, high);
  }

  double diagonal() {
    double squared = 0;
    for (int axis = 0; axis < low.length; axis++) {
      squared += (high[axis] - low[axis]) * (high[axis] - low[axis]);
    }
    return Math.sqrt(squared);
  }

  /** A point as messages give it. */
  static String words(double... point) {
    return Arrays.stream(point).mapToObj(Box::number).collect(Collectors.joining(", ", "(", ")"));
  }

  static String number(double value) {
    return Double.isFinite(value)
        ? String.format(Locale.ROOT, "%.9g", value)
            .replaceFirst("(\\.\\d*?)0+(e|$)", "$1$2")
            .replaceFirst("\\.(e|$)", "$1")
        : Double.toString(value);
  }
}
