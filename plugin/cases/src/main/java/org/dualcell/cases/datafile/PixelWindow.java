package org.dualcell.cases.datafile;

import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;
import org.dualcell.Data;
import org.dualcell.Mesh;

/**
 * Columns from left and rows from top, up to but without right and bottom. It may reach beyond its
 * raster.
 */
public record PixelWindow(int left, int top, int right, int bottom) {
  /** Curved parts bulge beyond the first mesh by less than this share of its extent. */
  private static final double BULGE = 0.05;

  /** Interpolation and rounded headers need so many pixels more. */
  private static final int RIM = 2;

  /** Keeps the window of a mesh that lies far from its raster within an int. */
  private static final double FARTHEST = 1e9;

  /** Chooses what is read of a raster. */
  public interface Choice {
    /** All of it. */
    Choice WHOLE = (pixels, rows) -> new PixelWindow(0, 0, pixels.columns(), rows);

    /** For a raster whose rows run from north to south. */
    PixelWindow of(Data.Pixels pixels, int rows);
  }

  /**
   * The part around a mesh. Of a raster that does not cover the mesh it is all, so that a refusal
   * tells its span.
   *
   * @param padded whether to reach beyond a raster that covers the mesh in part
   */
  public static Choice around(Mesh mesh, boolean padded) {
    return (pixels, rows) -> {
      int[] across = span(mesh, 0, pixels.west(), pixels.width(), pixels.columns(), padded);
      int[] down = span(mesh, 1, pixels.north(), -pixels.height(), rows, padded);
      return across[1] > across[0] && down[1] > down[0]
          ? new PixelWindow(across[0], down[0], across[1], down[1])
          : Choice.WHOLE.of(pixels, rows);
    };
  }

  private static int[] span(
      Mesh mesh, int axis, double origin, double step, int count, boolean padded) {
    DoubleSummaryStatistics range =
        IntStream.range(0, mesh.vertexCount())
            .mapToDouble(vertex -> (mesh.coordinate(vertex, axis) - origin) / step)
            .summaryStatistics();
    double low = Math.max(-FARTHEST, range.getMin());
    double high = Math.min(FARTHEST, range.getMax());
    if (padded ? high <= 0 || low >= count : low < -1 || high > count + 1.0) {
      return new int[2];
    }
    double margin = RIM + BULGE * (high - low);
    double first = padded ? Math.min(0, Math.floor(low)) - RIM : 0;
    double last = padded ? Math.max(count, Math.ceil(high)) + RIM : count;
    return new int[] {(int) Math.max(first, low - margin), (int) Math.min(last, high + margin)};
  }

  int columns() {
    return right - left;
  }

  int rows() {
    return bottom - top;
  }

  /** Its part in a raster. */
  PixelWindow within(int columns, int rows) {
    return new PixelWindow(
        Math.max(0, left), Math.max(0, top), Math.min(columns, right), Math.min(rows, bottom));
  }
}
