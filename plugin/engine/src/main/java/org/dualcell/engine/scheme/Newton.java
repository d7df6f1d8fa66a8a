package org.dualcell.engine.scheme;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dualcell.InputException;
import org.dualcell.SolverException;
import org.dualcell.engine.geometry.Places;
import org.dualcell.engine.linalg.Range;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.physics.BoundaryCondition;
import org.dualcell.engine.physics.Differences;
import org.dualcell.engine.physics.Model;
import org.dualcell.spi.LinearSolver;
import org.jspecify.annotations.Nullable;

/**
 * Solves the scheme: at once if it is linear, else by Newton's method.
 *
 * <p>A step stays within the {@link AdmissibleRange}. If it does not lessen the residual, it is
 * bent by a {@link JacobiCorrection}, and then halved. Where that fails too, or leads to a state
 * that is not stable, steps in pseudo-time take over.
 */
public final class Newton {

  /** A plain step is taken if it lowers the residual at all. */
  private static final double DESCENT = 0.99;

  /** With a rough law only if it does so markedly, since the corrected step mostly does better. */
  private static final double ROUGH_DESCENT = 0.1;

  /** The next step mends what the linear solver leaves of this one. */
  private static final double STEP_TOLERANCE = 1e-7;

  /** A Newton step this small, against the solution's range, leaves an error near its square. */
  private static final double LAST_STEP = 1e-7;

  /** The most that the solvers' error may be at any vertex, against the solution's range. */
  private static final double NOISE = 1e-8;

  /**
   * Where a law has no derivative, as sqrt(u) at 0, steps stall near the size of the differences.
   * After so many that small, the estimate is left to account for the rest.
   */
  private static final int STALLED_STEPS = 6;

  private static final double STALLED_STEP = 3 * Differences.STEP;

  /** A free boundary moves by one cell a step. */
  private static final int MOST_STEPS = 400;

  /** So many bent steps in a row may raise the residual, as they do when a front moves. */
  private static final int MOST_RISES = 30;

  /** A shorter step makes no progress, and pseudo-time does better. */
  private static final int HALVINGS = 8;

  /** Pseudo-time starts with this share of the diagonal as inertia, and loses it by this factor. */
  private static final double INERTIA = 1;

  private static final double RELEASE = 0.5;

  /** Newton's method takes over again once a step in pseudo-time is this small. */
  private static final double SETTLED = 1e-4;

  /** A state that is not stable is disturbed by this share of its range. */
  private static final double NUDGE = 0.01;

  /** A solution that leaves the invariant range by this share of its own is no overshoot. */
  private static final double OVERSHOOT = 0.1;

  /** Beyond this size an iteration has run away. */
  private static final double RUNAWAY = 1e100;

  private final Scheme scheme;
  private final Model model;
  private final LinearSolver solver;
  private final List<Double> steps = new ArrayList<>();
  private String obstacle = "";
  private boolean plausible = true;

  /** An iteration for one solve. */
  public Newton(Scheme scheme, LinearSolver solver) {
    this.scheme = scheme;
    this.model = scheme.model;
    this.solver = solver;
  }

  /** The size of each step taken, against the solution's range. */
  List<Double> steps() {
    return steps;
  }

  /** False if the solution lies well outside the range that the maximum principle allows. */
  public boolean plausible() {
    return plausible;
  }

