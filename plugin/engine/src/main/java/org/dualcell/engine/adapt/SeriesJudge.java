package org.dualcell.engine.adapt;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.dualcell.Estimate;
import org.dualcell.Profile;
import org.dualcell.Quantity;
import org.dualcell.Study;
import org.dualcell.TargetValue;
import org.dualcell.Tolerance;
import org.dualcell.engine.estimate.LocalisedError;
import org.dualcell.engine.goal.Comb;
import org.dualcell.engine.problem.EquationGraph;

/**
 * Judges the entries of one goal from level to level: its one, or those of a series or a profile.
 */
final class SeriesJudge {

  /** Those that are furthest from their tolerance come first. */
  static final Comparator<Estimate> WORST_FIRST =
      Comparator.comparing(Estimate::converged).thenComparingDouble(own -> -own.answerBound());

  private final Study.Target target;
  private final TargetValue aim;
  private final List<Reliability> entries = new ArrayList<>();

  SeriesJudge(Study.Target target, TargetValue aim) {
    this.target = target;
    this.aim = aim;
  }

  /** The estimate of each entry, for a tolerance. */
  List<Estimate> judge(
      int level,
      List<LocalisedError> errors,
      Reliability.Occasion occasion,
      EquationGraph graph,
      Tolerance asked) {
    while (entries.size() < errors.size()) {
      entries.add(new Reliability(target.name(), aim));
    }
    return IntStream.range(0, errors.size())
        .mapToObj(k -> entries.get(k).judge(level, errors.get(k), occasion, graph.nodes, asked))
        .toList();
  }

  /** That of each entry: a relative one refers to the greatest, once that can be told from 0. */
  Tolerance tolerance(List<LocalisedError> errors) {
    double greatest =
        errors.stream()
            .mapToDouble(own -> Math.abs(own.value() + own.error()) - own.uncertainty().total())
            .reduce(0, Math::max);
    return errors.size() == 1 || target.tolerance().at(greatest) == 0
        ? target.tolerance()
        : Tolerance.absolute(Math.max(Double.MIN_NORMAL, target.tolerance().at(greatest)));
  }

  /** The goal's own estimate, which is the last entry's. */
  Estimate whole(List<Estimate> all) {
    Estimate last = all.get(all.size() - 1);
    return Comb.profileOf(target)
        .map(
            profile ->
                last.along(
                    IntStream.range(0, all.size())
                        .mapToObj(k -> entry(profile, k, all.get(k)))
                        .toList()))
        .orElse(last);
  }

  private static Profile.Entry entry(Profile profile, int index, Estimate own) {
    return new Profile.Entry(
        index < profile.before().size()
            ? profile.before().get(index)
            : ((Quantity.Point) profile.last().plain()).at(),
        own.value(),
        own.corrected(),
        own.uncertainty(),
        own.converged());
  }
}
