package org.dualcell.engine.shape;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.dualcell.engine.linalg.Vectors;

/** Tells how far rounding may have moved the points of a file. */
final class Precision {
  /** So many coordinates are enough to see how they were written. */
  private static final int LOOKED_AT = 2000;

  /** Numbers of fewer digits are taken as meant, not as rounded. */
  private static final int FEWEST_DIGITS = 4;

  /** Numbers of more digits are taken to have all that a double holds. */
  private static final int MOST_DIGITS = 13;

  /** Sixteen printed digits, and a mesher's arithmetic, cost a few units of the last place. */
  private static final int ULPS = 16;

  private Precision() {}

  /** The error of coordinates that have all digits. */
  static double ofDoubles(double[] coordinates) {
    return ULPS * Math.ulp(Vectors.largest(coordinates));
  }

  /** The error of coordinates that were multiplied by a scale after their file had rounded them. */
  static double of(double[] coordinates, double scale) {
    return scale == 1
        ? of(coordinates)
        : scale * of(Arrays.stream(coordinates).map(value -> asInFile(value / scale)).toArray());
  }

  /** The float or the short decimal that a number is, but for the rounding of the scaling. */
  private static double asInFile(double value) {
    double decimal = BigDecimal.valueOf(value).round(new MathContext(MOST_DIGITS)).doubleValue();
    return DoubleStream.of((float) value, decimal)
        .filter(round -> Math.abs(round - value) <= 2 * Math.ulp(value))
        .findFirst()
        .orElse(value);
  }

  /** The error of the coordinates, be they doubles, floats or decimals of few digits. */
  private static double of(double[] coordinates) {
    int digits = 0;
    boolean floats = true;
    for (int k = 0; k < coordinates.length; k += 1 + coordinates.length / LOOKED_AT / 6 * 6) {
      floats &= (float) coordinates[k] == coordinates[k];
      digits = Math.max(digits, digits(coordinates[k]));
      if (digits > MOST_DIGITS && !floats) {
        return ofDoubles(coordinates);
      }
    }
    double largest = Vectors.largest(coordinates);
    if (digits > MOST_DIGITS) {
      return Math.ulp((float) largest);
    }
    // A lone 1 among numbers such as 0.9511 does not show where their digits start.
    double leading = Math.floor(Math.log10(largest * (1 - 1e-9)));
    return Math.max(
        ofDoubles(coordinates), digits < FEWEST_DIGITS ? 0 : Math.pow(10, leading + 1 - digits));
  }

  private static int digits(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().precision();
  }
}
