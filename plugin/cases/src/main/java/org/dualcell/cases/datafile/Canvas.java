package org.dualcell.cases.datafile;

import java.nio.file.Path;
import java.util.Arrays;
import org.dualcell.Data;
import org.dualcell.InputException;

/** Collects the chosen part of a raster with north up and west left, however the file runs. */
final class Canvas {
  /** As numbers, with the copies that a run makes, so many take about 3 GB. */
  private static final long MOST_PIXELS = 100_000_000;

  /** The chosen part, in the file's columns and rows. */
  final PixelWindow inFile;

  private final int columns;
  private final int rows;
  private final boolean mirrored;
  private final boolean upended;
  private final Data.Pixels pixels;
  private final double[] values;

  Canvas(Path file, GeoTransform place, int columns, int rows, PixelWindow.Choice choice) {
    this.columns = columns;
    this.rows = rows;
    Data.Pixels all = place.pixels(columns, rows);
    if (place.rotated()
        || !(all.width() > 0 && all.height() > 0)
        || !Double.isFinite(all.west() + all.north())) {
      throw new InputException(
          file
              + (place.rotated() ? " is rotated" : " has pixels without a size or a place")
              + "; export it with north up, as gdalwarp does");
    }
    PixelWindow window = choice.of(all, rows);
    if ((double) window.columns() * window.rows() > MOST_PIXELS) {
      throw new InputException(
          file
              + ": "
              + window.columns()
              + " by "
              + window.rows()
              + " pixels would be read, past the limit of "
              + MOST_PIXELS
              + "; check that it covers the mesh, and coarsen it, as gdalwarp -tr does");
    }
    mirrored = place.byColumn() < 0;
    upended = place.byRow() > 0;
    inFile =
        new PixelWindow(
            mirrored ? columns - window.right() : window.left(),
            upended ? rows - window.bottom() : window.top(),
            mirrored ? columns - window.left() : window.right(),
            upended ? rows - window.top() : window.bottom());
    pixels =
        new Data.Pixels(
            all.west() + window.left() * all.width(),
            all.north() - window.top() * all.height(),
            all.width(),
            all.height(),
            window.columns());
    values = new double[window.columns() * window.rows()];
    Arrays.fill(values, Double.NaN);
  }

  /** Sets a pixel of the file, if it was chosen. */
  void put(int column, int row, double value) {
    int across = mirrored ? inFile.right() - 1 - column : column - inFile.left();
    int down = upended ? inFile.bottom() - 1 - row : row - inFile.top();
    if (across >= 0 && across < inFile.columns() && down >= 0 && down < inFile.rows()) {
      values[down * inFile.columns() + across] = value;
    }
  }

  /** Clears the pixels where an image is 0: in a band, or in its only one. */
  Canvas mask(TiffSamples mask, int band) {
    if (mask.columns != columns || mask.rows != rows) {
      throw TiffFault.damaged("its mask has another size than the raster");
    }
    mask.read(
        Math.min(band, mask.bands - 1),
        inFile,
        0,
        (column, row, sample) -> {
          if (sample == 0) {
            put(column, row, Double.NaN);
          }
        });
    return this;
  }

  PixelGrid grid(boolean degrees) {
    return new PixelGrid(pixels, values, degrees);
  }
}
