package org.dualcell.engine.adapt;

import java.util.List;
import org.dualcell.Equation;
import org.dualcell.Estimator;
import org.dualcell.InputException;
import org.dualcell.Problem;
import org.dualcell.Setting;
import org.dualcell.Study;
import org.dualcell.TargetValue;
import org.dualcell.engine.fem.Basis;
import org.dualcell.engine.goal.Comb;
import org.dualcell.engine.problem.Contents;
import org.dualcell.engine.problem.EquationGraph;

/** Refuses a study whose settings are out of range, or do not go together. */
final class StudyChecks {
  private StudyChecks() {}

  static void check(Study study) {
    for (Setting<Integer> limit :
        List.of(Setting.THREADS, Setting.MAX_LEVELS, Setting.MAX_VERTICES)) {
      if (study.get(limit) < 1) {
        throw new InputException(
            limit.toString(), limit + " is " + study.get(limit) + "; it must be at least 1");
      }
    }
    if (study.targets().isEmpty()) {
      throw new InputException("goal", "the study has no goal; add one, such as the integral of u");
    }
    Problem problem = study.problem();
    boolean drifting =
        Contents.equations(problem)
            .anyMatch(equation -> !equation.get(Equation.Term.DRIFT).isEmpty());
    if (study.get(Setting.DETAILS) && (drifting || study.get(Setting.AXIS).isPresent())) {
      throw new InputException(
          Setting.DETAILS.toString(),
          "the paper's four terms are not defined with "
              + (drifting ? "a drift" : "geometry.axis")
              + "; leave out estimator.details");
    }
    if (study.mesh().dimension() == 1
        && (study.get(Setting.DETAILS) || study.get(Setting.ESTIMATOR) != Estimator.QUADRATIC)) {
      throw new InputException(
          "estimator",
          "a line does not combine with estimator.details or the recovery methods; leave those"
              + " out");
    }
    if (!problem.upstreams().isEmpty()
        && (study.get(Setting.DETAILS) || study.get(Setting.ESTIMATOR) != Estimator.QUADRATIC)) {
      throw new InputException(
          "estimator",
          "upstream equations do not combine with estimator.details or the recovery methods; leave"
              + " those out");
    }
    if (problem.simplified().isPresent()
        && study.get(Setting.TARGET) == TargetValue.VALUE
        && study.targets().stream().anyMatch(target -> Comb.profileOf(target).isPresent())) {
      throw new InputException(
          "simplified",
          "a simplified model does not yet combine with a profile of the finite volume value;"
              + " choose adapt.target = \"corrected\", or leave the model out");
    }
    if (!Double.isFinite(problem.mean().orElse(0))) {
      throw new InputException("equation.mean", "the mean is not finite; give a number");
    }
    int degree = study.get(Setting.DEGREE);
    if (degree != 0 && (degree < 2 || degree > Basis.HIGHEST)) {
      throw new InputException(
          Setting.DEGREE.toString(),
          Setting.DEGREE + " is " + degree + "; give 2 to " + Basis.HIGHEST + ", or leave it out");
    }
    if (study.get(Setting.ESTIMATOR) != Estimator.QUADRATIC
        && (degree > 2 || study.get(Setting.TARGET) == TargetValue.CORRECTED)) {
      throw new InputException(
          Setting.ESTIMATOR.toString(),
          "the recovery methods do not combine with adapt.target = \"corrected\" or an"
              + " estimator.degree above 2; leave out estimator.method, or choose target ="
              + " \"value\"");
    }
  }

  /** Refuses what several fields do not yet combine with. */
  static void check(Study study, EquationGraph graph) {
    TimeChecks.check(study, graph);
    if (graph.single()) {
      return;
    }
    if (study.get(Setting.DETAILS) || study.get(Setting.ESTIMATOR) != Estimator.QUADRATIC) {
      throw new InputException(
          "estimator",
          "several fields do not combine with estimator.details or the recovery methods; leave"
              + " those out");
    }
    if (graph.nodes.stream()
        .anyMatch(node -> !node.upstream() && node.problem().simplified().isPresent())) {
      throw new InputException(
          "simplified", "several fields do not combine with a simplified model; leave it out");
    }
  }
}
