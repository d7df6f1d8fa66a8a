package org.dualcell.cases.datafile;

import java.nio.file.Path;
import org.dualcell.InputException;

/**
 * How a raster's samples stand for values.
 *
 * @param noData the sample that marks a pixel without data; NaN if none does
 * @param scale the value's change for a unit of the sample
 * @param offset the value of the sample 0
 */
record BandCoding(double noData, double scale, double offset) {
  /** Programs mark missing data by the greatest float, and round it in many ways in the header. */
  private static final double NEAR_GREATEST_FLOAT = 3.4e38;

  /** As in GDAL, a real sample is the mark if they differ by less than this share of their sum. */
  static final double REAL = 2 * Math.ulp(1f);

  /** The same for a float of 16 bits. */
  static final double HALF = 0x1p-12;

  /** A number in a raster's metadata; NaN for any that is not finite. */
  static double number(String text, String what, Path file) {
    if (text.matches("(?i)[-+]?(nan.*|inf(inity)?|1\\.#.*)")) {
      return Double.NaN;
    }
    if (!text.matches("[-+]?(\\d+[.,]?\\d*+|[.,]\\d++)([eE][-+]?\\d++)?")) {
      throw new InputException(
          file + " has a bad number, " + Row.shown(text) + ", in its " + what + "; correct it");
    }
    return Double.parseDouble(text.replace(',', '.'));
  }

  /**
   * NaN where there are no data.
   *
   * @param rounding how far a sample may be from the mark, as a share of their sum; 0 for integers
   */
  double value(double sample, double rounding) {
    boolean marked =
        sample == noData || Math.abs(sample - noData) < rounding * Math.abs(sample + noData);
    return marked || Math.abs(sample) >= NEAR_GREATEST_FLOAT ? Double.NaN : offset + scale * sample;
  }
}
