package org.dualcell.engine.dwr;

import java.util.List;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.galerkin.GalerkinSystem;
import org.dualcell.engine.galerkin.ShrinkingSteps;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.goal.GoalFunctional;
import org.dualcell.engine.linalg.ConstrainedSystem;
import org.dualcell.engine.linalg.Solvable;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.solve.LineSearch;
import org.dualcell.engine.solve.Newton;
import org.dualcell.engine.solve.StepControl;
import org.dualcell.spi.Tasks;
import org.jspecify.annotations.Nullable;

/**
 * The improved solution u+: that of the stabilised finite elements of degree 2 or more, found from
 * u_T.
 */
public final class Improvement {
  /** Newton starts from u_T and so needs few; the residual accounts for any rest. */
  private static final int MOST_STEPS = 10;

  /** Where a law degenerates it converges only linearly. */
  private static final int MOST_RELAXED_STEPS = 60;

  /** So there the last step must be this small, or as small as a solver's error. */
  private static final double LAST_RELAXED_STEP = 1e-5;

  /** For the value, u+ needs only this share of its distance from u_T. */
  private static final double STEP_TOLERANCE = 5e-5;

  /**
   * After a Newton step this small, against the solution's range, each further one gains at least
   * this factor.
   */
  private static final double SMALL_STEP = 0.002;

  /**
   * The dual of a symmetric problem and a linear goal is orthogonal to the error of u+, which then
   * needs few digits.
   */
  private static final double SYMMETRIC_TOLERANCE = 1e-2;

  /** The tightest tolerance for an ill-conditioned matrix. */
  static final double ILL_TIGHTEST = 1e-7;

  final Enrichment enrichment;

  /** rho(u_T; .) in the form's space. */
  final double[] residual;

  /** The system that suits u+. */
  GalerkinSystem system;

  /** rho(u+; .), not stabilised. */
  double[] left = new double[0];

  /** The iterate before the last, if the iteration has not settled. */
  @Nullable FeFunction previous;

  /**
   * Whether the last step went under half its way, or was on a law that may degenerate, and so says
   * little of what is left.
   */
  boolean cutShort;

  private final double precision;
  private double[] u;

  /** The uniform sink that keeps the mean. */
  double sink;

  private @Nullable ConstrainedSystem symmetric;

  /**
   * Finds u+.
   *
   * @param system the one that suits u_T
   * @param residual rho(u_T; .) in the form's space
   * @param start a function near u
   * @param functionals the quantities that it is for
   * @param read whether other equations or a profile read it
   */
  public Improvement(
      GalerkinSystem system,
      double[] residual,
      FeFunction start,
      List<GoalFunctional> functionals,
      boolean read,
      Enrichment enrichment) {
    this.system = system;
    this.residual = residual;
    this.enrichment = enrichment;
    precision =
        enrichment.solverTolerance(functionals.stream().anyMatch(GoalFunctional::pointwise));
    u = system.lift().applyTo(start).coefficients();
    if (system.linear() && form().model.selfAdjoint()) {
      solveSymmetric(!read && functionals.stream().allMatch(GoalFunctional::linear));
    }
    // A solver's error is a share of the way from u_T, and so too much for a far smaller u+.
    if (symmetric == null || form().range < system.first().range) {
      iterate();
    }
  }

  /** One that was found together with those of other fields. */
  public Improvement(JointImprovement.Member found, double[] residual) {
    system = found.system();
    this.residual = residual;
    enrichment = found.enrichment();
    precision = found.precision();
    u = found.u().coefficients();
    previous = found.previous();
    cutShort = true;
    left = form().residual(function(), false);
    sink = system.constraints().sink(left);
  }

  /** One matrix serves both problems, and gives the residual without another quadrature. */
  private void solveSymmetric(boolean linearGoals) {
    WeakForm first = form();
    Tasks tasks = first.model.grid.tasks;
    ConstrainedSystem operator = system.adjoint(u);
    Vectors.combine(tasks, 1, u, -1, first.solution.coefficients());
    operator.solve(
        residual,
        u,
        !enrichment.corrected() && linearGoals ? SYMMETRIC_TOLERANCE : tolerance(operator));
    sink = operator.multiplier();
    left = operator.residual(residual, u);
    Vectors.combine(tasks, 1, u, 1, first.solution.coefficients());
    system = system.suiting(u);
    if (!form().surveyedAs(first) || operator.illConditioned() || enrichment.corrected()) {
      left = form().residual(function(), false);
    }
    symmetric = operator;
  }

  private void iterate() {
    symmetric = null;
    StepControl<GalerkinSystem> shrinking =
        new ShrinkingSteps(system.linear() ? Double.POSITIVE_INFINITY : function().range().scale());

    boolean relaxable = form().model.relaxable();
    double lastStep = lastStep(relaxable, enrichment, precision);
    Newton<GalerkinSystem> newton =
        new Newton<>(
            system,
            u,
            relaxable ? new LineSearch<>(shrinking) : shrinking,
            new Newton.Limits(
                relaxable ? MOST_RELAXED_STEPS : MOST_STEPS,
                lastStep,
                SMALL_STEP,
                operator ->
                    enrichment.corrected() || operator.illConditioned()
                        ? tolerance(operator)
                        : STEP_TOLERANCE));
    boolean settled = newton.run();
    system = newton.system();
    u = newton.solution();
    sink = newton.multiplier();
    previous = settled ? null : system.function(newton.previous());
    cutShort = relaxable || newton.share() < 0.5;

    left = form().residual(function(), false);
  }

  /** The size of Newton's last step, for solvers of some precision. */
  static double lastStep(boolean relaxable, Enrichment enrichment, double precision) {
    if (relaxable) {
      return enrichment.corrected() ? precision : LAST_RELAXED_STEP;
    }
    return enrichment.corrected() ? precision / SMALL_STEP : SMALL_STEP;
  }

  /** That of a solve which the corrected value needs in full. */
  double tolerance(Solvable operator) {
    return operator.illConditioned() ? Math.max(ILL_TIGHTEST, precision) : precision;
  }

  /** The operator of the dual problems. One that is at hand is given away, to free its memory. */
  ConstrainedSystem adjoint() {
    ConstrainedSystem known = symmetric;
    symmetric = null;
    return known == null ? system.adjoint(u) : known;
  }

  /** u+. */
  public FeFunction function() {
    return system.function(u);
  }

  /** A quantity of u+, with no dual to correct it. */
  public double value(GoalFunctional functional) {
    double[] essential = new double[u.length];
    functional.prescribe(essential, system.constraints());
    return functional.integrate(function()) + Vectors.dot(Tasks.SERIAL, essential, left);
  }

  /** The form that suits it. */
  public WeakForm form() {
    return system.form();
  }

  /** What the sources fail to balance, if the mean of u is given. */
  public double excess() {
    return sink == 0 ? 0 : sink * system.constraints().measure();
  }
}
