package org.dualcell.engine.bound;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.galerkin.PointForm;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.parallel.Blocks;
import org.dualcell.engine.problem.Model;

/** The flow of a linearised equation from cell to cell, by which amounts are upwinded. */
public final class CellFlows {
  /**
   * A streamline that closes is followed round so often; one that does not needs a single sweep.
   */
  private static final int LAPS = 3;

  /** By cell, the greater of all that enters and all that leaves. */
  public final double[] throughflows;

  private final Grid grid;

  /** By side, the flow out of its cell. */
  private final double[] outflows;

  /** The cells, each after those upstream of it as far as that can be. */
  private final int[] order;

  /** That at a function of a form; it has no cells if the equation has no flow. */
  public CellFlows(WeakForm form, FeFunction u) {
    grid = form.model.grid;
    int cells = form.model.convective ? grid.cellCount : 0;
    outflows = new double[cells * grid.corners];
    throughflows = new double[cells];
    Blocks.forEach(
        grid.tasks, cells, (from, to) -> take(form.atPoints(grid.linear()), u, from, to));
    order = downstream();
  }

  private void take(PointForm law, FeFunction u, int from, int to) {
    double[] centroid = Rule.centroid(grid.dimension, -1);
    for (int cell = from; cell < to; cell++) {
      law.load(cell, u);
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
    }
  }

  /** The side through which a neighbour feeds one, with the flow or against it; else -1. */
  private int feeder(int side, int direction) {
    int twin = direction * outflows[side] < 0 ? grid.twin(side) : -1;
    return twin >= 0 && direction * outflows[twin] > 0 ? twin : -1;
  }

  /** The order in which a search up the flow finishes the cells. */
  private int[] downstream() {
    int[] finished = new int[throughflows.length];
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

  /**
   * What arrives in a cell, with the flow for the direction 1 or against it for -1, if a share of
   * each other's amount leaves that.
   */
  public double arriving(double[] amounts, double[] shares, int cell, int direction) {
    double sum = 0;
    for (int side = cell * grid.corners; side < (cell + 1) * grid.corners; side++) {
      int feeder = feeder(side, direction);
      int from = feeder / grid.corners;
      sum +=
          feeder < 0
              ? 0
              : amounts[from] * shares[from] * Math.abs(outflows[feeder]) / throughflows[from];
    }
    return sum;
  }

  /**
   * By cell, the share of its throughflow in a direction that goes on to a neighbour or to a
   * periodic side.
   */
  public double[] kept(Model model, int direction) {
    double[] kept = new double[throughflows.length];
    for (int side = 0; side < outflows.length; side++) {
      int feeder = feeder(side, direction);
      if (feeder >= 0) {
        kept[feeder / grid.corners] += Math.abs(outflows[feeder]);
      }
    }
    for (int facet = 0; facet < grid.mesh.boundaryFacetCount(); facet++) {
      if (model.boundary(facet).mortared()) {
        kept[grid.facetCell(facet)] += Math.max(0, direction * outflows[grid.facetSide(facet)]);
      }
    }
    Arrays.setAll(kept, cell -> kept[cell] > 0 ? kept[cell] / throughflows[cell] : 0);
    return kept;
  }

  /** Updates some values cell by cell in a direction. */
  public void sweep(int direction, IntToDoubleFunction update, double[] values) {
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
}
