package org.dualcell.engine.estimate;

import java.util.Arrays;
import org.dualcell.engine.dwr.Lagrangian;
import org.dualcell.engine.dwr.ReferenceSolution;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Space;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.goal.GoalFunctional;
import org.dualcell.engine.linalg.Vectors;

/**
 * The errors of another code's quadratic solution, by an improved one of a higher degree.
 *
 * <p>Its residual, weighted by the dual's terms above degree 2, is the discretization error. The
 * lower terms vanish for Galerkin's method, so they are the nonconformity.
 */
final class QuadraticError {

  private final ReferenceSolution reference;
  private final FeFunction given;
  private final double[] residual;

  QuadraticError(ReferenceSolution reference, FeFunction quadratic) {
    this.reference = reference;
    given = quadratic.in(reference.form().space);
    residual = reference.form().residual(given, false);
  }

  /** That of a quantity, which keeps the corrected value and the uncertainty of its linear part. */
  LocalisedError of(int quantity, LocalisedError linear) {
    Lagrangian best = reference.quantities().get(quantity);
    WeakForm form = reference.form();
    Space space = form.space;
    GoalFunctional functional =
        best.support()
            .own()
            .orElseThrow()
            .at(form, given)
            .functional(form, reference.fluxBalance());
    double[] z = best.dual().z().coefficients();
    boolean[] fixed = reference.system().constraints().fixed();
    double value = functional.integrate(given);
    double[] higher = new double[space.size];
    for (int unknown = 0; unknown < higher.length; unknown++) {
      double term = z[unknown] * residual[unknown];
      value += functional.tests(unknown) ? term : 0;
      higher[unknown] =
          (fixed[unknown] && functional.tests(unknown) ? 0 : term)
              + best.reactions().getOrDefault(unknown, 0.0)
                  * (reference.improved().coefficients()[unknown] - given.coefficients()[unknown]);
    }
    double[] lower = new double[higher.length];
    System.arraycopy(higher, 0, lower, 0, space.size(2));
    Arrays.fill(higher, 0, space.size(2), 0);
    double[] discretization = space.shareAmongCells(higher);
    double[] nonconformity = space.shareAmongCells(lower);
    double[] absolute = new double[discretization.length];
    Arrays.setAll(
        absolute,
        cell ->
            Math.abs(discretization[cell])
                + Math.abs(nonconformity[cell])
                + linear.absolute()[cell]);
    double error = linear.value() + linear.error() - value;
    Vectors.spread(
        error - Vectors.sum(discretization) - Vectors.sum(nonconformity), absolute, discretization);
    double[] shares = new double[linear.shares().length];
    shares[shares.length - 1] = error;
    return new LocalisedError(
        value,
        absolute,
        discretization,
        nonconformity,
        new double[linear.geometry().length],
        new double[absolute.length],
        shares,
        linear.dual(),
        linear.uncertainty(),
        linear.size(),
        linear.magnitude(),
        linear.proved(),
        linear.shape());
  }
}
