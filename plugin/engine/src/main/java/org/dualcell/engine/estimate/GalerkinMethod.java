package org.dualcell.engine.estimate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dualcell.InputException;
import org.dualcell.SolverException;
import org.dualcell.engine.galerkin.DirichletLift;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.geometry.Grid;
import org.dualcell.engine.geometry.Space;
import org.dualcell.engine.goal.GoalFunctional;
import org.dualcell.engine.goal.GoalSupport;
import org.dualcell.engine.linalg.ConstrainedSystem;
import org.dualcell.engine.linalg.Range;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.parallel.Blocks;
import org.dualcell.engine.physics.Differences;
import org.dualcell.engine.physics.Model;
import org.dualcell.engine.scheme.FluxBalance;
import org.dualcell.spi.LinearSolver;
import org.jspecify.annotations.Nullable;

/**
 * Weights from stabilised finite elements of degree 2 or more.
 *
 * <p>With an improved solution u+ and the dual z linearised there, the corrected value is the
 * Lagrangian j(u+) + rho(u+; z), whose error is the product of the errors of u+ and z, their
 * solvers' errors included. So eta_T is rho(u_T; z - z_T) plus the dual residual integrated along
 * the way from u_T to u+, for which the paper takes the trapezoidal rule. Residuals are never
 * stabilised.
 */
final class GalerkinMethod {

  /** A looser dual would spoil the indicators, whatever the estimate allows. */
  private static final double LOOSEST_DUAL = 1e-5;

  /** The tolerance where no residual gives a scale. */
  private static final double UNSCALED_DUAL = 1e-6;

  /** Each Newton step is shorter than the last by this, so the steps cannot run away. */
  private static final double CONTRACTION = 0.8;

  /**
   * A trial step is halved down to this share; the steps that remain could not make up for less.
   */
  private static final double LEAST_SHARE = 1e-4;

  /**
   * Steps are measured against how much u varies, which on a high level such as 300 K is far less
   * than the form's range. Below this share of that, rounding would keep them from settling.
   */
  private static final double LEAST_RANGE = 1e-4;

  /** Newton starts from u_T and so needs few; the residual accounts for any rest. */
  private static final int MOST_STEPS = 10;

  /** For the value, u+ needs only this share of its distance from u_T. */
  private static final double STEP_TOLERANCE = 5e-5;

  /** A Newton step this small, against the solution's range, is the last. */
  private static final double SMALL_STEP = 0.002;

  /**
   * The dual of a symmetric problem and a linear goal is orthogonal to the error of u+, which then
   * needs few digits.
   */
  private static final double SYMMETRIC_TOLERANCE = 1e-2;

  /** The share of the estimate that the dual's algebraic error could reach at the very worst. */
  private static final double ALGEBRAIC = 0.02;

  /** The tightest tolerance for the dual, and that for an ill-conditioned matrix. */
  private static final double TIGHTEST = 1e-12;

  private static final double ILL_TIGHTEST = 1e-7;

  private final Enrichment enrichment;

  /** The tolerance of the solves for u+. */
  private double precision;

  private final WeakForm form;
  private final Model model;
  private final Grid grid;
  private final Space space;
  private final DirichletLift lift;
  private final LinearSolver solver;
  private final FluxBalance fluxBalance;

  /** They follow u+, once that is known. */
  private List<GoalSupport> supports = List.of();

  /** What {@link #improve} leaves: u+, its residual, and the dual problems' matrix. */
  private double[] improved = new double[0];

  private double[] left = new double[0];
  private @Nullable ConstrainedSystem adjoint;

  /** The uniform sink that keeps the mean of u+. */
  private double sink;

  /** The form with a quadrature for the latest u+. */
  private WeakForm current;

  /** The iterate before the last, if the iteration has not settled. */
  private double @Nullable [] previous;

  /** Whether the last step went under half its way, and so says little of what is left. */
  private boolean cutShort;

  /** Takes the flux balance of u_T. */
  GalerkinMethod(
      WeakForm form,
      DirichletLift lift,
      LinearSolver solver,
      FluxBalance fluxBalance,
      Enrichment enrichment) {
    this.enrichment = enrichment;
    this.form = form;
    this.lift = lift;
    this.solver = solver;

    this.fluxBalance = fluxBalance;
    current = form;
    model = form.model;
    grid = model.grid;
    space = form.space;
  }

