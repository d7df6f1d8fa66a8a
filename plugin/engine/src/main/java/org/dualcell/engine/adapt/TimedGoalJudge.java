package org.dualcell.engine.adapt;

import java.util.Comparator;
import java.util.HashMap;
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
  private final Map<Integer, Reliability> entries = new HashMap<>();
  private boolean reached = true;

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
  }

  /** A relative tolerance of a series refers to its greatest entry. */
  Verdict judge(
      int level,
      List<TimedError> errors,
      boolean nowReached,
      Reliability.Occasion occasion,
      EquationGraph graph,
      Space space) {
    if (nowReached != reached) {
      entries.clear();
      reached = nowReached;
    }
    List<LocalisedError> totals =
        errors.stream().map(error -> error.localised(graph, space, false)).toList();
    Tolerance asked = tolerance(totals);
    List<Judged> all =
        IntStream.range(0, errors.size())
            .mapToObj(
                k ->
                    new Judged(
                        errors.get(k),
                        entries
                            .computeIfAbsent(
                                k,
                                unused ->
                                    new Reliability(target, reached ? aim : TargetValue.CORRECTED))
                            .judge(level, totals.get(k), occasion, graph.nodes, asked)))
            .toList();
    Judged last = all.get(all.size() - 1);
    List<Judged> worst =
        all.stream()
            .sorted(
                Comparator.comparing((Judged own) -> own.estimate.converged())
                    .thenComparingDouble(own -> -own.estimate.answerBound()))
            .limit(Timeline.FEW_ENTRIES)
            .toList();
    if (!reached) {
      double time = last.error.time;
      Estimate none =
          new Estimate(
              target.name(),
              time,
              0,
              0,
              0,
              timing.times().get(1) - timing.times().get(0),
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
        last.estimate.with(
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
    if (target.tolerance().equals(Tolerance.NONE) || (reached && totals.size() == 1)) {
      return target.tolerance();
    }
    return Tolerance.absolute(
        Math.max(
            Double.MIN_NORMAL,
            reached
                ? target
                    .tolerance()
                    .at(
                        totals.stream()
                            .mapToDouble(
                                own ->
                                    Math.abs(own.value() + own.error()) - own.uncertainty().total())
                            .reduce(0, Math::max))
                : APPROACH
                    * Math.abs(totals.get(0).value() + totals.get(0).error() - timing.level())));
  }

  private static Course.Entry entry(Judged judged) {
    Estimate own = judged.estimate;
    return new Course.Entry(
        judged.error.time, own.value(), own.corrected(), own.uncertainty(), own.converged());
  }

  /** That its value is never reached, if so. */
  Optional<String> unanswered(Estimate estimate) {
    return estimate
        .course()
        .flatMap(Course::nearest)
        .map(
            nearest ->
                String.format(
                    Locale.ROOT,
                    "'%s' %s %s between t = %s and %s. Its nearest approach is %.6g +/- %.1e, at t"
                        + " = %s; %s",
                    target.name(),
                    missed(nearest) ? "does not reach" : "may or may not reach",
                    Places.brief(timing.level()),
                    Places.brief(timing.times().get(0)),
                    Places.brief(timing.times().get(1)),
                    nearest.corrected(),
                    nearest.uncertainty(),
                    Places.brief(nearest.time(), 6),
                    missed(nearest)
                        ? "follow a longer period, or ask for another value"
                        : "give a tolerance, or ask for a value that it passes"));
  }

  private boolean missed(Course.Entry nearest) {
    return Math.abs(nearest.corrected() - timing.level()) > nearest.uncertainty();
  }
}
