package org.dualcell.engine.time;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.linalg.Range;

/**
 * How much a linear function varies across each cell. Rough laws are averaged over a share of that.
 */
final class Heights {
  private Heights() {}

  static double[] of(Grid grid, double[] u) {
    double[] heights = new double[grid.cellCount];
    raise(heights, grid, u);
    return heights;
  }

  /** Raises known ones to those of a function. */
  static void raise(double[] heights, Grid grid, double[] u) {
    Arrays.setAll(
        heights,
        cell -> {
          Range own = Range.of(grid.atCorners(u, cell), grid.corners);
          return Math.max(heights[cell], own.most() - own.least());
        });
  }

  /**
   * Those, but at least what a range makes of a cell if it is spread over the domain. So a jump is
   * blurred where u is level too, and less on a finer mesh.
   */
  static double[] atLeast(double[] heights, Grid grid, Range range) {
    return IntStream.range(0, heights.length)
        .mapToDouble(
            cell ->
                Math.max(
                    heights[cell],
                    range.scale()
                        / grid.extent()
                        * Math.pow(grid.mesh.measure(grid.meshCell[cell]), 1.0 / grid.dimension)))
        .toArray();
  }
}
