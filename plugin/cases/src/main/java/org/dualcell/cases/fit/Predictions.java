package org.dualcell.cases.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.dualcell.Estimate;
import org.dualcell.Goal;
import org.dualcell.Integrand;
import org.dualcell.Quantity;
import org.dualcell.Result;
import org.dualcell.Run;
import org.dualcell.Study;
import org.dualcell.Tolerance;

/** A study's goals at the fitted parameters, with what those leave unknown of them. */
final class Predictions {

  /** That of a goal which has none. */
  private static final Tolerance USUAL = Tolerance.relative(1e-3);

  /** The share of a goal's tolerance for its own error; the rest is for the parameters'. */
  private static final double OWN = 0.5;

  final Result result;
  final List<FitResult.Prediction> goals = new ArrayList<>();

  /** Of each entry that has a tolerance and misses it. */
  private final List<Miss> misses = new ArrayList<>();

  /** The room is what the parameters may add. */
  private record Miss(String goal, double[] gradient, double room) {}

  /**
   * Solves, from the mesh of a run.
   *
   * @param uncertainties those of the parameters
   * @param judge may stop the fit for how a run has ended
   */
  Predictions(
      Inversion inversion,
      double[] values,
      Run mesh,
      Knowledge knowledge,
      double[] uncertainties,
      UnaryOperator<Result> judge) {
    Study study = inversion.survey(values).study;
    Run run = mesh.continued(asked(study));
    result = judge.apply(run.complete());
    if (study.targets().isEmpty()) {
      return;
    }
    UnaryOperator<double[]> entries = own -> measure(run, asked(inversion.survey(own).study));
    double[][] columns = inversion.differentiate(values, entries.apply(values), entries);
    int next = 0;
    for (Estimate estimate : result.last().orElseThrow().level().goals()) {
      Study.Target target = study.targets().get(goals.size());
      List<FitResult.Figure> figures = new ArrayList<>();
      for (FitResult.Figure entry : entries(estimate)) {
        double[] gradient = MatrixUtils.createRealMatrix(columns).getColumn(next++);
        double uncertainty =
            entry.uncertainty()
                + IntStream.range(0, gradient.length)
                    .filter(k -> gradient[k] != 0)
                    .mapToDouble(k -> Math.abs(gradient[k]) * uncertainties[k])
                    .sum();
        figures.add(
            new FitResult.Figure(entry.value(), knowledge.deviation(gradient), uncertainty));
        if (stated(target) && uncertainty > estimate.tolerance() / OWN) {
          misses.add(new Miss(target.name(), gradient, estimate.tolerance() / OWN * (1 - OWN)));
        }
      }
      goals.add(new FitResult.Prediction(estimate, figures));
    }
  }

  /** The entries of all goals in a row, on the mesh of a run. Probes count as their sum. */
  private static double[] measure(Run mesh, Study study) {
    Study summed = study.withoutGoals();
    for (Study.Target target : study.targets()) {
      Goal goal =
          target.goal() instanceof Quantity one ? Goal.of(own -> own[0], one) : target.goal();
      summed = summed.goal(target.name(), goal, target.tolerance());
    }
    return mesh.continued(summed).measure().stream().flatMapToDouble(Arrays::stream).toArray();
  }

  private static boolean stated(Study.Target target) {
    return target.tolerance().at(1) > Double.MIN_NORMAL;
  }

  /** A study without goals still has a solution to show. */
  private static Study asked(Study study) {
    Study asked = study.withoutGoals();
    for (Study.Target target : study.targets()) {
      Tolerance own = target.tolerance();
      asked =
          asked.goal(
              target.name(),
              target.goal(),
              stated(target) ? new Tolerance(OWN * own.absolute(), OWN * own.relative()) : USUAL);
    }
    return study.targets().isEmpty()
        ? asked.goal("goal", Goal.integral(Integrand.solution()), Tolerance.NONE)
        : asked;
  }

  /** Those of an estimate, with no deviation. */
  private static List<FitResult.Figure> entries(Estimate goal) {
    List<FitResult.Figure> several =
        Stream.concat(
                goal.profile().stream()
                    .map(own -> new FitResult.Figure(own.corrected(), 0, own.uncertainty())),
                goal.course().stream()
                    .flatMap(course -> course.series().stream())
                    .map(own -> new FitResult.Figure(own.corrected(), 0, own.uncertainty())))
            .toList();
    return several.isEmpty()
        ? List.of(new FitResult.Figure(goal.corrected(), 0, goal.uncertainty()))
        : several;
  }

  /** Lowers what each parameter's uncertainty may be to what the goals need; says if any does. */
  boolean tighten(double[] bearable, double[] uncertainties) {
    for (Miss miss : misses) {
      double[] sizes = Arrays.stream(miss.gradient).map(Math::abs).toArray();
      double factor = miss.room / Linearisation.dot(sizes, uncertainties);
      Arrays.setAll(
          bearable,
          k ->
              Math.min(
                  bearable[k],
                  Math.max(factor * uncertainties[k], miss.room / sizes[k] / sizes.length) / 2));
    }
    return !misses.isEmpty() && result.status() == Result.Status.CONVERGED;
  }

  /** Why a goal has no answer within its tolerance, if one has none. */
  Optional<String> shortfall() {
    return result.status() == Result.Status.LIMIT
        ? Optional.of(result.message())
        : misses.stream()
            .findFirst()
            .map(
                miss ->
                    "the parameters' uncertainties keep '"
                        + miss.goal
                        + "' from its tolerance; give them tighter ones, or loosen that");
  }
}
