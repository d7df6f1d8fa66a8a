package org.dualcell.engine.linalg;

/** The least and the greatest of some values; for none, infinities in the wrong order. */
public record Range(double least, double most) {
  /**
   * A nearly constant function counts as varying by this share of its size, to stay above rounding.
   */
  public static final double LEAST_SPREAD = 1e-2;

  /** The {@link #scale} of all of some values. */
  public static double scaleOf(double[] values) {
    return of(values, values.length).scale();
  }

  /** How much the values vary; never 0, even if they are all equal. */
  public double scale() {
    double scale = Math.max(most - least, LEAST_SPREAD * Math.abs(most));
    return scale > 0 ? scale : 1;
  }

  /** The least range that holds this and another. */
  public Range join(Range other) {
    return new Range(Math.min(least, other.least), Math.max(most, other.most));
  }

  /** The nearest value within it. */
  public double clamp(double value) {
    return value < least ? least : value > most ? most : value;
  }

  /** That of the first {@code count} values. */
  public static Range of(double[] values, int count) {
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    for (int k = 0; k < count; k++) {
      least = values[k] < least ? values[k] : least;
      most = values[k] > most ? values[k] : most;
    }
    return new Range(least, most);
  }
}