  /**
   * Finds u+.
   *
   * @param residual rho(u_T; .) in the form's space
   * @param start a function near u
   * @param measured the quantities that it is for; none if other equations read it
   */
  double[] improve(double[] residual, double[] start, List<GoalSupport> measured) {
    improved = lift.applyTo(start);
    supports = measured;
    List<GoalFunctional> first = functionals(form);
    precision = enrichment.solverTolerance(first.stream().anyMatch(GoalFunctional::pointwise));
    boolean symmetric = model.selfAdjoint() && !model.nonlinear;
    if (symmetric) {
      solveSymmetric(residual, !first.isEmpty() && first.stream().allMatch(GoalFunctional::linear));
    }
    // A solver's error is a share of the way from u_T, and so too much for a far smaller u+.
    if (!symmetric || current.range < form.range) {
      iterate(improved);
      adjoint = system(improved, true);
      left = current.residual(improved, false);
    }
    return improved;
  }

  /** One matrix serves both problems, and gives the residual without another quadrature. */
  private void solveSymmetric(double[] residual, boolean linearGoals) {
    ConstrainedSystem system = system(improved, true);
    adjoint = system;
    Vectors.combine(grid.tasks, 1, improved, -1, form.solution);
    system.solve(
        residual,
        improved,
        !enrichment.corrected() && linearGoals ? SYMMETRIC_TOLERANCE : tolerance(system));
    sink = system.multiplier();
    left = system.residual(residual, improved);
    Vectors.combine(grid.tasks, 1, improved, 1, form.solution);
    current = form.surveyedFor(improved);
    if (!current.surveyedAs(form) || system.illConditioned() || enrichment.corrected()) {
      left = current.residual(improved, false);
    }
  }

  /** The form that suits u+, after {@link #improve}. */
  WeakForm form() {
    return current;
  }

  /** What the sources fail to balance, if the mean of u is given. */
  double excess() {
    return sink == 0 ? 0 : sink * lift.constraints.measure();
  }

  /**
   * The weights of some quantities, after {@link #improve}.
   *
   * @param guesses a start for each dual solution; the list may be empty, and its arrays are reused
   */
  ReferenceSolution weigh(List<GoalSupport> measured, double[] residual, List<double[]> guesses) {
    ConstrainedSystem system = Objects.requireNonNull(adjoint);
    adjoint = null;
    supports = measured.stream().map(support -> support.at(current, improved)).toList();
    List<GoalFunctional> first = functionals(form);
    List<GoalFunctional> functionals = current.surveyedAs(form) ? first : functionals(current);
    List<DualWeight> weights = new ArrayList<>();
    double[] corrected = new double[functionals.size()];
    double[] sizes = new double[functionals.size()];
    double[] unsettled = new double[functionals.size()];
    double[] fluxes = new double[functionals.size()];
    for (int k = 0; k < corrected.length; k++) {
      GoalFunctional functional = functionals.get(k);
      double[] dual =
          guesses.isEmpty()
              ? new double[space.size]
              : guesses.get(k).length == space.size
                  ? guesses.get(k)
                  : Arrays.copyOf(guesses.get(k), space.size);
      double[] load = functional.derivative(space, improved, true);
      functional.prescribe(dual, lift.constraints);
      for (int unknown = 0; unknown < load.length; unknown++) {
        sizes[k] += Math.abs(load[unknown] * improved[unknown]);
      }
      solveDual(system, load, dual, residual);
      fluxes[k] = system.weightedFluxes(improved, dual, grid.vertexCount);
      double[] terms = system.reactions(load, dual);
      Map<Integer, Double> reactions =
          IntStream.range(0, terms.length)
              .filter(unknown -> terms[unknown] != 0)
              .boxed()
              .collect(Collectors.toMap(unknown -> unknown, unknown -> terms[unknown]));
      double boundary = 0;
      for (int unknown = 0; unknown < terms.length; unknown++) {
        boolean edge = unknown >= grid.vertexCount;
        terms[unknown] *= improved[unknown] - (edge ? 0 : form.solution[unknown]);
        boundary += terms[unknown];
        terms[unknown] += edge ? dual[unknown] * residual[unknown] : 0;
      }
      double correction = Vectors.dot(grid.tasks, left, dual);
      corrected[k] = functional.integrate(improved) + correction;
      unsettled[k] =
          previous == null
              ? 0
              : Math.abs(lagrangian(previous, k, dual) - corrected[k])
                  + (cutShort ? Math.abs(correction) : 0);
      double path =
          corrected[k]
              - first.get(k).integrate(form.solution)
              - Vectors.dot(grid.tasks, residual, dual);
      weights.add(
          new DualWeight(
              dual,
              terms,
              functional.linear() ? new double[0] : curvature(functional, improved),
              path - boundary,
              system.multiplier(),
              reactions));
    }
    return new ReferenceSolution(
        current,
        functionals,
        supports,
        fluxBalance,
        new DualWeights(improved, weights),
        corrected,
        unsettled,
        sizes,
        fluxes);
  }

