package org.dualcell.engine.time;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dualcell.Quantity;
import org.dualcell.Study;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.goal.Sites;

/** Adds up some probes as the scheme passes their times, linearly between its steps. */
final class ProbeLog {

  private final List<Quantity.Probe> probes;
  private final Sites sites;
  private final Function<State, FeFunction> field;
  private final Deque<Integer> waiting;
  private final double end;
  private double total;

  /** The function gives a field in a state. */
  ProbeLog(
      Study.Target target,
      Schemes schemes,
      double end,
      BiFunction<State, Integer, FeFunction> fields) {
    this.end = end;
    Quantity.Probes all = Sites.probesOf(target.goal()).orElseThrow();
    int own = Measure.fieldOf((Quantity) target.goal(), target, schemes.group);
    probes = all.probes();
    sites = new Sites(all, target.name(), schemes.systems.get(own).model());
    field = state -> fields.apply(state, own);
    waiting =
        IntStream.range(0, probes.size())
            .boxed()
            .sorted(Comparator.comparingDouble(this::time))
            .collect(Collectors.toCollection(ArrayDeque::new));
  }

  private double time(int probe) {
    return Math.min(end, probes.get(probe).time().orElse(end));
  }

  /** Takes a step. */
  void add(State from, State to) {
    if (waiting.isEmpty() || time(waiting.element()) > to.time()) {
      return;
    }
    double[] before = sites.atPlaces(field.apply(from), false);
    double[] after = sites.atPlaces(field.apply(to), false);
    while (!waiting.isEmpty() && time(waiting.element()) <= to.time()) {
      int probe = waiting.remove();
      int place = sites.placeOf(probe);
      double share = (time(probe) - from.time()) / (to.time() - from.time());
      total +=
          probes.get(probe).weight() * (before[place] + share * (after[place] - before[place]));
    }
  }

  double total() {
    return total;
  }
}
