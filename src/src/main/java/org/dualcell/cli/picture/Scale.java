package org.dualcell.cli.picture;

import java.util.stream.DoubleStream;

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

  /** This linear scale, widened to hold some more values. */
  public Scale holding(DoubleStream values) {
    return of(
        DoubleStream.concat(DoubleStream.of(low, high), values.filter(Double::isFinite)).toArray(),
        false);
  }

  /** About so many multiples of 1, 2 or 5 times a power of ten, within a linear scale. */
  public double[] ticks(int about) {
    double rough = (high - low) / about;
    if (!(rough > Double.MIN_NORMAL)) {
      return new double[] {high};
    }
    double decade = Math.pow(10, Math.floor(Math.log10(rough)));
    double step =
        decade
            * (rough < 1.5 * decade ? 1 : rough < 3.5 * decade ? 2 : rough < 7.5 * decade ? 5 : 10);
    return DoubleStream.iterate(
            Math.ceil(low / step), count -> count * step <= high + 1e-9 * step, count -> count + 1)
        .limit(2L * about)
        .map(count -> count * step)
        .toArray();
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
