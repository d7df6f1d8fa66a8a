package org.dualcell.engine.time;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.DerivedGoal;
import org.dualcell.Goal;
import org.dualcell.InputException;
import org.dualcell.Period;
import org.dualcell.Quantity;
import org.dualcell.Study;
import org.dualcell.Timing;
import org.dualcell.engine.goal.Comb;
import org.dualcell.engine.goal.Sites;

/**
 * A study's goals, taken apart into those that have one course in time each. A function of goals
 * becomes those goals, unless it has a time of its own; and a profile gains its combs.
 */
public final class GoalParts {

  /** Each under the name of a goal that has it. */
  public final List<Study.Target> all = new ArrayList<>();

  /** Those that are probes. They have no course, and their numbers follow all others. */
  public final List<Study.Target> sums = new ArrayList<>();

  /** By goal, the numbers of its combs. */
  final List<List<Integer>> combs = new ArrayList<>();

  final List<Study.Target> targets;
  private final int[] whole;
  private final IdentityHashMap<Goal, Integer> known = new IdentityHashMap<>();

  /** Takes some goals apart. */
  public GoalParts(List<Study.Target> targets) {
    this.targets = targets;
    whole =
        targets.stream()
            .mapToInt(
                target ->
                    splits(target.goal()) || Sites.probesOf(target.goal()).isPresent()
                        ? -1
                        : add(target))
            .toArray();
    targets.forEach(target -> addPartsOf(target, target.goal()));
    targets.forEach(target -> combs.add(Comb.of(target).stream().map(this::add).toList()));
    for (int sum = 0; sum < sums.size(); sum++) {
      known.put(sums.get(sum).goal(), all.size() + sum);
    }
  }

  private static boolean splits(Goal goal) {
    return goal instanceof DerivedGoal;
  }

  private int add(Study.Target part) {
    known.putIfAbsent(part.goal(), all.size());
    all.add(part);
    return all.size() - 1;
  }

  private void addPartsOf(Study.Target target, Goal goal) {
    if (splits(goal)) {
      ((DerivedGoal) goal).goals().forEach(part -> addPartsOf(target, part));
    } else if (Sites.probesOf(goal).isPresent()) {
      sums.add(new Study.Target(target.name(), goal, target.tolerance()));
    } else if (!known.containsKey(goal)) {
      add(new Study.Target(target.name(), goal, target.tolerance()));
    }
  }

  /**
   * By part, its rising times, or the ends of its window.
   *
   * @throws InputException if any leaves the period
   */
  public List<List<Double>> times(Period period) {
    return Stream.concat(
            all.stream().map(part -> Timing.of(part, period).times()),
            sums.stream().map(sum -> times(sum, period)))
        .toList();
  }

  private static List<Double> times(Study.Target sum, Period period) {
    List<Quantity.Probe> probes = Sites.probesOf(sum.goal()).orElseThrow().probes();
    Set<Double> times = new TreeSet<>();
    for (int k = 0; k < probes.size(); k++) {
      Goal one = Goal.when(sum.goal(), Timing.at(probes.get(k).time().orElse(period.end())));
      times.addAll(
          Timing.of(new Study.Target(sum.name() + "." + k, one, sum.tolerance()), period).times());
    }
    return List.copyOf(times);
  }

  /** The part that is the whole of a goal, if one is. */
  OptionalInt whole(int goal) {
    return IntStream.of(whole[goal]).filter(part -> part >= 0).findFirst();
  }

  /** Something of a goal, from that of its parts. */
  <T> T fold(int goal, IntFunction<T> ofPart, BiFunction<DerivedGoal, List<T>, T> join) {
    return whole[goal] >= 0
        ? ofPart.apply(whole[goal])
        : fold(targets.get(goal).goal(), ofPart, join);
  }

  private <T> T fold(Goal goal, IntFunction<T> ofPart, BiFunction<DerivedGoal, List<T>, T> join) {
    return goal instanceof DerivedGoal derived
        ? join.apply(derived, derived.goals().stream().map(own -> fold(own, ofPart, join)).toList())
        : ofPart.apply(Objects.requireNonNull(known.get(goal)));
  }

  /** A goal's value, from those of the parts. */
  double value(int goal, IntFunction<Double> ofPart) {
    return fold(
        goal,
        ofPart,
        (derived, own) ->
            derived.function().applyAsDouble(own.stream().mapToDouble(value -> value).toArray()));
  }
}
