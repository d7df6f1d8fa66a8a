package org.dualcell.cases.datafile;

import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;
import org.dualcell.Data;
import org.dualcell.InputException;
import org.dualcell.Mesh;

/**
 * A raster as it was read.
 *
 * @param pixels where they lie
 * @param values by rows from north to south; NaN where there are no data
 */
public record PixelGrid(Data.Pixels pixels, double[] values) {
  /** As numbers, with the copies that a run makes, so many take about 3 GB. */
  static final long MOST_PIXELS = 100_000_000;

  /** Curved parts bulge beyond the first mesh by less than this share of its extent. */
  private static final double BULGE = 0.05;

  static void checkSize(Path file, long columns, long rows) {
    if (columns < 1 || rows < 1 || (double) columns * rows > MOST_PIXELS) {
      throw new InputException(
          file
              + " claims "
              + columns
              + " by "
              + rows
              + " pixels; a raster has from 1 to "
              + MOST_PIXELS
              + ", so crop it or export it again");
    }
  }

  /**
   * The part around a mesh; all of it if it does not cover that, so that a refusal tells its span.
   */
  public PixelGrid around(Mesh mesh) {
    int rows = values.length / pixels.columns();
    int[] across = span(mesh, 0, pixels.west(), pixels.width(), pixels.columns());
    int[] down = span(mesh, 1, pixels.north(), -pixels.height(), rows);
    int columns = across[1] - across[0];
    if (columns <= 0 || down[1] <= down[0] || columns * (down[1] - down[0]) == values.length) {
      return this;
    }
    double[] kept = new double[columns * (down[1] - down[0])];
    for (int row = down[0]; row < down[1]; row++) {
      System.arraycopy(
          values, row * pixels.columns() + across[0], kept, (row - down[0]) * columns, columns);
    }
    return new PixelGrid(
        new Data.Pixels(
            pixels.west() + across[0] * pixels.width(),
            pixels.north() - down[0] * pixels.height(),
            pixels.width(),
            pixels.height(),
            columns),
        kept);
  }

  private static int[] span(Mesh mesh, int axis, double origin, double step, int count) {
    DoubleSummaryStatistics range =
        IntStream.range(0, mesh.vertexCount())
            .mapToDouble(vertex -> (mesh.coordinate(vertex, axis) - origin) / step)
            .summaryStatistics();
    double margin = 2 + BULGE * (range.getMax() - range.getMin());
    return range.getMin() < -1 || range.getMax() > count + 1.0
        ? new int[2]
        : new int[] {
          (int) Math.max(0, range.getMin() - margin), (int) Math.min(count, range.getMax() + margin)
        };
  }
}
