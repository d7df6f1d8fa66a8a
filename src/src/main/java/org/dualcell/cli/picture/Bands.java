package org.dualcell.cli.picture;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A scale cut into bands of one colour each.
 *
 * @param levels the rising values between two bands, at which isolines are drawn
 */
public record Bands(Scale scale, double[] levels) {

  /** About so many bands can be told apart. */
  private static final int USUAL = 14;

  /** A band at an end is at least this share of the others, lest an overshoot draw a line. */
  private static final double THINNEST = 0.15;

  /** A plateau on a level, with noise below this share of the scale, stays in one band. */
  private static final double NOISE = 1e-4;

  /** Round levels on a linear scale, and equal factors on a logarithmic one. */
  public static Bands of(Scale scale) {
    if (scale.logarithmic()) {
      return new Bands(
          scale,
          IntStream.range(1, USUAL).mapToDouble(k -> scale.at((double) k / USUAL)).toArray());
    }
    double least = THINNEST * (scale.high() - scale.low()) / USUAL;
    return new Bands(
        scale,
        Arrays.stream(scale.ticks(USUAL))
            .filter(level -> level - scale.low() > least && scale.high() - level > least)
            .toArray());
  }

  /** Their number. */
  public int count() {
    return levels.length + 1;
  }

  /** Where a band begins, as a share of the scale; 1 after the last. */
  public double start(int band) {
    return band == 0 ? 0 : band > levels.length ? 1 : scale.share(levels[band - 1]);
  }

  /** The colour of a band, as 0xRRGGBB. */
  public int colour(int band) {
    return Palette.ramp((start(band) + start(band + 1)) / 2);
  }

  /** The band of a value; one beyond the scale has that of its end. */
  int at(double value) {
    int found = Arrays.binarySearch(levels, value + noise());
    return found < 0 ? -found - 1 : found + 1;
  }

  /** A value that is within this below a level counts as above it. */
  double noise() {
    return scale.logarithmic() ? 0 : NOISE * (scale.high() - scale.low());
  }

  /** How far a value of a band is from the nearest level. */
  double clearance(double value, int band) {
    return Math.min(
        band > 0 ? Math.abs(value - levels[band - 1]) : Double.POSITIVE_INFINITY,
        band < levels.length ? Math.abs(levels[band] - value) : Double.POSITIVE_INFINITY);
  }

  Palette palette() {
    return new Palette(IntStream.range(0, count()).map(this::colour).toArray());
  }
}
