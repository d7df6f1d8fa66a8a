package org.dualcell.engine.problem;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.dualcell.Coefficient;
import org.dualcell.Condition;
import org.dualcell.Equation;
import org.dualcell.Field;
import org.dualcell.Input;
import org.dualcell.InputException;
import org.dualcell.Problem;

/**
 * The flow q in which u is a concentration. With its sources s = div q, the term div(q u) less what
 * those bring is q.grad u + max(s, 0) (u - inflow), and that is what the laws have.
 *
 * @param field the place of its equation
 */
public record Carrier(String name, int field, Problem problem) {
  /**
   * That of an equation, if it names one.
   *
   * @throws InputException if the two equations do not go together
   */
  public static Optional<Carrier> of(
      List<EquationGraph.Node> nodes, EquationGraph.Node node, Consumer<String> warnings) {
    Problem own = node.problem();
    if (own.carrier().isEmpty()) {
      requireNoInflow(own);
      warnOfSources(nodes, node, warnings);
      return Optional.empty();
    }
    String name = own.carrier().get();
    int field = node.placeOf(name, "equation.carrier");
    Problem flow = nodes.get(field).problem();
    if (Contents.has(own, Equation.Term.VELOCITY)) {
      throw new InputException(
          "equation.carrier",
          "the carrier is the velocity; remove velocity, or give a further motion as drift");
    }
    if (Contents.has(flow, Equation.Term.VELOCITY) || flow.carrier().isPresent()) {
      throw new InputException(
          "equation.carrier",
          "'"
              + name
              + "' is itself carried, so its flux is not all that flows; give its motion as drift");
    }
    for (Problem.Interface inner : own.interfaces()) {
      if (inner.condition() instanceof Condition.Contact) {
        throw new InputException(
            "interface." + inner.part(),
            "a transfer does not yet combine with a carrier, which would cross it; use a thin"
                + " region of low diffusion");
      }
    }
    return Optional.of(new Carrier(name, field, flow));
  }

  private static void requireNoInflow(Problem problem) {
    Optional<String> key =
        Contents.equations(problem)
                .anyMatch(equation -> !equation.get(Equation.Term.INFLOW).isEmpty())
            ? Optional.of("equation.inflow")
            : problem.boundaries().stream()
                .filter(entry -> entry.condition() instanceof Condition.Inflow)
                .map(entry -> "boundary." + entry.part() + ".inflow")
                .findFirst();
    if (key.isPresent()) {
      throw new InputException(
          key.get(), "inflow is what a carrier brings; name the flow with carrier in the equation");
    }
  }

  /**
   * What a sink removes has the local u in either equation, so wells that only draw get no warning.
   */
  private static void warnOfSources(
      List<EquationGraph.Node> nodes, EquationGraph.Node node, Consumer<String> warnings) {
    Contents.equations(node.problem())
        .flatMap(equation -> equation.get(Equation.Term.VELOCITY).stream())
        .flatMap(function -> function.inputs().stream())
        .flatMap(
            input ->
                input instanceof Input.UpstreamFlux flux ? Stream.of(flux.name()) : Stream.empty())
        .distinct()
        .filter(
            name ->
                node.scope().containsKey(name)
                    && brings(nodes.get(node.placeOf(name, "")).problem()))
        .forEach(
            name ->
                warnings.accept(
                    "the velocity is the flux of '"
                        + name
                        + "', which has sources. What they bring then takes on the local u, so the"
                        + " mass of u is not conserved; for a concentration, give carrier = \""
                        + name
                        + "\" and inflow in place of velocity"));
  }

  private static boolean brings(Problem flow) {
    return hasSourcesInCells(flow)
        || flow.wells().stream().anyMatch(well -> well.rate() > 0 || well.course().isPresent())
        || flow.interfaces().stream()
            .map(Problem.Interface::condition)
            .anyMatch(
                condition ->
                    condition instanceof Condition.Value
                        || Contents.counts(
                            BoundaryEntry.functions(condition)
                                .getOrDefault("source", Field.constant(0))));
  }

  private static boolean hasSourcesInCells(Problem flow) {
    return Contents.has(flow, Equation.Term.SOURCE) || Contents.has(flow, Equation.Term.REACTION);
  }

  /** Whether it has sources or sinks in cells. */
  boolean feeds() {
    return hasSourcesInCells(problem);
  }

  /** The components of q. */
  List<Coefficient> velocity(int dimension) {
    return Equation.create().carriedBy(name, dimension).get(Equation.Term.VELOCITY);
  }
}
