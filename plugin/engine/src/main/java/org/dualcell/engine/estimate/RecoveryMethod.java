package org.dualcell.engine.estimate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.dualcell.engine.galerkin.DirichletLift;
import org.dualcell.engine.galerkin.Recovery;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.geometry.Grid;
import org.dualcell.engine.goal.GoalFunctional;
import org.dualcell.engine.linalg.SparseMatrix;

/**
 * The paper's weights: a piecewise linear dual, and quadratic recovery of it and of u_T in eta_T =
 * [rho(u_T; i+ z_T - z_T) + rho*(u_T; z_T, i+ u_T - u_T)] / 2. On fixed facets, i+ u_T takes the
 * boundary data.
 */
final class RecoveryMethod {

  private RecoveryMethod() {}

  /**
   * The weights of the quantities.
   *
   * @param residual rho(u_T; .) in the quadratic space
   */
  static DualWeights weigh(
      WeakForm form,
      DirichletLift lift,
      LinearDual adjoint,
      List<GoalFunctional> functionals,
      double[] residual) {
    Grid grid = form.model.grid;
    double[] u = form.solution;
    SparseMatrix tested = form.matrix(grid.quadratic(), u, true, false);
    double[] improved = lift.applyTo(Recovery.of(grid, u));
    List<DualWeight> weights = new ArrayList<>();
    for (GoalFunctional functional : functionals) {
      double[] load = functional.derivative(grid.quadratic(), u, false);
      double[] linear = adjoint.solve(functional);
      double[] dual = Recovery.of(grid, linear);
      functional.prescribe(dual, lift.constraints);
      double[] padded = Arrays.copyOf(linear, dual.length);
      double[] terms = new double[dual.length];
      for (int unknown = 0; unknown < terms.length; unknown++) {
        double primal = (dual[unknown] - padded[unknown]) * residual[unknown];
        double dualResidual = load[unknown] - tested.row(unknown, padded);
        double boundaryFlux = lift.fixed[unknown] ? load[unknown] - tested.row(unknown, dual) : 0;
        terms[unknown] =
            (primal
                    + (improved[unknown] - (unknown < u.length ? u[unknown] : 0))
                        * (dualResidual + boundaryFlux))
                / 2;
      }
      weights.add(new DualWeight(dual, terms, new double[0], 0, 0, Map.of()));
    }
    return new DualWeights(improved, weights);
  }
}
