package org.dualcell.engine.physics;

import java.util.Arrays;
import java.util.stream.Stream;
import org.dualcell.Coefficient;
import org.dualcell.Equation;
import org.dualcell.Problem;

/** Lists what a problem consists of. */
public final class Terms {
  private Terms() {}

  /** The problem, and all that are upstream of it. */
  public static Stream<Problem> chain(Problem problem) {
    return Stream.concat(
        Stream.of(problem),
        problem.upstreams().stream().flatMap(upstream -> chain(upstream.problem())));
  }

  /** Its equation, the simplified one and those of its regions. */
  public static Stream<Equation> equations(Problem problem) {
    return Stream.concat(
        Stream.concat(Stream.of(problem.equation()), problem.simplified().stream()),
        problem.regions().stream().map(Problem.Region::equation));
  }

  static Stream<Coefficient> of(Problem problem) {
    return Stream.concat(
        equations(problem)
            .flatMap(
                equation ->
                    Stream.of(Equation.Term.values()).flatMap(term -> equation.get(term).stream())),
        Stream.concat(
                problem.boundaries().stream().map(Problem.Boundary::condition),
                problem.interfaces().stream().map(Problem.Interface::condition))
            .flatMap(condition -> BoundaryCondition.of(0, "", false, condition).laws().stream())
            .flatMap(law -> Arrays.stream(law.entries())));
  }
}
