package org.dualcell.engine.scheme;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dualcell.InputException;
import org.dualcell.SolverException;
import org.dualcell.engine.fem.CellMaps;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.law.BoundaryCondition;
import org.dualcell.engine.linalg.Range;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.problem.DataChecks;
import org.dualcell.engine.problem.Ellipticity;
import org.dualcell.engine.problem.Model;
import org.dualcell.engine.solve.LineSearch;
import org.dualcell.engine.solve.Newton;
import org.dualcell.engine.solve.StepControl;
import org.dualcell.spi.Tasks;
import org.jspecify.annotations.Nullable;

/**
 * Solves the scheme: at once if it is linear, else by Newton's method. Where that fails, or leads
 * to a state that is not stable, steps in {@link PseudoTime} take over.
 */
public final class SchemeSolver {
  /** The next step mends what the linear solver leaves of this one. */
  static final double STEP_TOLERANCE = 1e-7;

  /** A Newton step this small, against the solution's range, leaves an error near its square. */
  static final double LAST_STEP = 1e-7;

  /** A free boundary moves by one cell a step. */
  static final int MOST_STEPS = 400;

  /** With a line search, an iteration that needs more has no solution to find. */
  private static final int MOST_SEARCHED_STEPS = 100;

  /** The most that the solvers' error may be at any vertex, against the solution's range. */
  private static final double NOISE = 1e-8;

  /** A state that is not stable is disturbed by this share of its range. */
  private static final double NUDGE = 0.01;

  /** An iteration that has stalled this near to a solution is at a fold, whatever its start. */
  private static final double AT_FOLD = 1e-4;

  /** A solution that leaves the invariant range by this share of its own is no overshoot. */
  private static final double OVERSHOOT = 0.1;

  /**
   * A solution.
   *
   * @param system the one that it solves, with what has been learnt of its laws
   * @param plausible false if it lies well outside the range that the maximum principle allows
   * @param steps the size of each Newton step, against the solution's range
   */
  public record Solved(SchemeSystem system, double[] u, boolean plausible, List<Double> steps) {}

  private final AdmissibleRange range;

  /** That of the boundary data. */
  private final double middle;

  private final List<Double> steps = new ArrayList<>();
  private SchemeSystem system;
  private double[] u;
  private String obstacle = "";

  /** The least residual at which Newton's method has given up. */
  private double nearest = Double.POSITIVE_INFINITY;

  private SchemeSolver(SchemeSystem given, double @Nullable [] start) {
    Range data = InitialGuess.dataRange(given.model());
    double level = (data.least() + data.most()) / 2;
    middle = level;
    range = AdmissibleRange.of(given.scheme(), data, level);
    system = given.of(given.model().with(range.confine(given.model().roughness(), level)));
    u = start != null ? start.clone() : InitialGuess.of(system, range);
    system.model().prescribe(u);
  }

  /**
   * The solution.
   *
   * @param start a function whose boundary values need not fit; null asks for the stable state
   * @throws SolverException if the iteration fails
   * @throws InputException if a law is not elliptic where the solution needs it
   */
  public static Solved solve(SchemeSystem system, double @Nullable [] start) {
    if (system.linear()) {
      double[] u = start == null ? new double[system.model().grid.vertexCount] : start.clone();
      LinearSolve.solve(system, u);
      return new Solved(system, withinBounds(system.model(), u), true, List.of());
    }
    return new SchemeSolver(system, start).iterate(start == null);
  }

  /** A function that fits the boundary data, with the laws held at their mean. */
  static double[] start(SchemeSystem system) {
    if (!system.linear()) {
      return new SchemeSolver(system, null).u;
    }
    double[] u = new double[system.model().grid.vertexCount];
    LinearSolve.solve(system, u);
    return u;
  }

  /** The solution from a start; if that fails or is not plausible, from the boundary data. */
  public static Solved solveFromEither(SchemeSystem system, double @Nullable [] start) {
    try {
      Solved solved = solve(system, start);
      if (solved.plausible || start == null) {
        return solved;
      }
    } catch (SolverException failure) {
      if (system.linear() || start == null || NearMiss.of(failure) < AT_FOLD) {
        throw failure;
      }
    }
    return solve(system, null);
  }

  private Solved iterate(boolean stable) {

    boolean solved = (system.model().relaxable() && newton(true)) || newton(false);
    if ((!solved || (stable && nudgeIfUnstable())) && !(march() && newton(false))) {
      double[] level = new double[u.length];
      Arrays.fill(level, middle);
      system.model().prescribe(level);
      SolverException failure =
          new SolverException(
              "the nonlinear iteration did not converge in "
                  + steps.size()
                  + " steps of Newton's method and in pseudo-time"
                  + obstacle
                  + ". The problem may have no solution; if it has, give a first guess"
                  + " (solver.guess) near it, or a finer first mesh");
      failure.initCause(
          new NearMiss(nearest / ResidualDescent.imbalance(system, level, cause -> {})));
      throw failure;
    }
    return new Solved(system, withinBounds(system.model(), u), range.excess(u) <= OVERSHOOT, steps);
  }

