package org.dualcell.cli.picture;

/**
 * The range of a colour bar or of an axis.
 *
 * @param low the value at its start
 * @param high the value at its end
 * @param logarithmic whether equal steps stand for equal factors
 */
public record Scale(double low, double high, boolean logarithmic) {
  /** A logarithmic scale spans at most this factor. */
  private static final double WIDEST = 1e6;

  /** A spread below this share of the values is rounding, and would be drawn as noise. */
  private static final double FLAT = 1e-9;

  /** The share of a picture that counts as a narrow peak. */
  private static final double PEAK = 0.003;

  /** Beside a peak that is higher by this factor, there is nothing to see. */
  private static final double TALLEST = 1e3;

  /** The scale that spans some values; a logarithmic one is for values of at least 0. */
  public static Scale of(double[] values, boolean logarithmic) {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (double value : values) {
      low = value < low ? value : low;
      high = value > high ? value : high;
    }
    if (high - low <= FLAT * Math.abs(high)) {
      return new Scale(high, high, false);
    }
    return new Scale(logarithmic ? Math.max(low, high / WIDEST) : low, high, logarithmic);
  }

  /**
   * This scale without a tall, narrow peak, as at a well, which would leave all else in one colour.
   *
   * @param sample values that are evenly spread over a picture, ascending
   */
  Scale withoutPeaks(double[] sample) {
    if (sample.length == 0) {
      return this;
    }
    int few = (int) (PEAK * sample.length);
    double least = sample[few];
    double most = sample[sample.length - 1 - few];
    double reach = most - least;
    return reach > (high - low) / TALLEST
        ? new Scale(least - low > reach ? least : low, high - most > reach ? most : high, false)
        : this;
  }

  /** Where a value lies: 0 at the start, 1 at the end, and in the middle if those are the same. */
  public double share(double value) {
    if (low == high) {
      return 0.5;
    }
    return logarithmic
        ? Math.log(value / low) / Math.log(high / low)
        : (value - low) / (high - low);
  }

  /** The value at a share. */
  public double at(double share) {
    return logarithmic ? low * Math.pow(high / low, share) : (1 - share) * low + share * high;
  }
}
