package org.dualcell.engine.dwr;

import java.util.Arrays;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.goal.GoalFunctional;
import org.dualcell.engine.goal.LinearisedGoal;
import org.dualcell.engine.linalg.ConstrainedSystem;
import org.dualcell.engine.problem.Model;
import org.dualcell.engine.scheme.SchemeSystem;
import org.dualcell.spi.LinearSolver;

/** A dual problem in the piecewise linear functions, linearised at u_T. */
public final class LinearDual {
  /** Recovery differentiates the dual, which amplifies the error of its solver. */
  private static final double TOLERANCE = 1e-10;

  private final WeakForm form;
  private final ConstrainedSystem operator;

  private LinearDual(WeakForm form, ConstrainedSystem operator) {
    this.form = form;
    this.operator = operator;
  }

  /** The paper's Galerkin dual. */
  public static LinearDual galerkin(WeakForm form, LinearSolver solver) {
    Model model = form.model;
    return new LinearDual(
        form,
        new ConstrainedSystem(
            form.operator(model.grid.linear(), form.solution, true, false),
            model.constraints,
            model.selfAdjoint(),
            1,
            solver,
            model.grid.tasks));
  }

  /** The scheme's own dual: its transposed Jacobian. */
  public static LinearDual transposed(WeakForm form, SchemeSystem system) {
    return new LinearDual(form, system.adjoint(form.solution.coefficients()));
  }

  /** The dual solution of a quantity, at the vertices. */
  public double[] solve(GoalFunctional functional) {
    double[] dual = new double[form.model.grid.vertexCount];
    functional.prescribe(dual, form.model.constraints);
    operator.solve(
        Arrays.copyOf(new LinearisedGoal(functional, form.solution).load(false), dual.length),
        dual,
        TOLERANCE);
    return dual;
  }
}
