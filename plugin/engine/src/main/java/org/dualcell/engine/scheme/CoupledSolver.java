package org.dualcell.engine.scheme;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dualcell.InputException;
import org.dualcell.SolverException;
import org.dualcell.engine.fem.CellMaps;
import org.dualcell.engine.law.SolvedField;
import org.dualcell.engine.linalg.Range;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.problem.Ellipticity;
import org.dualcell.engine.problem.EquationGraph;
import org.dualcell.engine.solve.Contraction;
import org.dualcell.engine.solve.FieldSystem;
import org.dualcell.engine.solve.Newton;

/**
 * Solves the schemes of fields that read each other, by Newton's method for the whole system. Where
 * that fails, continuation in pseudo-time takes over. Last, the fields are solved in turn, each by
 * its own solver, which knows rough laws and those of the gradient.
 */
public final class CoupledSolver {
  /** Near rounding, so that the balances close. */
  private static final double LAST_STEP = 1e-10;

  private static final int MOST_STEPS = 40;

  /** A shorter step makes no progress, and pseudo-time does better. */
  private static final double LEAST_SHARE = 1.0 / 64;

  /** A step in pseudo-time changes no field by more than this share of its spread. */
  private static final double LONGEST = 0.5;

  /** The inertia starts at a row's size, and changes by this factor. */
  private static final double RELEASE = 3;

  /** Newton's method is tried after each so many steps, and after a few of the turns. */
  private static final int STRIDE = 6;

  private static final int MOST_TIME_STEPS = 20 * STRIDE;
  private static final int MOST_TURNS = 3 * STRIDE;

  /** A field that has been positive is doubted once it is negative by this share of its spread. */
  private static final double NEGATIVE = 0.01;

  /** In pseudo-time, a field that cannot pass 0 keeps this share of its value. */
  private static final double KEPT = 0.1;

  private final CoupledSchemes coupling;
  private FieldSystem<SchemeSystem> system;
  private String obstacle = "";

  /** The least step at which Newton's method has given up. */
  private double nearest = 1;

  private int steps;

  private CoupledSolver(CoupledSchemes coupling, List<SchemeSystem> equations) {
    this.coupling = coupling;
    system = new FieldSystem<>(coupling, equations);
  }

  /**
   * The solution of each equation, whose system reads all of them.
   *
   * @param before the fields of all earlier equations
   * @param starts where known; their boundary values need not fit
   * @throws SolverException if no steady state is found
   * @throws InputException if nothing fixes the fields' level
   */
  public static List<SchemeSolver.Solved> solve(
      EquationGraph.Group group,
      List<SchemeSystem> equations,
      List<SolvedField> before,
      List<Optional<double[]>> starts) {
    CoupledSolver solver = new CoupledSolver(new CoupledSchemes(group, before, 0), equations);
    double[] u =
        solver.find(solver.start(equations, starts), starts.stream().allMatch(Optional::isPresent));
    List<double[]> fields = solver.system.split(u);
    List<SchemeSystem> solved = solver.system.at(u);
    return group.map(
        k -> {
          SchemeSystem own = solved.get(k);
          Ellipticity.check(own.model(), own.model().grid.linear(fields.get(k)), CellMaps.NONE);
          return new SchemeSolver.Solved(own, fields.get(k), true, List.of());
        });
  }

  /**
   * A field without a start fits its boundary data, with all laws held at the middle of everyone's
   * data.
   */
  private double[] start(List<SchemeSystem> equations, List<Optional<double[]>> starts) {
    List<double[]> fields =
        new ArrayList<>(
            coupling.group().map(k -> starts.get(k).orElseGet(() -> middle(equations.get(k)))));
    List<Integer> open =
        new ArrayList<>(
            IntStream.range(0, fields.size())
                .filter(k -> starts.get(k).isEmpty())
                .boxed()
                .toList());
    List<SchemeSystem> held = coupling.reading(equations, List.copyOf(fields));
    // A law that needs a flow, as a dispersion does, has a value only once that has started.
    for (int pass = 0; pass < fields.size() && !open.isEmpty(); pass++) {
      for (Integer k : List.copyOf(open)) {
        try {
          fields.set(k, SchemeSolver.start(held.get(k)));
          open.remove(k);
        } catch (InputException | SolverException degenerate) {
          meet(degenerate);
        }
      }
      held = coupling.reading(equations, List.copyOf(fields));
    }
    return system.prescribed(Vectors.join(fields));
  }

  private static double[] middle(SchemeSystem equation) {
    Range data = InitialGuess.ownDataRange(equation.model());
    double[] u = new double[equation.model().grid.vertexCount];
    Arrays.fill(u, (data.least() + data.most()) / 2);
    return u;
  }

