package org.dualcell.engine.scheme;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dualcell.InputException;
import org.dualcell.SolverException;
import org.dualcell.engine.geometry.Grid;
import org.dualcell.engine.linalg.ConstrainedSystem;
import org.dualcell.engine.linalg.Range;
import org.dualcell.engine.linalg.SparseMatrix;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.physics.Differences;
import org.dualcell.engine.physics.Model;
import org.dualcell.spi.LinearSolver;
import org.jspecify.annotations.Nullable;

/**
 * Solves the scheme: at once if it is linear, else by damped Newton steps with a Picard fallback.
 */
public final class Newton {
  private static final double LINEAR_TOLERANCE = 1e-11;

  /**
   * From so many vertices on, iterations count; the estimate includes whatever error they leave.
   */
  private static final int LARGE = 20_000;

  private static final double LARGE_TOLERANCE = 1e-9;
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

  private static final int MOST_STEPS = 200;
  private static final int HALVINGS = 8;
  private static final int PICARD_STEPS = 4;

  private final Scheme scheme;
  private final Model model;
  private final LinearSolver solver;
  private final List<Double> steps = new ArrayList<>();
  private String obstacle = "";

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

  /**
   * The solution, from a start whose boundary values need not fit; null asks for one that does.
   *
   * @throws SolverException if the iteration fails
   */
  public double[] solve(double @Nullable [] start) {
    if (!model.nonlinear) {
      double[] u = start == null ? new double[model.grid.vertexCount] : start.clone();
      solveFrozen(u, 0);
      return withinBounds(u);
    }
    double[] u = start == null ? Guess.of(scheme, this::solveFrozen) : start.clone();
    model.prescribe(u);
    int picardLeft = 0;
    int stalled = 0;
    while (steps.size() < MOST_STEPS) {
      boolean picard = picardLeft-- > 0;
      double size = step(u, picard);
      stalled += !picard && size <= STALLED_STEP ? 1 : 0;
      if (size <= (picard ? LINEAR_TOLERANCE : LAST_STEP) || stalled == STALLED_STEPS) {
        return withinBounds(u);
      }
      if (Double.isNaN(size) && picard) {
        break;
      }
      picardLeft = Double.isNaN(size) ? PICARD_STEPS : picardLeft;
    }

    throw new SolverException(
        "the nonlinear iteration did not converge in "
            + steps.size()
            + " steps of Newton's and Picard's methods"
            + obstacle
            + ". The problem may have no solution; if it has, give a first guess (solver.guess)"
            + " near it, or a finer first mesh");
  }

  /** Overwrites u with the solution for coefficients that are held at a constant state. */
  private void solveFrozen(double[] u, double state) {
    Scheme.Linearisation system = scheme.frozen(new double[u.length], state);
    int isolated = isolatedVertex(system, false);
    if (isolated >= 0) {
      throw new SolverException(
          "nothing determines u at "
              + model.grid.place(isolated)
              + ": diffusion, inflow and reaction all vanish there");
    }
    model.prescribe(u);
    constrained(system, scheme.symmetricWhenFrozen())
        .solve(
            system.residual(),
            u,
            model.convective || u.length < LARGE ? LINEAR_TOLERANCE : LARGE_TOLERANCE);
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

  private ConstrainedSystem constrained(Scheme.Linearisation system, boolean symmetric) {
    return new ConstrainedSystem(
        system.matrix(), model.fixed, symmetric, model.grid.vertexCount, solver, model.grid.tasks);
  }

  /**
   * A free vertex whose diagonal entry is 0, or -1. If asked, those in balance are pinned instead.
   */
  private int isolatedVertex(Scheme.Linearisation system, boolean pin) {
    SparseMatrix matrix = system.matrix();
    for (int row = 0; row < matrix.rows; row++) {
      if (!model.fixed[row] && matrix.values[matrix.find(row, row)] == 0) {
        if (!pin || system.residual()[row] != 0) {
          return row;
        }
        matrix.values[matrix.find(row, row)] = 1;
      }
    }
    return -1;
  }

  /** Improves u. Returns the size of the undamped step, or NaN if no share of it can be taken. */
  private double step(double[] u, boolean picard) {
    Scheme.Linearisation system = picard ? scheme.frozen(u, Double.NaN) : scheme.jacobian(u);
    int isolated = isolatedVertex(system, true);
    if (isolated >= 0) {
      return blocked(
          "the equation degenerates at "
              + model.grid.place(isolated)
              + ", where diffusion vanishes for u = "
              + Grid.brief(u[isolated]));
    }
    double[] change = new double[u.length];
    try {
      constrained(system, picard ? scheme.symmetricWhenFrozen() : scheme.symmetric())
          .solve(system.residual(), change, STEP_TOLERANCE);
    } catch (SolverException singular) {
      return blocked(
          "the linearised equation is singular or nearly so, as where a law degenerates");
    }
    double size = Vectors.largest(change) / Differences.scale(u, u.length);
    double before = imbalance(model, system.residual());
    for (int halving = 0; halving <= HALVINGS; halving++) {
      double damping = Math.scalb(picard ? 0.7 : 1, -halving);
      double[] trial = u.clone();
      Vectors.combine(model.grid.tasks, 1, trial, damping, change);
      try {
        double after = imbalance(model, scheme.residual(trial));
        if (picard
            ? Double.isFinite(after)
            : after <= (1 - damping / 100) * before || size <= 100 * LAST_STEP) {
          System.arraycopy(trial, 0, u, 0, u.length);
          steps.add(damping * size);
          return size;
        }
      } catch (InputException outOfRange) {
        obstacle = ": its steps lead to where " + outOfRange.getMessage();
      }
    }
    steps.add(0.0);
    return Double.NaN;
  }

  private double blocked(String cause) {
    obstacle = ": " + cause;
    steps.add(0.0);
    return Double.NaN;
  }

  /** The norm of a residual at the free vertices. */
  static double imbalance(Model model, double[] residual) {
    double sum = 0;
    for (int vertex = 0; vertex < residual.length; vertex++) {
      sum += model.fixed[vertex] ? 0 : residual[vertex] * residual[vertex];
    }
    return Math.sqrt(sum);
  }
}
