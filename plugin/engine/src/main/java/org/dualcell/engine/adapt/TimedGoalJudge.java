package org.dualcell.engine.adapt;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.dualcell.Course;
import org.dualcell.Estimate;
import org.dualcell.Setting;
import org.dualcell.Study;
import org.dualcell.TargetValue;
import org.dualcell.Timing;
import org.dualcell.Tolerance;
import org.dualcell.engine.estimate.LocalisedError;
import org.dualcell.engine.fem.Places;
import org.dualcell.engine.fem.Space;
import org.dualcell.engine.problem.EquationGraph;
import org.dualcell.engine.time.TimedError;
import org.dualcell.engine.time.Timeline;

/** Judges the entries of one goal in time from level to level. */
final class TimedGoalJudge {
  /**
   * The nearest approach to a value that is never reached is found to this share of its distance.
   */
  private static final double APPROACH = 0.02;

  private final Study.Target target;
  private final TargetValue aim;
  private final Timing timing;
  private SeriesJudge entries;

  /** The timing of a value that the last level has not reached. */
  private Optional<Timing> missed = Optional.empty();

  /** An entry with its estimate. */
  record Judged(TimedError error, Estimate estimate) {}

  /**
   * A goal on one level.
   *
   * @param worst the entries that are furthest from their tolerance, the worst first
   * @param last the goal's own
   */
  record Verdict(Estimate estimate, List<Judged> worst, TimedError last) {}

  TimedGoalJudge(Study.Target target, Study study) {
    this.target = target;
    aim = study.get(Setting.TARGET);
    timing = Timing.of(target, study.get(Setting.TIME).orElseThrow());
    entries = new SeriesJudge(target, aim);
  }

  Verdict judge(
      int level,
      List<TimedError> errors,
      Optional<Timing> nowMissed,
      Reliability.Occasion occasion,
      EquationGraph graph,
      Space space) {
    if (!nowMissed.equals(missed)) {
      missed = nowMissed;
      entries = new SeriesJudge(target, missed.isEmpty() ? aim : TargetValue.CORRECTED);
    }
    List<LocalisedError> totals =
        errors.stream().map(error -> error.localised(graph, space, false)).toList();
    List<Estimate> estimates = entries.judge(level, totals, occasion, graph, tolerance(totals));
    List<Judged> all =
        IntStream.range(0, errors.size())
            .mapToObj(k -> new Judged(errors.get(k), estimates.get(k)))
            .toList();
    Judged last = all.get(all.size() - 1);
    List<Judged> worst =
        all.stream()
            .sorted(Comparator.comparing(Judged::estimate, SeriesJudge.WORST_FIRST))
            .limit(Timeline.FEW_ENTRIES)
            .toList();
    if (missed.isPresent()) {
      List<Double> window = missed.get().times();
      double time = last.error.time;
      Estimate none =
          new Estimate(
              target.name(),
              time,
              0,
              0,
              0,
              window.get(1) - window.get(0),
              false,
              target.tolerance().at(time),
              0,
              0,
              aim,
              Map.of());
      return new Verdict(
          none.with(new Course(0, OptionalDouble.empty(), List.of(), Optional.of(entry(last)))),
          worst,
          last.error);
    }
    boolean extreme = timing.kind() == Timing.Kind.MAX || timing.kind() == Timing.Kind.MIN;
    return new Verdict(
        entries
            .whole(estimates)
            .with(
                new Course(
                    last.error.temporal,
                    extreme ? OptionalDouble.of(last.error.time) : OptionalDouble.empty(),
                    timing.kind() == Timing.Kind.SERIES
                        ? all.stream().map(TimedGoalJudge::entry).toList()
                        : List.of(),
                    Optional.empty())),
        worst,
        last.error);
  }

  private Tolerance tolerance(List<LocalisedError> totals) {
    if (missed.isEmpty() || target.tolerance().equals(Tolerance.NONE)) {
      return entries.tolerance(totals);
    }
    double nearest = totals.get(0).value() + totals.get(0).error();
    return Tolerance.absolute(
        Math.max(Double.MIN_NORMAL, APPROACH * Math.abs(nearest - missed.get().level())));
  }

  private static Course.Entry entry(Judged judged) {
    Estimate own = judged.estimate;
    return new Course.Entry(
        judged.error.time, own.value(), own.corrected(), own.uncertainty(), own.converged());
  }

  /** That its value is never reached, if so. */
  Optional<String> unanswered(Estimate estimate) {
    return missed.flatMap(
        asked ->
            estimate.course().flatMap(Course::nearest).map(nearest -> message(asked, nearest)));
  }

  private String message(Timing asked, Course.Entry nearest) {
    boolean clear = Math.abs(nearest.corrected() - asked.level()) > nearest.uncertainty();
    return String.format(
        Locale.ROOT,
        "%s'%s' %s %s between t = %s and %s. Its nearest approach is %.6g +/- %.1e, at t = %s; %s",
        asked.equals(timing) ? "" : "a goal in the formula of ",
        target.name(),
        clear ? "does not reach" : "may or may not reach",
        Places.brief(asked.level()),
        Places.brief(asked.times().get(0)),
        Places.brief(asked.times().get(1)),
        nearest.corrected(),
        nearest.uncertainty(),
        Places.brief(nearest.time(), 6),
        clear
            ? "follow a longer period, or ask for another value"
            : "give a tolerance, or ask for a value that it passes");
  }
}
