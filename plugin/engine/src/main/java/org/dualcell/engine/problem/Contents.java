package org.dualcell.engine.problem;

import java.util.Locale;
import java.util.stream.Stream;
import org.dualcell.Equation;
import org.dualcell.Input;
import org.dualcell.Problem;

/** Lists what a problem consists of. */
public final class Contents {
  private Contents() {}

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

  /** All that its functions read. */
  static Stream<Input> inputs(Problem problem) {
    return Stream.concat(
            equations(problem)
                .flatMap(
                    equation ->
                        Stream.of(Equation.Term.values())
                            .flatMap(term -> equation.get(term).stream())),
            Stream.concat(
                    problem.boundaries().stream().map(Problem.Boundary::condition),
                    problem.interfaces().stream().map(Problem.Interface::condition))
                .flatMap(condition -> BoundaryEntry.functions(condition).values().stream()))
        .flatMap(function -> function.inputs().stream());
  }

  /** The dotted key of a region's table. */
  static String subject(Problem.Region region) {
    return (region.simplified() ? "simplified.region." : "region.") + region.part();
  }

  /** The key of a term. */
  static String key(Equation.Term term) {
    return term.name().toLowerCase(Locale.ROOT);
  }
}