  /** Improves u and returns true if Newton's method converges; else leaves u as it is. */
  private boolean newton(boolean searching) {
    StepControl<SchemeSystem> descent = new ResidualDescent(range, this::meet);
    Newton<SchemeSystem> newton =
        new Newton<>(
            system.suiting(u),
            u,
            searching ? new LineSearch<>(descent) : descent,
            new Newton.Limits(
                searching ? MOST_SEARCHED_STEPS : MOST_STEPS,
                LAST_STEP,
                0,
                operator -> STEP_TOLERANCE));
    boolean converged = false;
    try {
      converged = newton.run();
    } catch (SolverException singular) {
      meet(String.valueOf(singular.getMessage()));
    }
    steps.addAll(newton.sizes());
    system = newton.system();
    // Beyond its peak a law sends the iteration away, or to a solution that is not stable.
    FeFunction reached = system.model().grid.linear(newton.solution());
    Ellipticity.check(system.model(), reached, CellMaps.NONE);
    if (searching && !converged) {
      // So does a table of the flux that ends, and is constant beyond.
      new DataChecks(system.model(), List.of(reached)).checkLaws();
    }
    double left =
        converged ? Double.NaN : ResidualDescent.imbalance(system, newton.solution(), cause -> {});
    nearest = left < nearest ? left : nearest;
    u = converged ? newton.solution() : u;
    return converged;
  }

  private boolean march() {
    PseudoTime time = new PseudoTime(system, range, this::meet);
    boolean bounded = time.march(u, steps::add);
    system = time.system();
    return bounded;
  }

  /** Notes the latest thing that has stood in the iteration's way. */
  private void meet(String cause) {
    obstacle = ": " + cause;
  }

  /** The Jacobian of a stable state answers a positive source with a rise everywhere. */
  private boolean nudgeIfUnstable() {
    Model model = system.model();
    if (model.materials.stream()
            .noneMatch(material -> material.source.readsValue || material.reaction.readsValue)
        && model.boundaries.stream().noneMatch(BoundaryCondition::readsValue)) {
      return false;
    }
    double[] response;
    try {
      response =
          system
              .prepare(
                  new Scheme.Assembly(
                      system.scheme().assemble(u, true).operator(),
                      system.scheme().volumes.measure.clone()),
                  u)
              .solve(STEP_TOLERANCE);
    } catch (SolverException singular) {
      return false;
    }
    // Antiperiodic parts turn a rise into a fall, so there the answer says nothing.
    if (model.boundaries.stream().anyMatch(condition -> condition.sign() < 0)
        || Range.of(response, u.length).least() >= -OVERSHOOT * Vectors.largest(response)) {
      return false;
    }
    Arrays.setAll(response, vertex -> Math.abs(response[vertex]));
    if (affineAlong(response)) {
      return false;
    }
    u = range.step(u, NUDGE * Range.scaleOf(u) / Vectors.largest(response), response);
    model.prescribe(u);
    return true;
  }

  /** A formula of u may be linear. Its only solution then is the answer, stable or not. */
  private boolean affineAlong(double[] direction) {
    double far = Range.scaleOf(u) / NUDGE / Vectors.largest(direction);
    double[] sum = new double[u.length];
    double size = 0;
    for (double share : new double[] {far, -far / 2, -far / 2}) {
      double[] trial = u.clone();
      Vectors.combine(Tasks.SERIAL, 1, trial, share, direction);
      Optional<double[]> residual = system.residualIfDefined(trial);
      if (residual.isEmpty()) {
        return false;
      }
      Vectors.combine(Tasks.SERIAL, 1, sum, 1, residual.get());
      size = system.constraints().imbalance(residual.get());
    }
    return system.constraints().imbalance(sum) < LAST_STEP * size;
  }

  /**
   * Removes the solver's error where it alone takes u beyond 0 or the range of the boundary values.
   */
  private static double[] withinBounds(Model model, double[] u) {
    Range all = Range.of(u, u.length);
    double[] given =
        IntStream.range(0, u.length)
            .filter(vertex -> model.fixed[vertex])
            .mapToDouble(vertex -> u[vertex])
            .toArray();
    Range data = Range.of(given, given.length);
    double noise = NOISE * (all.most() - all.least());
    Range bounds =
        new Range(
            DoubleStream.of(0, data.least())
                .filter(bound -> Math.abs(bound - all.least()) <= noise)
                .max()
                .orElse(all.least()),
            DoubleStream.of(0, data.most())
                .filter(bound -> Math.abs(bound - all.most()) <= noise)
                .min()
                .orElse(all.most()));
    for (int vertex = 0; vertex < u.length; vertex++) {
      u[vertex] = model.fixed[vertex] ? u[vertex] : bounds.clamp(u[vertex]);
    }
    return u;
  }
}
