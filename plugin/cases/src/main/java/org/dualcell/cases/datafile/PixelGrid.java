package org.dualcell.cases.datafile;

import org.dualcell.Data;

/**
 * What was read of a raster.
 *
 * @param pixels where they lie
 * @param values by rows from north to south; NaN where there are no data
 * @param degrees whether its coordinates are longitude and latitude
 */
public record PixelGrid(Data.Pixels pixels, double[] values, boolean degrees) {
  /** The number of rows. */
  public int rows() {
    return values.length / pixels.columns();
  }
}
