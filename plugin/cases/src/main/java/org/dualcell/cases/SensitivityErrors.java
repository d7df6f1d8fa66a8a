package org.dualcell.cases;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.dualcell.Estimate;
import org.dualcell.Estimator;
import org.dualcell.InputException;
import org.dualcell.Level;
import org.dualcell.Proof;
import org.dualcell.Result;
import org.dualcell.Run;
import org.dualcell.Setting;
import org.dualcell.SolverException;
import org.dualcell.Study;
import org.dualcell.TargetValue;
import org.dualcell.Tolerance;

/**
 * Bounds the errors of sensitivities, and refines for them.
 *
 * <p>A sensitivity's error is the slope of the goal's error, which on one mesh is smooth in the
 * parameter. So the bounds at the two ends of a wide step, over its length, bound it. One further
 * estimate, with all parameters stepped at once, serves them all: bounds add residuals without
 * their signs, and so show whatever any step leaves unresolved.
 */
final class SensitivityErrors {

  /**
   * The steps are between once and twice this share, and all differ, so that no two undo each
   * other.
   */
  private static final double WIDE = 0.2;

  private static final double GOLDEN = (Math.sqrt(5) - 1) / 2;

  /** Steps for which the case has no solution are reversed and halved, so often. */
  private static final int RETREATS = 8;

  /**
   * A relative tolerance refers at least to this share of the effect of a goal's strongest
   * parameter.
   */
  private static final double FAINT = 1e-3;

  /**
   * Where the finite volume value has made a mesh so many times finer than the first, and than a
   * small one, higher degrees reach its corrected values for less than one more estimate costs.
   */
  private static final int FINER = 16;

  private static final int SMALL = 1000;

  private static final int MOST_ROUNDS = 4;

  private final CaseFile input;
  private final Study study;

  /** The stepped case, with each goal's uncertainty there. */
  private record Probe(Study study, Map<String, Double> steps, List<Estimate> goals) {}

  SensitivityErrors(CaseFile input, Study study) {
    this.input = input;
    this.study = study.with(Setting.LISTENER, snapshot -> {}).with(Setting.PROOF, Proof.OFF);
  }

  /** Those of a run's last level, or of finer ones if their tolerance needs that. */
  Sensitivities refined(Run first, Level last) {
    int vertices = first.mesh().vertexCount();
    if (study.get(Setting.TARGET) == TargetValue.VALUE
        && vertices > FINER * Math.max(SMALL, study.mesh().vertexCount())) {
      double[] reached = last.goals().stream().mapToDouble(own -> 3 * own.uncertainty()).toArray();
      Run coarse = asking(study, reached).with(Setting.MAX_VERTICES, vertices / FINER).start();
      Result result = coarse.complete();
      if (result.status() == Result.Status.CONVERGED) {
        return from(coarse, result.last().orElseThrow().level());
      }
    }
    return from(first, last);
  }

  private Sensitivities from(Run first, Level last) {
    Run run = first;
    Level level = last;
    for (int round = 1; ; round++) {
      Sensitivities plain = new Differences(input, run, level).take();
      Optional<Probe> probe =
          plain.parameters().isEmpty() ? Optional.empty() : probe(plain, run, level);
      if (probe.isEmpty()) {
        return bounded(
            plain,
            List.of(),
            Optional.of("the case has no solution near its parameters")
                .filter(
                    cause ->
                        !plain.parameters().isEmpty()
                            && !input.sensitivityTolerance().equals(Tolerance.NONE)));
      }
      List<Map<String, Double>> uncertainties = new ArrayList<>();
      double[] allowed = new double[level.goals().size()];
      boolean met = true;
      for (int goal = 0; goal < allowed.length; goal++) {
        double ends =
            level.goals().get(goal).uncertainty() + probe.get().goals.get(goal).uncertainty();
        Map<String, Double> own = new LinkedHashMap<>();
        probe.get().steps.forEach((name, step) -> own.put(name, ends / Math.abs(step)));
        plain
            .uncertainties()
            .get(goal)
            .forEach((name, rounding) -> own.merge(name, rounding, Double::sum));
        uncertainties.add(own);
        allowed[goal] = allowed(plain.derivatives().get(goal), probe.get().steps);
        met &= allowed[goal] == 0 || (ends <= allowed[goal] && level.goals().get(goal).reliable());
      }
      if (met || round == MOST_ROUNDS) {
        return bounded(
            plain,
            uncertainties,
            met ? Optional.empty() : Optional.of("refining has not helped; loosen it"));
      }
      // The finite volume value may have left a mesh that is far too fine for a higher degree.
      Study stepped = asking(probe.get().study, allowed);
      Run there =
          level.goals().get(0).target() == TargetValue.VALUE
              ? stepped.start()
              : run.continued(stepped);
      there.complete();
      Run here = there.continued(asking(study, allowed));
      Result result = here.complete();
      if (result.status() != Result.Status.CONVERGED) {
        return bounded(plain, uncertainties, Optional.of(result.message()));
      }
      run = here;
      level = result.last().orElseThrow().level();
    }
  }

