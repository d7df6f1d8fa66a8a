package org.dualcell.engine.solve;

import org.dualcell.engine.linalg.Solvable;

/**
 * A linear system for the correction of a function.
 *
 * @param operator -R'(u), or what stands in for it
 * @param residual R(u)
 * @param diagonal that of the operator, as far as a {@link StepControl} needs it
 */
public record Linearisation(Solvable operator, double[] residual, double[] diagonal) {
  /** The same operator for another residual. */
  public Linearisation with(double[] other) {
    return new Linearisation(operator, other, diagonal);
  }

  /** The correction, to a relative tolerance. */
  public double[] solve(double tolerance) {
    double[] change = new double[residual.length];
    operator.solve(residual, change, tolerance);
    return change;
  }
}
