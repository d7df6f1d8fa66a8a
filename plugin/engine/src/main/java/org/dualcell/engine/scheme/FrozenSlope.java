package org.dualcell.engine.scheme;

import java.util.ArrayList;
import java.util.List;
import org.dualcell.InputException;
import org.dualcell.SolverException;
import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.law.Environment;
import org.dualcell.engine.problem.Model;

/**
 * Solves the scheme with its laws frozen at a gradient, and seeks the one that the solution has in
 * the mean. A monotone law has just one, whatever the units.
 */
final class FrozenSlope {
  /** The two agree well enough for Newton's method within this factor. */
  private static final double AGREED = 1.5;

  /** The gradient changes by at most this factor a trial, until it is bracketed. */
  private static final double STRIDE = 1e3;

  /**
   * Enough for strides over 24 orders of magnitude, and to halve a bracket down to the first
   * factor.
   */
  private static final int MOST_TRIALS = 14;

  private FrozenSlope() {}

  /**
   * The solution with the laws held at a value of u.
   *
   * @param spread how much u is expected to vary
   */
  static double[] solve(SchemeSystem system, double level, double spread) {
    Grid grid = system.model().grid;
    double slope = spread / grid.extent();
    if (!system.model().readsGradient) {
      return solveAt(system, new Environment.Frozen(level, slope, spread));
    }
    double low = 0;
    double high = Double.POSITIVE_INFINITY;
    double[] best = null;
    double least = Double.POSITIVE_INFINITY;
    List<RuntimeException> failures = new ArrayList<>();
    for (int trial = 0; trial < MOST_TRIALS && least > Math.log(AGREED); trial++) {
      double ratio = 0;
      try {
        double[] u =
            solveAt(
                system, new Environment.Frozen(level, slope / Math.sqrt(grid.dimension), spread));
        ratio = meanSlope(grid, u) / slope;
        double miss = ratio == 0 ? 0 : Math.abs(Math.log(ratio));
        best = miss < least ? u : best;
        least = Math.min(least, miss);
      } catch (InputException | SolverException tooSteep) {
        failures.add(tooSteep);
      }
      low = ratio > 1 ? slope : low;
      high = ratio > 1 ? high : slope;
      // The solution's own gradient is right for a linear law; its powers bracket any other.
      slope =
          low > 0 && Double.isFinite(high)
              ? Math.sqrt(low * high)
              : slope * Math.max(1 / STRIDE, Math.min(STRIDE, Math.pow(ratio, trial + 1)));
    }
    if (best == null) {
      throw failures.get(0);
    }
    return best;
  }

  private static double[] solveAt(SchemeSystem system, Environment.Frozen state) {
    Model model = system.model();
    double[] u = new double[model.grid.vertexCount];
    LinearSolve.solve(system.of(model.in(model.environment.frozenAt(state))), u);
    return u;
  }

  /** The root mean square of a linear function's gradient. */
  private static double meanSlope(Grid grid, double[] values) {
    Element element = new Element(grid, grid.linear());
    FeFunction u = grid.linear(values);
    double squares = 0;
    for (int cell = 0; cell < grid.cellCount; cell++) {
      element.load(cell, u);
      squares +=
          element.simplex.measure
              * Simplex.dot(element.linearGradient, 0, element.linearGradient, 0);
    }
    return Math.sqrt(squares / grid.mesh.measure());
  }
}
