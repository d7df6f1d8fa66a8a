package org.dualcell.engine.problem;

import java.util.Locale;
import java.util.stream.Stream;
import org.dualcell.Coefficient;
import org.dualcell.Equation;
import org.dualcell.Input;
import org.dualcell.Problem;
import org.dualcell.Quantity;
import org.dualcell.engine.law.IntegrandCoefficient;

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

  /** A quantity's integrand, if it has one, as a function like those of the laws. */
  public static Stream<Coefficient> integrand(Quantity quantity) {
    return quantity.plain() instanceof Quantity.Integral integral
        ? Stream.of(new IntegrandCoefficient(integral.integrand()))
        : Stream.empty();
  }

  /** All that a quantity reads. */
  public static Stream<Input> inputs(Quantity quantity) {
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
    return functions(problem).flatMap(function -> function.inputs().stream());
  }

  /** Its functions: those of its equations, conditions and wells. */
  public static Stream<Coefficient> functions(Problem problem) {
    return Stream.of(
            equations(problem)
                .flatMap(
                    equation ->
                        Stream.of(Equation.Term.values())
                            .flatMap(term -> equation.get(term).stream())),
            Stream.concat(
                    problem.boundaries().stream().map(Problem.Boundary::condition),
                    problem.interfaces().stream().map(Problem.Interface::condition))
                .flatMap(condition -> BoundaryEntry.functions(condition).values().stream()),
            problem.wells().stream().<Coefficient>flatMap(well -> well.course().stream()))
        .flatMap(functions -> functions);
  }

  /** Whether any of its equations has a term that is not known to be 0. */
  public static boolean has(Problem problem, Equation.Term term) {
    return equations(problem)
        .flatMap(equation -> equation.get(term).stream())
        .anyMatch(Contents::counts);
  }

  static boolean counts(Coefficient function) {
    return function.dependsOnPosition()
        || function.dependsOnSolution()
        || !function.inputs().isEmpty()
        || function.at(0, 0, 0, 0) != 0;
  }

  /** Whether it has a storage or a content. */
  public static boolean stores(Problem problem) {
    return has(problem, Equation.Term.STORAGE) || has(problem, Equation.Term.CONTENT);
  }

  /** Whether u neither diffuses nor flows. */
  static boolean immobile(Problem problem) {
    return !problem.equation().get(Equation.Term.DIFFUSION).isEmpty()
        && problem.carrier().isEmpty()
        && Stream.of(Equation.Term.DIFFUSION, Equation.Term.VELOCITY, Equation.Term.DRIFT)
            .noneMatch(term -> has(problem, term));
  }

  /** The dotted key of a region's table. */
  static String subject(Problem.Region region) {
    return (region.simplified() ? "simplified.region." : "region.") + region.part();
  }

  /** The key of a term. */
  public static String key(Equation.Term term) {
    return term.name().toLowerCase(Locale.ROOT);
  }
}
