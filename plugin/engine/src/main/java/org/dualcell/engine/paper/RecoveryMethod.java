package org.dualcell.engine.paper;

import java.util.Arrays;
import org.dualcell.engine.dwr.DualWeight;
import org.dualcell.engine.dwr.LinearDual;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.galerkin.DirichletLift;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.goal.GoalFunctional;
import org.dualcell.engine.goal.LinearisedGoal;
import org.dualcell.engine.linalg.Operator;
import org.dualcell.engine.linalg.Vectors;

/**
 * The paper's weights: a piecewise linear dual, and quadratic recovery of it and of u_T in eta_T =
 * [rho(u_T; i+ z_T - z_T) + rho*(u_T; z_T, i+ u_T - u_T)] / 2. On fixed facets, i+ u_T takes the
 * boundary data.
 */
public final class RecoveryMethod {
  private final WeakForm form;
  private final Grid grid;
  private final DirichletLift lift;
  private final LinearDual adjoint;
  private final double[] residual;
  private final Operator tested;

  /** i+ u_T - u_T. */
  private final double[] gained;

  /** Takes rho(u_T; .) in the quadratic space, which must be the form's. */
  public RecoveryMethod(WeakForm form, DirichletLift lift, LinearDual adjoint, double[] residual) {
    this.form = form;
    this.lift = lift;
    this.adjoint = adjoint;
    this.residual = residual;
    grid = form.model.grid;
    tested = form.operator(form.space, form.solution, true, false);
    gained = lift.applyTo(Recovery.of(grid, form.solution.coefficients())).coefficients();
    Vectors.combine(grid.tasks, 1, gained, -1, form.solution.coefficients());
  }

  /** The weight of a quantity. */
  public DualWeight weigh(GoalFunctional functional) {
    LinearisedGoal goal = new LinearisedGoal(functional, form.solution);
    double[] load = goal.load(false);
    double[] linear = adjoint.solve(functional);
    FeFunction recovered = Recovery.of(grid, linear);
    double[] dual = recovered.coefficients();
    functional.prescribe(dual, lift.constraints);
    double[] padded = Arrays.copyOf(linear, dual.length);
    double[] terms = tested.residual(grid.tasks, load, padded);
    double[] boundaryFlux = tested.residual(grid.tasks, load, dual);
    Arrays.setAll(
        terms,
        k ->
            ((dual[k] - padded[k]) * residual[k]
                    + gained[k] * (terms[k] + (lift.fixed[k] ? boundaryFlux[k] : 0)))
                / 2);
    return new DualWeight(goal.dual(recovered, 0), terms, new double[0], 0);
  }
}
