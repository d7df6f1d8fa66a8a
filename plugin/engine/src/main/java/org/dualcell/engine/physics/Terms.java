package org.dualcell.engine.physics;

import java.util.Arrays;
import java.util.stream.Stream;
import org.dualcell.Coefficient;
import org.dualcell.Equation;
import org.dualcell.Problem;

/** Lists the coefficients of a problem. */
final class Terms {
  private Terms() {}

  static Stream<Coefficient> of(Problem problem) {
    return Stream.concat(
        Stream.concat(
                Stream.concat(Stream.of(problem.equation()), problem.simplified().stream()),
                problem.regions().stream().map(Problem.Region::equation))
            .flatMap(
                equation ->
                    Stream.of(Equation.Term.values()).flatMap(term -> equation.get(term).stream())),
        Stream.concat(
                problem.boundaries().stream().map(Problem.Boundary::condition),
                problem.interfaces().stream().map(Problem.Interface::condition))
            .flatMap(condition -> Wall.of(0, "", false, condition).laws().stream())
            .flatMap(law -> Arrays.stream(law.entries())));
  }
}
