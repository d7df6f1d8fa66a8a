package org.dualcell.engine.problem;

import java.util.Locale;
import java.util.stream.Stream;
import org.dualcell.Equation;
import org.dualcell.Input;
import org.dualcell.Problem;
import org.dualcell.Quantity;

/** Lists what a problem consists of. */
public final class Contents {
  private Contents() {}

  /** The problem, its fields, and all that are upstream of those. */
  public static Stream<Problem> all(Problem problem) {
    return Stream.concat(
        Stream.of(problem),
        Stream.concat(
                problem.fields().stream().map(Problem.NamedField::problem),
                problem.upstreams().stream().map(Problem.Upstream::problem))
            .flatMap(Contents::all));
  }

  /** All that a quantity reads. */
  static Stream<Input> inputs(Quantity quantity) {
    return quantity.plain() instanceof Quantity.Integral integral
        ? integral.integrand().inputs().stream()
        : Stream.empty();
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