  private static Sensitivities bounded(
      Sensitivities plain, List<Map<String, Double>> uncertainties, Optional<String> cause) {
    return new Sensitivities(
        plain.parameters(),
        plain.derivatives(),
        plain.omissions(),
        uncertainties,
        cause.map(own -> "the sensitivities miss their tolerance: " + own));
  }

  /** What the bounds at both ends may add up to; 0 if there is no tolerance. */
  private double allowed(Map<String, Double> derivatives, Map<String, Double> steps) {
    Tolerance tolerance = input.sensitivityTolerance();
    ToDoubleFunction<Map.Entry<String, Double>> effect =
        step -> Math.abs(derivatives.getOrDefault(step.getKey(), 0.0) * step.getValue());
    double faint = FAINT * steps.entrySet().stream().mapToDouble(effect).max().orElse(0);
    return steps.entrySet().stream()
        .mapToDouble(
            step ->
                Math.max(
                    tolerance.absolute() * Math.abs(step.getValue()),
                    tolerance.relative() * Math.max(faint, effect.applyAsDouble(step))))
        .min()
        .orElse(0);
  }

  /** A study for the corrected values, each within less than half of what is allowed. */
  private Study asking(Study own, double[] allowed) {
    Study asked =
        own.withoutGoals()
            .with(Setting.TARGET, TargetValue.CORRECTED)
            .with(Setting.ESTIMATOR, Estimator.QUADRATIC);
    for (Study.Target target : own.targets()) {
      asked =
          asked.goal(
              target.name(),
              target.goal(),
              Tolerance.absolute(allowed[asked.targets().size()] / 3));
    }
    return asked;
  }

  private Optional<Probe> probe(Sensitivities plain, Run run, Level level) {
    for (int retreat = 0; retreat < RETREATS; retreat++) {
      Map<String, Double> steps = new LinkedHashMap<>();
      Map<String, Double> values = new LinkedHashMap<>();
      double factor = WIDE * Math.pow(-0.5, retreat);
      plain
          .parameters()
          .forEach(
              (name, value) -> {
                double step =
                    factor
                        * (1 + steps.size() * GOLDEN % 1)
                        * (value == 0 ? unit(plain, level, name) : value);
                steps.put(name, step);
                values.put(name, value + step);
              });
      try {
        Study stepped =
            input
                .with(values)
                .study()
                .with(Setting.PROOF, Proof.OFF)
                .with(Setting.THREADS, study.get(Setting.THREADS))
                .with(Setting.CANCELLED, study.get(Setting.CANCELLED));
        Run there = run.continued(stepped.with(Setting.TARGET, level.goals().get(0).target()));
        return Optional.of(
            new Probe(stepped, steps, there.estimate(there.solve()).level().goals()));
      } catch (InputException | SolverException failure) {
        // The next step is shorter.
      }
    }
    return Optional.empty();
  }

  /** For a parameter that is 0, the change that would double a goal. */
  private static double unit(Sensitivities plain, Level level, String name) {
    return IntStream.range(0, level.goals().size())
        .mapToDouble(
            goal ->
                Math.abs(
                    level.goals().get(goal).corrected()
                        / plain.derivatives().get(goal).getOrDefault(name, 0.0)))
        .filter(own -> own > 0 && Double.isFinite(own))
        .min()
        .orElse(1);
  }
}
