package org.dualcell.engine.estimate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.dualcell.engine.galerkin.Lift;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.geometry.Grid;
import org.dualcell.engine.geometry.Space;
import org.dualcell.engine.goal.Gauge;
import org.dualcell.engine.linalg.ConstrainedSystem;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.parallel.Blocks;
import org.dualcell.engine.physics.Differences;
import org.dualcell.engine.physics.Model;
import org.dualcell.spi.LinearSolver;
import org.jspecify.annotations.Nullable;

/**
 * Weights from stabilised quadratic elements.
 *
 * <p>With an improved solution u+ and the dual z linearised there, the corrected value is the
 * Lagrangian j(u+) + rho(u+; z), whose error is the product of the errors of u+ and z. So eta_T is
 * rho(u_T; z - z_T) plus the dual residual integrated along the way from u_T to u+, for which the
 * paper takes the trapezoidal rule. Residuals are never stabilised. In a linear, self-adjoint
 * problem that integral needs only the boundary values of u+, and no solve for it is made.
 */
final class QuadraticMethod {
  private static final int MOST_STEPS = 10;

  /** A Newton step this small, against the solution's range, is the last. */
  private static final double SMALL_STEP = 0.02;

  private static final double STEP_TOLERANCE = 1e-6;

  /** The share of the estimate that the dual's algebraic error could reach at the very worst. */
  private static final double ALGEBRAIC = 0.02;

  private final WeakForm form;
  private final Model model;
  private final Grid grid;
  private final Space space;
  private final Lift lift;
  private final LinearSolver solver;

  /** The matrix, while it serves the primal and the dual problem alike. */
  private @Nullable ConstrainedSystem shared;

  private boolean settled = true;

  QuadraticMethod(WeakForm form, Lift lift, LinearSolver solver) {
    this.form = form;
    this.lift = lift;
    this.solver = solver;
    model = form.model;
    grid = model.grid;
    space = grid.quadratic();
  }

  /**
   * The weights of the quantities.
   *
   * @param residual rho(u_T; .) in the quadratic space
   * @param start a function near u
   * @param guesses a start for each dual solution; the list may be empty, and its arrays are reused
   */
  Weights weigh(List<Gauge> gauges, double[] residual, double[] start, List<double[]> guesses) {
    boolean solving =
        model.nonlinear || model.convective || !gauges.stream().allMatch(Gauge::linear);
    double[] improved = solving ? lift.applyTo(start) : form.solution;
    if (solving) {
      improve(improved);
    }
    ConstrainedSystem adjoint = system(improved, true);
    double[] left = solving ? form.residual(improved, false) : residual;
    List<Weight> weights = new ArrayList<>();
    for (Gauge gauge : gauges) {
      double[] dual = guesses.isEmpty() ? new double[space.size] : guesses.get(weights.size());
      double[] load = gauge.derivative(space, improved, true);
      gauge.prescribe(dual, lift.fixed);
      solveDual(adjoint, load, dual, residual);
      double[] terms = adjoint.reactions(load, dual);
      double[] lifted = solving ? improved : lift.applyTo(improved);
      double boundary = 0;
      for (int unknown = 0; unknown < terms.length; unknown++) {
        boolean edge = unknown >= grid.vertexCount;
        terms[unknown] *= lifted[unknown] - (edge ? 0 : form.solution[unknown]);
        boundary += terms[unknown];
        terms[unknown] += edge ? dual[unknown] * residual[unknown] : 0;
      }
      double path =
          solving
              ? gauge.integrate(improved)
                  - gauge.integrate(form.solution)
                  + Vectors.dot(grid.tasks, left, dual)
                  - Vectors.dot(grid.tasks, residual, dual)
              : boundary;
      weights.add(
          new Weight(
              dual,
              terms,
              gauge.linear() ? new double[0] : curvature(gauge, improved),
              path - boundary));
    }
    return new Weights(improved, weights, settled);
  }

  private ConstrainedSystem system(double[] u, boolean adjoint) {
    if (shared != null) {
      return shared;
    }
    ConstrainedSystem system =
        new ConstrainedSystem(
            form.matrix(space, u, adjoint, true),
            lift.fixed,
            model.selfAdjoint(),
            grid.vertexCount,
            solver,
            grid.tasks);
    shared = model.selfAdjoint() && !model.nonlinear ? system : null;
    return system;
  }

  /** Newton's method in the quadratic space; no step is longer than the last. */
  private void improve(double[] u) {
    double range = Differences.scale(u, grid.vertexCount);
    double longest = model.nonlinear ? range : Double.POSITIVE_INFINITY;
    for (int step = 0; step < MOST_STEPS; step++) {
      double[] change = new double[u.length];
      system(u, false).solve(form.residual(u, true), change, STEP_TOLERANCE);
      double size = Vectors.largest(change);
      Vectors.combine(grid.tasks, 1, u, size > longest ? longest / size : 1, change);
      if (!model.nonlinear || size <= SMALL_STEP * range) {
        return;
      }
      longest = 0.8 * Math.min(size, longest);
    }
    settled = false;
  }

  /** Solves until the algebraic error, times the residual, is small beside the estimate's terms. */
  private void solveDual(
      ConstrainedSystem adjoint, double[] load, double[] dual, double[] residual) {
    double reached = 1;
    for (double wanted = tolerance(dual, residual);
        wanted < reached / 4;
        wanted = tolerance(dual, residual)) {
      adjoint.solve(load, dual, wanted);
      reached = wanted;
    }
  }

  private double tolerance(double[] dual, double[] residual) {
    double terms = overFree(grid.vertexCount, dual, residual);
    double tolerance =
        ALGEBRAIC
            * terms
            / Math.sqrt(overFree(0, residual, residual))
            / Math.sqrt(overFree(0, dual, dual));
    return tolerance > 0 ? Math.max(1e-12, Math.min(1e-5, tolerance)) : 1e-6;
  }

  /** The sum of the products' sizes, over the free unknowns from one on. */
  private double overFree(int first, double[] a, double[] b) {
    return Blocks.sum(
        grid.tasks,
        a.length,
        (from, to) -> {
          double sum = 0;
          for (int unknown = Math.max(first, from); unknown < to; unknown++) {
            sum += lift.fixed[unknown] ? 0 : Math.abs(a[unknown] * b[unknown]);
          }
          return sum;
        });
  }

  /** Minus half the second derivative of j along the way from u_T to u+, by cell. */
  private double[] curvature(Gauge gauge, double[] improved) {
    double[] halfway = Arrays.copyOf(form.solution, improved.length);
    Vectors.combine(grid.tasks, 0.5, halfway, 0.5, improved);
    double[] curvature = gauge.perCell(halfway);
    Vectors.combine(grid.tasks, 4, curvature, -2, gauge.perCell(form.solution));
    Vectors.combine(grid.tasks, 1, curvature, -2, gauge.perCell(improved));
    return curvature;
  }
}
