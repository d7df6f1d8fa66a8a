package org.dualcell.engine.goal;

import org.dualcell.engine.fem.FeFunction;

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
}
