package org.dualcell.cases.datafile;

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

  /** A mark as GDAL writes it. */
  static double mark(String text) {
    return text.isEmpty() || text.matches("(?i)[-+]?(nan|inf)")
        ? Double.NaN
        : Double.parseDouble(text);
  }

  /** NaN where there are no data. The mark is often written with more digits than a float has. */
  double value(double sample) {
    boolean marked = noData == 0 ? sample == 0 : (float) sample == (float) noData;
    return marked || Math.abs(sample) >= NEAR_GREATEST_FLOAT ? Double.NaN : offset + scale * sample;
  }
}