  private List<GoalFunctional> functionals(WeakForm on) {
    return supports.stream().map(support -> support.functional(on, fluxBalance)).toList();
  }

  private double lagrangian(double[] u, int quantity, double[] dual) {
    WeakForm own = form.surveyedFor(u);
    return supports.get(quantity).functional(own, fluxBalance).integrate(u)
        + Vectors.dot(grid.tasks, own.residual(u, false), dual);
  }

  private ConstrainedSystem system(double[] u, boolean transposed) {
    return new ConstrainedSystem(
        current.matrix(space, u, transposed, true),
        lift.constraints,
        model.selfAdjoint(),
        space.degree,
        solver,
        grid.tasks);
  }

  /**
   * Newton's method; a step is longer than the last only on trial, and small ones keep the matrix.
   */
  private void iterate(double[] u) {
    double longest =
        model.nonlinear ? Differences.scale(u, grid.vertexCount) : Double.POSITIVE_INFINITY;
    ConstrainedSystem system = null;
    for (int step = 0; step < MOST_STEPS; step++) {
      double[] change = new double[u.length];
      system = system == null ? system(u, false) : system;
      system.solve(
          current.residual(u, true),
          change,
          enrichment.corrected() || system.illConditioned() ? tolerance(system) : STEP_TOLERANCE);
      sink = system.multiplier();
      double size = Vectors.largest(change);
      if (size > Math.max(longest, current.range)) {
        longest = trusted(system, u, change, longest);
      }
      cutShort = size > 2 * longest;
      previous = u.clone();
      double stale = current.range;
      Vectors.combine(grid.tasks, 1, u, size > longest ? longest / size : 1, change);
      current = form.surveyedFor(u);
      Range values = Range.of(u, grid.vertexCount);
      double range = Math.max(values.most() - values.least(), LEAST_RANGE * current.range);
      // Each step gains at least the factor SMALL_STEP from here on. One solves a linear problem,
      // unless it has cancelled most of u.
      boolean settled =
          model.nonlinear
              ? size * SMALL_STEP
                  <= (enrichment.corrected() ? precision : SMALL_STEP * SMALL_STEP) * range
              : current.range > stale / 2;
      system = size <= SMALL_STEP * range || !model.nonlinear ? system : null;
      if (settled) {
        previous = null;
        return;
      }
      longest = CONTRACTION * Math.min(size, longest);
    }
  }

  /**
   * How far to follow a step that is longer than u is large, as where the vertices have missed a
   * source: as far as leaves a shorter step by the same matrix, which is Deuflhard's natural
   * monotonicity test.
   */
  private double trusted(ConstrainedSystem system, double[] u, double[] change, double least) {
    double size = Vectors.largest(change);
    for (double share = 1; share > LEAST_SHARE && share * size > least; share /= 2) {
      double[] trial = u.clone();
      Vectors.combine(grid.tasks, 1, trial, share, change);
      double[] next = new double[u.length];
      try {
        system.solve(current.residual(trial, true), next, STEP_TOLERANCE);
      } catch (InputException | SolverException outOfRange) {
        continue;
      }
      if (Vectors.largest(next) <= (1 - share / 2) * size) {
        return share * size;
      }
    }
    return least;
  }

  private double tolerance(ConstrainedSystem system) {
    return system.illConditioned() ? Math.max(ILL_TIGHTEST, precision) : precision;
  }

  /** Solves until the algebraic error, times the residual, is small beside the estimate's terms. */
  private void solveDual(
      ConstrainedSystem system, double[] load, double[] dual, double[] residual) {
    if (enrichment.corrected()) {
      system.solve(load, dual, tolerance(system));
      return;
    }
    double tightest = system.illConditioned() ? ILL_TIGHTEST : TIGHTEST;
    double reached = 1;
    for (double wanted = Math.max(tightest, tolerance(dual, residual));
        wanted < reached / 4;
        wanted = Math.max(tightest, tolerance(dual, residual))) {
      system.solve(load, dual, wanted);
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
    return tolerance > 0 ? Math.min(LOOSEST_DUAL, tolerance) : UNSCALED_DUAL;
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
  private double[] curvature(GoalFunctional functional, double[] improved) {
    double[] halfway = Arrays.copyOf(form.solution, improved.length);
    Vectors.combine(grid.tasks, 0.5, halfway, 0.5, improved);
    double[] curvature = functional.perCell(halfway);
    Vectors.combine(grid.tasks, 4, curvature, -2, functional.perCell(form.solution));
    Vectors.combine(grid.tasks, 1, curvature, -2, functional.perCell(improved));
    return curvature;
  }
}