  /**
   * The solution.
   *
   * @param start a function whose boundary values need not fit; null asks for the stable state
   * @throws SolverException if the iteration fails
   */
  public double[] solve(double @Nullable [] start) {
    if (!model.nonlinear) {
      double[] u = start == null ? new double[model.grid.vertexCount] : start.clone();
      LinearSolve.solve(scheme, solver, u, 0);
      return withinBounds(u);
    }
    Range data = InitialGuess.dataRange(model);

    double level = (data.least() + data.most()) / 2;
    AdmissibleRange range = AdmissibleRange.of(scheme, data, level);
    model.rough.confine(range.safe(level));
    double[] u =
        start != null
            ? start.clone()
            : InitialGuess.of(
                scheme, range, (frozen, state) -> LinearSolve.solve(scheme, solver, frozen, state));
    model.prescribe(u);
    double[] first = u.clone();
    boolean solved = newton(u, range);
    if (!solved) {
      System.arraycopy(first, 0, u, 0, u.length);
    }
    if ((!solved || (start == null && nudgeIfUnstable(u, range)))
        && !(march(u, range) && newton(u, range))) {
      throw new SolverException(
          "the nonlinear iteration did not converge in "
              + steps.size()
              + " steps of Newton's method and in pseudo-time"
              + obstacle
              + ". The problem may have no solution; if it has, give a first guess (solver.guess)"
              + " near it, or a finer first mesh");
    }
    plausible = range.excess(u) <= OVERSHOOT;
    return withinBounds(u);
  }

  /** The solution from a start; if that fails or is not plausible, from the boundary data. */
  public double[] solveFromEither(double @Nullable [] start) {
    try {
      double[] u = solve(start);
      if (plausible) {
        return u;
      }
    } catch (SolverException failure) {
      if (!model.nonlinear) {
        throw failure;
      }
    }
    return solve(null);
  }

  /** Improves u, and returns whether it has converged. */
  private boolean newton(double[] u, AdmissibleRange range) {
    double least = Double.POSITIVE_INFINITY;
    for (int step = 0, stalled = 0, rises = 0; step < MOST_STEPS; step++) {
      model.rough.observe(model, u);
      Scheme.Linearisation system = scheme.jacobian(u);
      double[] diagonal = system.diagonal();
      double[] change = change(system, u);
      if (change == null) {
        return false;
      }
      double size = Vectors.largest(change) / Differences.scale(u, u.length);
      double before = model.constraints.imbalance(system.residual());
      rises = before < least ? 0 : rises + 1;
      least = Math.min(least, before);
      double[] next = limited(u, change, 1, range);
      boolean last = size <= LAST_STEP;
      if (!(imbalance(next)
          < (last
              ? Double.POSITIVE_INFINITY
              : (model.rough.any() ? ROUGH_DESCENT : DESCENT) * before))) {
        next = JacobiCorrection.apply(scheme, range, u, change, diagonal);
        for (int halving = 1;
            !(imbalance(next)
                < (model.rough.any() && rises < MOST_RISES ? Double.POSITIVE_INFINITY : before));
            halving++) {
          if (halving > HALVINGS) {
            return size <= STALLED_STEP;
          }
          next = limited(u, change, Math.scalb(1.0, -halving), range);
        }
      }
      System.arraycopy(next, 0, u, 0, u.length);
      model.prescribe(u);
      steps.add(size);
      stalled += size <= STALLED_STEP && (rises > 0 || !model.rough.any()) ? 1 : 0;
      if (last || stalled == STALLED_STEPS) {
        return true;
      }
    }
    return false;
  }

  /**
   * Takes implicit steps in pseudo-time, with coefficients from the last, until they are small. A
   * gain that grows with u is left explicit, so they lead to a stable state if there is one.
   */
  private boolean march(double[] u, AdmissibleRange range) {
    double inertia = INERTIA;
    double last = 0;
    for (int step = 0; step < MOST_STEPS && Vectors.largest(u) < RUNAWAY; step++) {
      model.rough.observe(model, u);
      Scheme.Linearisation system = scheme.semiImplicit(u, inertia);
      double[] diagonal = system.diagonal();
      double share = 1 / (1 + inertia);
      Arrays.setAll(diagonal, vertex -> share * diagonal[vertex]);
      double[] change = change(system, u);
      double[] next = change == null ? u : limited(u, change, 1, range);
      if (change != null && model.rough.any()) {
        next = JacobiCorrection.apply(scheme, range, u, change, diagonal);
      }
      if (change == null || !Double.isFinite(imbalance(next))) {
        if (inertia > 1 / SETTLED) {
          return false;
        }
        inertia = Math.max(INERTIA, inertia / RELEASE / RELEASE);
        continue;
      }
      double size = Vectors.largest(change) / Differences.scale(u, u.length);
      System.arraycopy(next, 0, u, 0, u.length);
      model.prescribe(u);
      steps.add(size);
      if (size <= SETTLED && size <= last && inertia < SETTLED) {
        return true;
      }
      last = size;
      inertia *= RELEASE;
    }
    return Vectors.largest(u) < RUNAWAY;
  }

