package org.dualcell.engine.law;

import java.util.Arrays;
import org.dualcell.engine.fem.Simplex;

/**
 * The derivative of a law's flux and source in the direction of a function w, at one point:
 *
 * <pre>
 *  flux'   = D grad w + p w
 * -source' = beta.grad w + q w
 * </pre>
 *
 * <p>For a linear law, D = A, p = -d, beta = b and q = c.
 */
public final class Tangent {
  /** D may miss being definite by this share, which is above the error of a difference quotient. */
  private static final double SLACK = 1e-7;

  /** D, by rows of three. */
  public final double[] diffusion = new double[9];

  /** p. */
  public final double[] fluxByValue = new double[3];

  /** beta. */
  public final double[] velocity = new double[3];

  /** beta + d, which carries w. */
  public final double[] transport = new double[3];

  /** q. */
  public double decay;

  /**
   * The derivatives of the terms by u and then by each component of its gradient, as far as they
   * read those.
   */
  public final Terms[] rates = {new Terms(), new Terms(), new Terms(), new Terms()};

  /** False if the flux falls along some change of the gradient. A then stands in for D. */
  public boolean elliptic = true;

  /** Returns source' for a function w, and fills in -flux': what multiplies v and grad v. */
  public double apply(double value, double[] gradient, double[] flux) {
    for (int axis = 0; axis < 3; axis++) {
      flux[axis] = -Simplex.dot(diffusion, axis, gradient, 0) - fluxByValue[axis] * value;
    }
    return -Simplex.dot(velocity, 0, gradient, 0) - decay * value;
  }

  /** The same for the adjoint, in which p and beta change places. */
  public double applyAdjoint(double value, double[] gradient, double[] flux) {
    for (int axis = 0; axis < 3; axis++) {
      flux[axis] = -Simplex.transposed(diffusion, axis, gradient, 0) - velocity[axis] * value;
    }
    return -Simplex.dot(fluxByValue, 0, gradient, 0) - decay * value;
  }

  /** (D^T grad z + beta z) . n: what a dual passes through a facet. */
  public double adjointFlux(double value, double[] gradient, double[] normal) {
    return Simplex.between(gradient, 0, diffusion, normal, 0)
        + Simplex.dot(velocity, 0, normal, 0) * value;
  }

  /** Takes Picard's tangent, which holds the terms fixed. */
  public void freeze(Terms terms) {
    System.arraycopy(terms.diffusion, 0, diffusion, 0, 9);
    for (int axis = 0; axis < 3; axis++) {
      fluxByValue[axis] = -terms.drift[axis];
      velocity[axis] = terms.velocity[axis];
      transport[axis] = terms.velocity[axis] + terms.drift[axis];
    }
    decay = terms.reaction;
    elliptic = true;
  }

  /** Takes Newton's tangent, given the law's terms at the state. */
  public void take(Law law, Law.Part part, PointState state, Terms terms) {
    freeze(terms);
    if (law.readsValue()) {
      law.differentiate(part, state, PointState.U, rates[0]);
      for (int axis = 0; axis < 3; axis++) {
        fluxByValue[axis] += rates[0].flux(axis, state.gradient, state.u);
      }
      decay -= rates[0].source(state.gradient, state.u);
    }
    if (law.readsGradient()) {
      addGradient(law, part, state, terms);
    }
  }

  private void addGradient(Law law, Law.Part part, PointState state, Terms terms) {
    for (int along = 0; along < state.grid.dimension; along++) {
      Terms rate = rates[1 + along];
      law.differentiate(part, state, PointState.GRADIENT + along, rate);
      for (int axis = 0; axis < 3; axis++) {
        diffusion[3 * axis + along] += rate.flux(axis, state.gradient, state.u);
      }
      double carried = -rate.source(state.gradient, state.u);
      velocity[along] += carried;
      transport[along] += carried;
    }
    elliptic = !part.diffusion || Terms.semidefinite(diffusion, SLACK);
    if (!elliptic) {
      System.arraycopy(terms.diffusion, 0, diffusion, 0, 9);
      for (int along = 1; along < rates.length; along++) {
        Arrays.fill(rates[along].diffusion, 0);
        Arrays.fill(rates[along].drift, 0);
      }
    }
  }
}
