package org.dualcell.cases.formula;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * A value on a simplex, in affine arithmetic: a linear function, given at the corners, to within a
 * radius. Its range is tracked as an interval too, since either may be the tighter.
 *
 * @param rough as in {@link Enclosure}
 */
record Affine(
    double[] corners, double radius, double low, double high, double rough, boolean smooth) {
  /** The value with the tighter of two ranges; one that is not a number is unbounded. */
  static Affine of(
      double[] corners, double radius, double low, double high, double rough, boolean smooth) {
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    for (double corner : corners) {
      least = Math.min(least, corner - radius);
      most = Math.max(most, corner + radius);
    }
    double from = least > low || Double.isNaN(low) ? least : low;
    double to = most < high || Double.isNaN(high) ? most : high;
    if (Double.isNaN(from) || Double.isNaN(to)) {
      return unbounded(corners.length);
    }
    return new Affine(
        corners,
        radius,
        Math.min(from, to),
        Math.max(from, to),
        rough <= to - from ? rough : Math.abs(to - from),
        smooth);
  }

  static Affine linear(double... corners) {
    return of(corners, 0, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, 0, true);
  }

  /** Anything between two bounds. */
  static Affine between(int count, double low, double high, double rough, boolean smooth) {
    double[] corners = new double[count];
    Arrays.fill(corners, Double.isFinite(high - low) ? (low + high) / 2 : 0);
    return new Affine(corners, (high - low) / 2, low, high, rough, smooth);
  }

  static Affine constant(int count, double value) {
    return between(count, value, value, 0, true);
  }

  static Affine unbounded(int count) {
    return between(
        count, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY, false);
  }

  int count() {
    return corners.length;
  }

  double width() {
    return high - low;
  }

  double size() {
    return Math.max(-low, high);
  }

  Affine plus(Affine other) {
    double[] sum = new double[corners.length];
    Arrays.setAll(sum, k -> corners[k] + other.corners[k]);
    return of(
        sum,
        radius + other.radius,
        low + other.low,
        high + other.high,
        rough + other.rough,
        smooth && other.smooth);
  }

  Affine negated() {
    double[] opposite = new double[corners.length];
    Arrays.setAll(opposite, k -> -corners[k]);
    return new Affine(opposite, radius, -high, -low, rough, smooth);
  }

  @SuppressWarnings(
      "ReferenceEquality") // a formula's equal parts are one object, and a square is not negative
  Affine times(Affine other) {
    if (size() == 0 || other.size() == 0) {
      return constant(count(), 0);
    }
    double middle = (low + high) / 2;
    double otherMiddle = (other.low + other.high) / 2;
    double rest = width() * other.width() / 4;
    double shift = other == this ? rest / 2 : 0;
    double[] product = new double[corners.length];
    Arrays.setAll(
        product, k -> middle * other.corners[k] + otherMiddle * (corners[k] - middle) + shift);
    double least =
        Math.min(
            Math.min(low * other.low, low * other.high),
            Math.min(high * other.low, high * other.high));
    double most =
        Math.max(
            Math.max(low * other.low, low * other.high),
            Math.max(high * other.low, high * other.high));
    return of(
        product,
        Math.abs(middle) * other.radius + Math.abs(otherMiddle) * radius + rest - shift,
        other == this ? Math.max(0, least) : least,
        most,
        (rough == 0 ? 0 : rough * other.size()) + (other.rough == 0 ? 0 : other.rough * size()),
        smooth && other.smooth);
  }

  /**
   * A function of this value whose range is known.
   *
   * @param gentle whether the function is near to a polynomial of low degree on this value's range
   */
  Affine through(DoubleUnaryOperator function, double least, double most, boolean gentle) {
    if (!(least <= most)) {
      return unbounded(count());
    }
    if (!gentle || !Double.isFinite(most - least)) {
      return between(count(), least, most, most - least, least == most && smooth);
    }
    if (width() == 0) {
      return constant(count(), least);
    }
    double start = function.applyAsDouble(low);
    double slope = (function.applyAsDouble(high) - start) / width();
    double below = 0;
    double above = 0;
    for (int quarter = 1; quarter < 4; quarter++) {
      double gap =
          function.applyAsDouble(low + quarter * width() / 4)
              - start
              - slope * quarter * width() / 4;
      below = Math.min(below, gap);
      above = Math.max(above, gap);
    }
    double offset = start + (below + above) / 2;
    double[] image = new double[corners.length];
    Arrays.setAll(image, k -> offset + slope * (corners[k] - low));
    // The samples may miss the extremes of the gap by a fifth.
    return of(
        image,
        Math.abs(slope) * radius + 0.75 * (above - below),
        least,
        most,
        2 * rough / width() * (most - least),
        smooth);
  }

  /** The same for a function that rises or falls throughout. */
  Affine throughMonotone(DoubleUnaryOperator function, boolean gentle) {
    double first = function.applyAsDouble(low);
    double last = function.applyAsDouble(high);
    return through(function, Math.min(first, last), Math.max(first, last), gentle);
  }
}