  /** The Jacobian of a stable state answers a positive source with a rise everywhere. */
  private boolean nudgeIfUnstable(double[] u, AdmissibleRange range) {
    if (model.materials.stream()
            .noneMatch(material -> material.source.nonlinear() || material.reaction.nonlinear())
        && model.walls.stream().noneMatch(BoundaryCondition::nonlinear)) {
      return false;
    }
    double[] response =
        change(
            new Scheme.Linearisation(scheme.jacobian(u).matrix(), scheme.volumes.measure.clone()),
            u);
    if (response == null
        || Range.of(response, u.length).least() >= -OVERSHOOT * Vectors.largest(response)) {
      return false;
    }
    Arrays.setAll(response, vertex -> Math.abs(response[vertex]));
    double[] nudged =
        limited(
            u, response, NUDGE * Differences.scale(u, u.length) / Vectors.largest(response), range);
    System.arraycopy(nudged, 0, u, 0, u.length);
    model.prescribe(u);
    return true;
  }

  /** The solution of a linearisation; null if it has none. */
  private double @Nullable [] change(Scheme.Linearisation system, double[] u) {
    int isolated = system.isolatedVertex(model.fixed, true);
    if (isolated >= 0) {
      obstacle =
          ": the equation degenerates at "
              + Places.of(model.grid, isolated)
              + ", where diffusion vanishes for u = "
              + Places.brief(u[isolated]);
      return null;
    }
    double[] change = new double[u.length];
    try {
      system
          .constrained(model, scheme.symmetric(), solver)
          .solve(system.residual(), change, STEP_TOLERANCE);
      return change;
    } catch (SolverException singular) {
      obstacle = ": the linearised equation is singular or nearly so, as where a law degenerates";
      return null;
    }
  }

  private static double[] limited(
      double[] u, double[] change, double damping, AdmissibleRange range) {
    double[] trial = new double[u.length];
    Arrays.setAll(trial, vertex -> range.limit(u[vertex], u[vertex] + damping * change[vertex]));
    return trial;
  }

  /** The norm of a function's residual; NaN if a law refuses it. */
  private double imbalance(double[] u) {
    try {
      return model.constraints.imbalance(scheme.residual(u));
    } catch (InputException outOfRange) {
      obstacle = ": its steps lead to where " + outOfRange.getMessage();
      return Double.NaN;
    }
  }

  /**
   * Removes the solver's error where it alone takes u beyond 0 or the range of the boundary values.
   */
  private double[] withinBounds(double[] u) {
    Range all = Range.of(u, u.length);
    double[] given =
        IntStream.range(0, u.length)
            .filter(vertex -> model.fixed[vertex])
            .mapToDouble(vertex -> u[vertex])
            .toArray();
    Range data = Range.of(given, given.length);
    double noise = NOISE * (all.most() - all.least());
    double low =
        DoubleStream.of(0, data.least())
            .filter(bound -> Math.abs(bound - all.least()) <= noise)
            .max()
            .orElse(all.least());
    double high =
        DoubleStream.of(0, data.most())
            .filter(bound -> Math.abs(bound - all.most()) <= noise)
            .min()
            .orElse(all.most());
    for (int vertex = 0; vertex < u.length; vertex++) {
      if ((u[vertex] < low || u[vertex] > high) && !model.fixed[vertex]) {
        u[vertex] = Math.max(low, Math.min(high, u[vertex]));
      }
    }
    return u;
  }
}
