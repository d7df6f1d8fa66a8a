package org.dualcell.engine.bound;

import java.util.Arrays;
import org.dualcell.engine.fem.Grid;

/**
 * The errors of one function that travel with the flow. A residual's squared norm is a flux of
 * squared error. It is upwinded from cell to cell, and fades by diffusion and reaction.
 *
 * <p>A streak is as thick as the cell that made it, and fades no faster for passing through thinner
 * ones. So those of each thickness are carried apart.
 */
final class Streaks {
  /** By cell, its own source and all that arrives of the others'; empty without a flow. */
  final double[] carried;

  /** By cell, the share of that which outlasts its way through. */
  final double[] survivals;

  private final CellFlows flows;
  private final double[] sources;
  private final int direction;

  /** With the flow for the direction 1, and against it for -1. */
  Streaks(Grid grid, CellFlows flows, ResidualWeights weights, double[] sources, int direction) {
    this.flows = flows;
    this.sources = sources;
    this.direction = direction;
    int cells = flows.throughflows.length;
    carried = new double[cells];
    survivals = new double[cells];
    double[] stays = new double[cells];
    Arrays.setAll(
        stays,
        cell ->
            grid.mesh.measure(grid.meshCell[cell])
                * grid.meanCircumference(cell)
                / flows.throughflows[cell]);
    int[] classes = new int[cells];
    // Each class spans a factor of 4 in the rate, and so of 2 in the thickness.
    Arrays.setAll(classes, cell -> Math.getExponent(weights.smoothing[cell]) | 1);
    double[] shares = new double[cells];
    double[] own = new double[cells];
    for (int exponent : Arrays.stream(classes).distinct().toArray()) {
      double fastest = Math.scalb(2.0, exponent);
      Arrays.setAll(
          shares,
          cell ->
              flows.throughflows[cell] > 0
                  ? Math.exp(-weights.damping(cell, fastest) * stays[cell])
                  : 0);
      Arrays.fill(own, 0);
      flows.sweep(
          direction,
          cell ->
              (classes[cell] == exponent ? sources[cell] : 0)
                  + flows.arriving(own, shares, cell, direction),
          own);
      for (int cell = 0; cell < cells; cell++) {
        carried[cell] += own[cell];
        survivals[cell] += own[cell] * shares[cell];
      }
    }
    Arrays.setAll(survivals, cell -> carried[cell] > 0 ? survivals[cell] / carried[cell] : 0);
  }

  private double arriving(int cell) {
    return flows.arriving(carried, survivals, cell, direction);
  }

  /** The mean square error in a cell that has come from elsewhere. */
  double meanSquare(int cell) {
    return cell < survivals.length && survivals[cell] > 0
        ? Math.sqrt(survivals[cell]) * arriving(cell) / flows.throughflows[cell]
        : 0;
  }

  /**
   * By cell, its part in causing some amounts that its source has made elsewhere.
   *
   * @param amounts by cell; each is in proportion to what arrives there
   */
  double[] causes(double[] amounts) {
    double[] rates = new double[survivals.length];
    Arrays.setAll(
        rates,
        cell -> amounts[cell] > 0 ? amounts[cell] / arriving(cell) * flows.throughflows[cell] : 0);
    double[] felt = new double[rates.length];
    flows.sweep(
        -direction, cell -> rates[cell] + flows.arriving(felt, survivals, cell, -direction), felt);
    double[] causes = new double[amounts.length];
    for (int cell = 0; cell < felt.length; cell++) {
      causes[cell] =
          flows.throughflows[cell] > 0
              ? sources[cell] * (felt[cell] - rates[cell]) / flows.throughflows[cell]
              : 0;
    }
    return causes;
  }
}
