package org.dualcell.engine.estimate;

import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.goal.GoalFunctional;
import org.dualcell.engine.linalg.ConstrainedSystem;
import org.dualcell.engine.linalg.SparseMatrix;
import org.dualcell.engine.scheme.Scheme;
import org.dualcell.spi.LinearSolver;

/** A dual problem in the piecewise linear functions, linearised at u_T. */
final class LinearDual {

  /** Recovery differentiates the dual, which amplifies the error of its solver. */
  private static final double TOLERANCE = 1e-10;

  private final WeakForm form;
  private final ConstrainedSystem system;

  private LinearDual(WeakForm form, SparseMatrix matrix, boolean symmetric, LinearSolver solver) {
    this.form = form;
    system =
        new ConstrainedSystem(
            matrix, form.model.constraints, symmetric, 1, solver, form.model.grid.tasks);
  }

  /** The paper's Galerkin dual. */
  static LinearDual galerkin(WeakForm form, LinearSolver solver) {
    return new LinearDual(
        form,
        form.matrix(form.model.grid.linear(), form.solution, true, false),
        form.model.selfAdjoint(),
        solver);
  }

  /** The scheme's own dual: its transposed Jacobian. */
  static LinearDual transposed(WeakForm form, Scheme scheme, LinearSolver solver) {
    return new LinearDual(
        form,
        scheme.jacobian(form.solution).matrix().transpose(form.model.grid.tasks),
        scheme.symmetric(),
        solver);
  }

  /** The dual solution of a quantity. */
  double[] solve(GoalFunctional functional) {
    double[] dual = new double[form.solution.length];
    functional.prescribe(dual, form.model.constraints);
    system.solve(
        functional.derivative(form.model.grid.linear(), form.solution, false), dual, TOLERANCE);
    return dual;
  }
}
