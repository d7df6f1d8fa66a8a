package org.dualcell.cases.datafile;

import org.dualcell.Data;

/**
 * Where a raster's pixels lie.
 *
 * @param x of the first pixel's outer corner
 * @param y of that corner
 * @param byColumn the change of x from one column to the next
 * @param byRow the change of y from one row to the next
 * @param rotated whether x also changes by row, or y by column
 */
record GeoTransform(double x, double y, double byColumn, double byRow, boolean rotated) {
  /** The transform that is meant if x and y are those of the first pixel's centre. */
  GeoTransform fromCentre() {
    return new GeoTransform(x - byColumn / 2, y - byRow / 2, byColumn, byRow, rotated);
  }

  Data.Pixels pixels(int columns, int rows) {
    return new Data.Pixels(
        x + Math.min(0, columns * byColumn),
        y + Math.max(0, rows * byRow),
        Math.abs(byColumn),
        Math.abs(byRow),
        columns);
  }
}
