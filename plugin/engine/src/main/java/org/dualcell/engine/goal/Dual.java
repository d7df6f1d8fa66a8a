package org.dualcell.engine.goal;

import java.util.Arrays;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.galerkin.Nitsche;

/**
 * A solution z of a quantity's dual problem.
 *
 * @param sink the uniform one that keeps the mean of z at 0, if that of u is given
 * @param potentials by electrode, the derivative of the quantity by its total flux
 */
public record Dual(LinearisedGoal goal, FeFunction z, double sink, double[] potentials) {
  /**
   * That of the electrode on which a facet lies, or 0. What enters there is weighted by z less
   * this.
   */
  public double potential(int facet) {
    return goal.form.model.electrodes().pick(potentials, facet);
  }

  /** What multiplies each of a mortar's {@linkplain Nitsche#terms terms} in the Lagrangian. */
  public double[] tests(Nitsche mortar) {
    double[] tests = Arrays.copyOf(mortar.traces(z), mortar.terms.length);
    for (int term = Nitsche.ENTERING; term < tests.length; term++) {
      tests[term] = goal.functional.counts(mortar, term);
    }
    return tests;
  }
}
