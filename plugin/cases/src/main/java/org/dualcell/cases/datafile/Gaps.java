package org.dualcell.cases.datafile;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.dualcell.Data;
import org.dualcell.Mesh;

/** Measures and fills the pixels of a raster that have no data. */
public final class Gaps {
  /** So many samples give a share to about half a percent. */
  private static final int SAMPLES = 40_000;

  private Gaps() {}

  /** About the share of a mesh over which a raster has no data. */
  public static double share(PixelGrid grid, Mesh mesh) {
    Data.Pixels pixels = grid.pixels();
    SplittableRandom random = new SplittableRandom(0);
    int each = 1 + SAMPLES / mesh.cellCount();
    double missing = 0;
    double covered = 0;
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      for (int sample = 0; sample < each; sample++) {
        double[] place = within(mesh, cell, random);
        double column = Math.floor((place[0] - pixels.west()) / pixels.width());
        double row = Math.floor((pixels.north() - place[1]) / pixels.height());
        boolean inside = column >= 0 && column < pixels.columns() && row >= 0 && row < grid.rows();
        if (!inside || Double.isNaN(grid.values()[((int) row) * pixels.columns() + (int) column])) {
          missing += mesh.measure(cell);
        } else {
          covered += mesh.measure(cell);
        }
      }
    }
    return missing / (missing + covered);
  }

  /** Exponential weights spread points evenly over a simplex. */
  private static double[] within(Mesh mesh, int cell, SplittableRandom random) {
    double[] sums = new double[3];
    for (int corner = 0; corner <= mesh.dimension(); corner++) {
      double weight = -Math.log(1 - random.nextDouble());
      sums[0] += weight * mesh.coordinate(mesh.vertex(cell, corner), 0);
      sums[1] += weight * mesh.coordinate(mesh.vertex(cell, corner), 1);
      sums[2] += weight;
    }
    return new double[] {sums[0] / sums[2], sums[1] / sums[2]};
  }

  /** The values, with a number in each gap. */
  public static double[] filled(PixelGrid grid, double number) {
    return Arrays.stream(grid.values())
        .map(value -> Double.isNaN(value) ? number : value)
        .toArray();
  }

  /**
   * The values, with that of the nearest pixel that has one in each gap. This is the distance
   * transform of Felzenszwalb and Huttenlocher, in linear time.
   */
  public static double[] filledByNearest(PixelGrid grid) {
    int columns = grid.pixels().columns();
    int[] nearestRows = nearestInColumns(grid);
    double aspect = grid.pixels().height() / grid.pixels().width();
    double[] filled = grid.values().clone();
    double[] heights = new double[columns];
    for (int row = 0; row < grid.rows(); row++) {
      int first = row * columns;
      for (int column = 0; column < columns; column++) {
        int nearest = nearestRows[first + column];
        heights[column] = nearest < 0 ? Double.NaN : Math.pow(aspect * (nearest - row), 2);
      }
      int[] owners = lowestParabolas(heights);
      for (int column = 0; column < owners.length; column++) {
        filled[first + column] =
            grid.values()[nearestRows[first + owners[column]] * columns + owners[column]];
      }
    }
    return filled;
  }

  /** For each pixel, the nearest row in which its column has data, or -1. */
  private static int[] nearestInColumns(PixelGrid grid) {
    int columns = grid.pixels().columns();
    int[] nearest = new int[grid.values().length];
    for (int pixel = 0; pixel < nearest.length; pixel++) {
      int above = pixel < columns ? -1 : nearest[pixel - columns];
      nearest[pixel] = Double.isNaN(grid.values()[pixel]) ? above : pixel / columns;
    }
    for (int pixel = nearest.length - columns - 1; pixel >= 0; pixel--) {
      int row = pixel / columns;
      int below = nearest[pixel + columns];
      if (nearest[pixel] < 0 || (below > row && below - row < row - nearest[pixel])) {
        nearest[pixel] = below;
      }
    }
    return nearest;
  }

  /** For each x, the k for which (x - k)^2 + heights[k] is least; none if all heights are NaN. */
  private static int[] lowestParabolas(double[] heights) {
    int[] envelope = new int[heights.length];
    double[] starts = new double[heights.length];
    int count = 0;
    for (int k = 0; k < heights.length; k++) {
      if (Double.isNaN(heights[k])) {
        continue;
      }
      double crossing = Double.NEGATIVE_INFINITY;
      for (; count > 0; count--) {
        int last = envelope[count - 1];
        crossing = ((heights[k] - heights[last]) / (k - last) + k + last) / 2;
        if (count == 1 || crossing > starts[count - 1]) {
          break;
        }
      }
      starts[count] = crossing;
      envelope[count++] = k;
    }
    int[] owners = new int[count == 0 ? 0 : heights.length];
    for (int x = 0, piece = 0; x < owners.length; x++) {
      while (piece + 1 < count && starts[piece + 1] < x) {
        piece++;
      }
      owners[x] = envelope[piece];
    }
    return owners;
  }
}
