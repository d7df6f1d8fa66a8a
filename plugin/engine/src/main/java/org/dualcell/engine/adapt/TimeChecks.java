package org.dualcell.engine.adapt;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.dualcell.Equation;
import org.dualcell.Estimator;
import org.dualcell.Input;
import org.dualcell.InputException;
import org.dualcell.Period;
import org.dualcell.Problem;
import org.dualcell.Proof;
import org.dualcell.Setting;
import org.dualcell.Start;
import org.dualcell.Study;
import org.dualcell.TimedGoal;
import org.dualcell.engine.goal.Sites;
import org.dualcell.engine.law.BoundaryCondition;
import org.dualcell.engine.problem.Contents;
import org.dualcell.engine.problem.DataChecks;
import org.dualcell.engine.problem.EquationGraph;
import org.dualcell.engine.problem.Model;
import org.dualcell.engine.time.GoalParts;

/**
 * Refuses a study whose terms in time are missing, have no period, or do not yet go with its other
 * parts.
 */
final class TimeChecks {
  private TimeChecks() {}

  static void check(Study study, EquationGraph graph) {
    Optional<Period> period = study.get(Setting.TIME);
    if (period.isEmpty()) {
      requireSteady(study, graph);
      return;
    }
    GoalParts parts = new GoalParts(study.targets());
    parts.times(period.get());
    for (Study.Target part : parts.all) {
      refuse(
          timedProbes(part),
          "goal." + part.name(),
          "probes within a goal that has a time too",
          "give the times to the probes alone, and join them by Goal.of");
    }
    refuse(
        study.problem().simplified().isPresent(),
        "simplified",
        "a simplified model",
        "leave it out");
    refuse(
        study.get(Setting.DETAILS) || study.get(Setting.ESTIMATOR) != Estimator.QUADRATIC,
        "estimator",
        "estimator.details or the recovery methods",
        "leave those out");
    refuse(
        study.get(Setting.PROOF) == Proof.REQUIRED,
        Setting.PROOF.toString(),
        "a proved error bar",
        "choose proof = \"auto\" for an estimated one");
    List<Problem> storing =
        graph.nodes.stream()
            .filter(node -> !node.upstream())
            .map(EquationGraph.Node::problem)
            .filter(Contents::stores)
            .toList();
    if (storing.isEmpty()) {
      throw new InputException(
          graph.nodes.get(graph.main).subject().isEmpty() ? "equation.storage" : "time",
          "nothing is stored, so u would follow its data at once; give the equation a storage, such"
              + " as 1 or \"rho * c\", or a content");
    }
    boolean periodic = storing.stream().anyMatch(problem -> problem.start() == Start.PERIODIC);
    for (EquationGraph.Group group : graph.groups) {
      group.forEach(
          member -> {
            EquationGraph.Node node = graph.nodes.get(group.from() + member);
            refuse(
                node.problem().mean().isPresent() && (!node.upstream() || group.size() > 1),
                "equation.mean",
                "a given mean of this field",
                "set a value or a transfer on some part");
            if (!node.upstream() && Contents.stores(node.problem())) {
              checkStart(graph, node, periodic);
            }
          });
    }
  }

  private static void requireSteady(Study study, EquationGraph graph) {
    String remedy = "; add a table [time] with an end, or remove this for the steady state";
    graph.forEach(
        place -> {
          Problem problem = graph.nodes.get(place).problem();
          for (Equation.Term term :
              List.of(Equation.Term.STORAGE, Equation.Term.CONTENT, Equation.Term.INITIAL)) {
            if (!graph.nodes.get(place).upstream()
                && (Contents.has(problem, term)
                    || (term == Equation.Term.INITIAL && problem.start() != Start.GIVEN))) {
              throw new InputException(
                  "equation." + Contents.key(term),
                  "the "
                      + Contents.key(term)
                      + (term == Equation.Term.INITIAL ? " value" : "")
                      + " has no effect on a steady problem"
                      + remedy);
            }
          }
        });
    GoalParts parts = new GoalParts(study.targets());
    for (Study.Target target : Stream.concat(parts.all.stream(), parts.sums.stream()).toList()) {
      if (target.goal() instanceof TimedGoal || timedProbes(target)) {
        throw new InputException(
            "goal." + target.name(), "the goal is one in time, but the problem is steady" + remedy);
      }
    }
  }

  private static boolean timedProbes(Study.Target target) {
    return target.goal().quantities().stream()
        .flatMap(quantity -> Sites.probesOf(quantity).stream())
        .flatMap(all -> all.probes().stream())
        .anyMatch(probe -> probe.time().isPresent());
  }

  private static void checkStart(EquationGraph graph, EquationGraph.Node node, boolean periodic) {
    Problem problem = node.problem();
    if (periodic && problem.start() != Start.PERIODIC) {
      throw new InputException(
          "equation.initial",
          "another field is periodic, so all that store must be; give initial = \"periodic\"");
    }
    if (problem.start() != Start.GIVEN
        && Contents.equations(problem)
            .anyMatch(equation -> !equation.get(Equation.Term.INITIAL).isEmpty())) {
      throw new InputException(
          "equation.initial",
          "a steady or periodic start leaves no room for a region's initial value; remove one of"
              + " them");
    }
    refuse(
        inputs(problem, Equation.Term.STORAGE).anyMatch(TimeChecks::ofSolution),
        "equation.storage",
        "a storage that reads a field or a gradient",
        "give the content, which may read the study's fields");
    refuse(
        inputs(problem, Equation.Term.CONTENT)
            .anyMatch(
                input ->
                    ofSolution(input)
                        && !(input instanceof Input.Upstream value
                            && value.axis() < 0
                            && !graph
                                .nodes
                                .get(node.scope().getOrDefault(value.name(), graph.main))
                                .upstream())),
        "equation.content",
        "a content that reads a gradient, a flux or an upstream case",
        "state that case as a field without storage");
    refuse(
        inputs(problem, Equation.Term.INITIAL).anyMatch(TimeChecks::ofSolution),
        "equation.initial",
        "an initial value that reads a field",
        "give \"steady\", or that field's result as [data]");
  }

  private static Stream<Input> inputs(Problem problem, Equation.Term term) {
    return Contents.equations(problem)
        .flatMap(equation -> equation.get(term).stream())
        .flatMap(function -> function.inputs().stream());
  }

  private static boolean ofSolution(Input input) {
    return input instanceof Input.Upstream
        || input instanceof Input.UpstreamFlux
        || input instanceof Input.Gradient;
  }

  /** What only the mesh shows of an equation. */
  static void check(EquationGraph.Node node, Model model, Period period) {
    for (BoundaryCondition condition : model.boundaries) {
      refuse(
          condition.fixed() && condition.value().coupled,
          condition.value().subject,
          "a fixed value that reads a field",
          "give a large transfer, with that field as the ambient value");
    }
    if (node.upstream()) {
      return;
    }
    if (node.problem().start() == Start.GIVEN
        && model.materials.stream()
            .anyMatch(
                material ->
                    !material.storage.term().vanishes()
                        && material.storage.initial().size() == 0)) {
      throw new InputException(
          "equation.initial",
          "there is a storage, but no initial value; give initial = a number or a formula,"
              + " \"steady\" or \"periodic\"");
    }
    new DataChecks(model, List.of()).checkLaws();
    new DataChecks(model.when(period.end()), List.of()).checkLaws();
  }

  private static void refuse(boolean present, String subject, String feature, String remedy) {
    if (present) {
      throw new InputException(
          subject, "time does not yet combine with " + feature + "; " + remedy);
    }
  }
}
