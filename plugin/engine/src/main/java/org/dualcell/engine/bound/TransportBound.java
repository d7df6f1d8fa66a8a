package org.dualcell.engine.bound;

import java.util.Arrays;
import java.util.List;
import org.dualcell.engine.dwr.Lagrangian;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.linalg.Vectors;

/**
 * Bounds the errors that travel with the flow. Those of u+ go downstream and those of z upstream,
 * as streaks thinner than the cells, and may meet far from the residuals that made them.
 *
 * <p>A residual's squared norm is a flux of squared error. Each is upwinded from cell to cell, and
 * fades by diffusion and reaction. Along each streamline the greatest product of the two counts.
 * Where nothing travels that is the {@link ResidualBound}, so this adds only what exceeds it.
 */
final class TransportBound implements ErrorBound {

  private final ImpliedErrors errors;
  private final Grid grid;

  private final CellFlows flows;

  /** By cell, the share of a squared error that outlasts its way through. */
  private final double[] survivals;

  private final double[] primal;

  TransportBound(ImpliedErrors errors) {
    this.errors = errors;
    grid = errors.form.model.grid;
    flows = new CellFlows(errors.form, errors.improved);
    survivals = new double[flows.throughflows.length];
    Arrays.setAll(
        survivals,
        cell ->
            flows.throughflows[cell] > 0
                ? Math.exp(
                    -errors.weights.damping[cell]
                        * grid.mesh.measure(grid.meshCell[cell])
                        * grid.meanCircumference(cell)
                        / flows.throughflows[cell])
                : 0);
    primal = carry(squares(errors.primal), 1);
  }

  /** What arrives in a cell of an amount that each of the others passes on. */
  private double arriving(double[] amounts, int cell, int direction) {
    return flows.arriving(amounts, survivals, cell, direction);
  }

  private double[] squares(ResidualNorms norms) {
    return Arrays.copyOf(norms.inside, survivals.length);
  }

  /** By cell, its own source and all that arrives of the others'. */
  private double[] carry(double[] sources, int direction) {
    double[] carried = new double[survivals.length];
    flows.sweep(direction, cell -> sources[cell] + arriving(carried, cell, direction), carried);
    return carried;
  }

  @Override
  public List<Contribution> of(Lagrangian quantity) {
    if (survivals.length == 0) {
      return List.of();
    }
    double[] own = errors.primal.inside;
    double[] ofDual = squares(errors.of(quantity.dual()));
    double[] dual = carry(ofDual, -1);
    double[] greatest = new double[survivals.length];
    flows.sweep(
        1,
        cell ->
            Math.max(Math.sqrt(primal[cell]) * Math.sqrt(dual[cell]), arriving(greatest, cell, 1)),
        greatest);
    double excess = 0;
    double[] causes = new double[survivals.length];
    for (int cell = 0; cell < causes.length; cell++) {
      double r = Math.sqrt(own[cell]);
      double s = Math.sqrt(ofDual[cell]);
      excess += Math.max(0, greatest[cell] - arriving(greatest, cell, 1)) - r * s;
      causes[cell] = r * (Math.sqrt(dual[cell]) - s) + s * (Math.sqrt(primal[cell]) - r);
    }
    double[] byCell = new double[survivals.length];
    Vectors.spread(Math.max(0, excess), causes, byCell);
    return List.of(Contribution.of(UncertaintyPart.TRANSPORT, byCell));
  }
}
