package org.dualcell.engine.bound;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.dualcell.engine.dwr.Lagrangian;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.galerkin.PointForm;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.parallel.Blocks;

/**
 * Bounds the errors that travel with the flow. Those of u+ go downstream and those of z upstream,
 * as streaks thinner than the cells, and may meet far from the residuals that made them.
 *
 * <p>A residual's squared norm is a flux of squared error. Each is upwinded from cell to cell, and
 * fades by diffusion and reaction. Along each streamline the greatest product of the two counts.
 * Where nothing travels that is the {@link ResidualBound}, so this adds only what exceeds it.
 */
final class TransportBound implements ErrorBound {
  /**
   * A streamline that closes is followed round so often; one that does not needs a single sweep.
   */
  private static final int LAPS = 3;

  private final ImpliedErrors errors;
  private final Grid grid;

  /** By side, the flow out of its cell. */
  private final double[] outflows;

  /** By cell, the greater of all that enters and all that leaves. */
  private final double[] throughflows;

  /** By cell, the share of a squared error that outlasts its way through. */
  private final double[] survivals;

  /** The cells, each after those upstream of it as far as that can be. */
  private final int[] order;

  private final double[] primal;

  TransportBound(ImpliedErrors errors) {
    this.errors = errors;
    grid = errors.form.model.grid;
    int cells = errors.form.model.convective ? grid.cellCount : 0;
    outflows = new double[cells * grid.corners];
    throughflows = new double[cells];
    survivals = new double[cells];
    Blocks.forEach(grid.tasks, cells, this::takeFlows);
    order = downstream();
    primal = carry(squares(errors.primal), 1);
  }

  private void takeFlows(int from, int to) {
    PointForm law = errors.form.atPoints(grid.linear());
    double[] centroid = Rule.centroid(grid.dimension, -1);
    for (int cell = from; cell < to; cell++) {
      law.load(cell, errors.improved);
      law.element.moveTo(centroid, 0);
      law.linearise();
      Simplex simplex = law.element.simplex;
      double measure = simplex.measure * grid.meanCircumference(cell);
      for (int corner = 0; corner < grid.corners; corner++) {
        double outflow =
            -grid.dimension
                * measure
                * Simplex.dot(law.tangent.transport, 0, simplex.slope, corner);
        outflows[cell * grid.corners + corner] = outflow;
        throughflows[cell] += Math.abs(outflow) / 2;
      }
      survivals[cell] =
          throughflows[cell] > 0
              ? Math.exp(-errors.weights.damping[cell] * measure / throughflows[cell])
              : 0;
    }
  }

  /** The side through which a neighbour feeds one, with the flow or against it; else -1. */
  private int feeder(int side, int direction) {
    int twin = direction * outflows[side] < 0 ? grid.twin(side) : -1;
    return twin >= 0 && direction * outflows[twin] > 0 ? twin : -1;
  }

  /** The order in which a search up the flow finishes the cells. */
  private int[] downstream() {
    int[] finished = new int[survivals.length];
    int[] stack = new int[finished.length];
    byte[] tried = new byte[finished.length];
    for (int start = 0, count = 0; start < finished.length; start++) {
      stack[0] = start;
      for (int top = tried[start] == 0 ? 0 : -1; top >= 0; ) {
        int cell = stack[top];
        if (tried[cell] == grid.corners) {
          finished[count++] = stack[top--];
          continue;
        }
        int feeder = feeder(cell * grid.corners + tried[cell]++, 1);
        if (feeder >= 0 && tried[feeder / grid.corners] == 0) {
          stack[++top] = feeder / grid.corners;
        }
      }
    }
    return finished;
  }

  /** What arrives in a cell of an amount that each of the others passes on. */
  private double arriving(double[] amounts, int cell, int direction) {
    double sum = 0;
    for (int side = cell * grid.corners; side < (cell + 1) * grid.corners; side++) {
      int feeder = feeder(side, direction);
      int from = feeder / grid.corners;
      sum +=
          feeder < 0
              ? 0
              : amounts[from] * survivals[from] * Math.abs(outflows[feeder]) / throughflows[from];
    }
    return sum;
  }

  private double[] squares(ResidualNorms norms) {
    return Arrays.copyOf(norms.inside, order.length);
  }

  /** By cell, its own source and all that arrives of the others'. */
  private double[] carry(double[] sources, int direction) {
    double[] carried = new double[order.length];
    sweep(direction, cell -> sources[cell] + arriving(carried, cell, direction), carried);
    return carried;
  }

  private void sweep(int direction, IntToDoubleFunction update, double[] values) {
    boolean changed = true;
    for (int lap = 0; changed && lap < LAPS; lap++) {
      changed = false;
      for (int k = 0; k < order.length; k++) {
        int cell = order[direction > 0 ? k : order.length - 1 - k];
        double value = update.applyAsDouble(cell);
        changed |= value != values[cell];
        values[cell] = value;
      }
    }
  }

  @Override
  public List<Contribution> of(Lagrangian quantity) {
    if (order.length == 0) {
      return List.of();
    }
    double[] own = errors.primal.inside;
    double[] ofDual = squares(errors.of(quantity.dual()));
    double[] dual = carry(ofDual, -1);
    double[] greatest = new double[order.length];
    sweep(
        1,
        cell ->
            Math.max(Math.sqrt(primal[cell]) * Math.sqrt(dual[cell]), arriving(greatest, cell, 1)),
        greatest);
    double excess = 0;
    double[] causes = new double[order.length];
    for (int cell = 0; cell < causes.length; cell++) {
      double r = Math.sqrt(own[cell]);
      double s = Math.sqrt(ofDual[cell]);
      excess += Math.max(0, greatest[cell] - arriving(greatest, cell, 1)) - r * s;
      causes[cell] = r * (Math.sqrt(dual[cell]) - s) + s * (Math.sqrt(primal[cell]) - r);
    }
    double[] byCell = new double[order.length];
    Vectors.spread(Math.max(0, excess), causes, byCell);
    return List.of(Contribution.of(UncertaintyPart.TRANSPORT, byCell));
  }
}
