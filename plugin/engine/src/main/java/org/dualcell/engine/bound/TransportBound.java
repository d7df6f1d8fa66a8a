package org.dualcell.engine.bound;

import java.util.Arrays;
import java.util.List;
import org.dualcell.engine.dwr.Lagrangian;
import org.dualcell.engine.linalg.Vectors;

/**
 * Bounds the errors that travel as {@link Streaks}. Those of u+ go downstream and those of z
 * upstream, and may meet far from the residuals that made them.
 *
 * <p>Along each streamline the greatest product of the two counts. Where nothing travels that is
 * the {@link ResidualBound}, so this adds only what exceeds it.
 */
final class TransportBound implements ErrorBound {

  private final ImpliedErrors errors;

  TransportBound(ImpliedErrors errors) {
    this.errors = errors;
  }

  @Override
  public List<Contribution> of(Lagrangian quantity) {
    int cells = errors.streaks.carried.length;
    if (cells == 0) {
      return List.of();
    }
    double[] own = errors.primal.inside;
    double[] primal = errors.streaks.carried;
    double[] ofDual = errors.of(quantity.dual()).inside;
    CellFlows flows = errors.flows;
    Streaks upstream = new Streaks(errors.form.model.grid, flows, errors.weights, ofDual, -1);
    double[] dual = upstream.carried;
    // A product lasts as long as the hardier of its factors, or it would be counted anew.
    double[] survivals = new double[cells];
    Arrays.setAll(
        survivals, cell -> Math.max(errors.streaks.survivals[cell], upstream.survivals[cell]));
    double[] greatest = new double[cells];
    flows.sweep(
        1,
        cell ->
            Math.max(
                Math.sqrt(primal[cell]) * Math.sqrt(dual[cell]),
                flows.arriving(greatest, survivals, cell, 1)),
        greatest);
    double excess = 0;
    double[] causes = new double[cells];
    for (int cell = 0; cell < causes.length; cell++) {
      double r = Math.sqrt(own[cell]);
      double s = Math.sqrt(ofDual[cell]);
      excess += Math.max(0, greatest[cell] - flows.arriving(greatest, survivals, cell, 1)) - r * s;
      causes[cell] = r * (Math.sqrt(dual[cell]) - s) + s * (Math.sqrt(primal[cell]) - r);
    }
    double[] byCell = new double[cells];
    Vectors.spread(Math.max(0, excess), causes, byCell);
    return List.of(Contribution.of(UncertaintyPart.TRANSPORT, byCell));
  }
}