  private double[] find(double[] start, boolean known) {
    Optional<double[]> found = newton(start);
    // A reaction between two species has false solutions, in which one is negative.
    if (found.isEmpty() || (!known && steps > 1 && turnedNegative(start, found.get()))) {
      Optional<double[]> first = found;

      found = march(start).or(() -> first).or(() -> inTurn(start));
    }
    if (!known || found.isEmpty()) {
      CommonLevel.check(coupling.group(), system, found.orElse(start));
    }
    if (found.isPresent()) {
      return found.get();
    }
    if (steps == 0) {
      system.residual(start); // a law that has no value there says so itself
    }
    SolverException failure =
        new SolverException(
            "no steady state of the fields "
                + coupling.group().names()
                + " was found by Newton's method, in pseudo-time or in turn"
                + obstacle
                + ". There may be none, as in a thermal runaway; if there is, give each field a"
                + " guess near it, or a finer first mesh");
    failure.initCause(new NearMiss(nearest));
    throw failure;
  }

  private void meet(RuntimeException cause) {
    obstacle = ": " + cause.getMessage();
  }

  private boolean turnedNegative(double[] start, double[] found) {
    List<double[]> before = system.split(start);
    List<double[]> after = system.split(found);
    return IntStream.range(0, before.size())
        .anyMatch(
            k ->
                least(before.get(k)) >= 0
                    && least(after.get(k)) < -NEGATIVE * Range.scaleOf(after.get(k)));
  }

  private static double least(double[] u) {
    return Range.of(u, u.length).least();
  }

  private Optional<double[]> newton(double[] start) {
    try {
      Newton<FieldSystem<SchemeSystem>> newton =
          new Newton<>(
              system.suiting(start),
              start,
              new Contraction<>(LEAST_SHARE, LAST_STEP, LAST_STEP),
              new Newton.Limits(MOST_STEPS, LAST_STEP, 0, operator -> Contraction.TOLERANCE));
      boolean converged = newton.run();
      steps += newton.sizes().size();
      if (converged) {
        system = newton.system();
        return Optional.of(newton.solution());
      }
      newton.sizes().forEach(size -> nearest = Math.min(nearest, size));
    } catch (InputException | SolverException obstruction) {
      meet(obstruction);
    }
    return Optional.empty();
  }

  /** Linearly implicit steps, each vertex at its own pace, so that no field needs a time scale. */
  private Optional<double[]> march(double[] start) {
    double[] u = start;
    double inertia = 1;
    for (int step = 1; step <= MOST_TIME_STEPS; step++) {
      Optional<double[]> next = stepInTime(u, inertia);
      inertia = next.isPresent() ? inertia / RELEASE : inertia * RELEASE;
      u = next.orElse(u);
      Optional<double[]> found = step % STRIDE == 0 ? newton(u) : Optional.empty();
      if (found.isPresent() && !turnedNegative(u, found.get())) {
        return found;
      }
    }
    return Optional.empty();
  }

  private Optional<double[]> stepInTime(double[] u, double inertia) {
    try {
      FieldSystem<SchemeSystem> slowed =
          system.suiting(u).with(new CoupledSchemes(coupling.group(), coupling.before(), inertia));
      double[] change = slowed.linearise(u).solve(Contraction.TOLERANCE);
      List<SchemeSystem> equations = slowed.at(u);
      int size = u.length / equations.size();
      boolean[] positive = new boolean[equations.size()];
      IntStream.range(0, positive.length)
          .forEach(k -> positive[k] = staysPositive(equations.get(k)));
      double[] next = new double[u.length];
      Arrays.setAll(
          next,
          k ->
              positive[k / size] && u[k] >= 0
                  ? Math.max(KEPT * u[k], u[k] + change[k])
                  : u[k] + change[k]);
      double[] prescribed = slowed.prescribed(next);
      boolean modest =
          Math.min(slowed.size(change, u), slowed.size(change, next)) <= LONGEST || inertia > 1;
      return modest
          ? slowed.residualIfDefined(prescribed).map(residual -> prescribed)
          : Optional.empty();
    } catch (InputException | SolverException obstruction) {
      meet(obstruction);
      return Optional.empty();
    }
  }

  /** Whether 0 is a subsolution, with the other fields as they are. */
  private static boolean staysPositive(SchemeSystem equation) {
    double[] zero = equation.prescribed(new double[equation.model().grid.vertexCount]);
    return equation.model().mean.isEmpty()
        && least(zero) >= 0
        && equation
            .residualIfDefined(zero)
            .map(residual -> least(equation.constraints().unbalanced(residual)) >= 0)
            .orElse(true);
  }

  private Optional<double[]> inTurn(double[] start) {
    List<double[]> fields = new ArrayList<>(system.split(start));
    try {
      for (int turn = 1; turn <= MOST_TURNS; turn++) {
        for (int k = 0; k < fields.size(); k++) {
          SchemeSystem equation = system.at(Vectors.join(fields)).get(k);
          double[] own = fields.get(k);
          fields.set(
              k, coupling.group().blame(k, () -> SchemeSolver.solveFromEither(equation, own).u()));
        }
        Optional<double[]> found =
            turn % STRIDE == 1 || turn == MOST_TURNS
                ? newton(system.prescribed(Vectors.join(fields)))
                : Optional.empty();
        if (found.isPresent()) {
          return found;
        }
      }
    } catch (InputException | SolverException obstruction) {
      // One field's own failure would only repeat the system's.
      return Optional.empty();
    }
    return Optional.empty();
  }
}
