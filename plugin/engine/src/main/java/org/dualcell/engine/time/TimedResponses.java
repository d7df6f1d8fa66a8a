package org.dualcell.engine.time;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.InputException;
import org.dualcell.Study;
import org.dualcell.engine.estimate.Responses;
import org.dualcell.engine.law.SolvedField;
import org.dualcell.engine.linalg.Dense;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.spi.Tasks;

/**
 * The first-order changes of a level's goals under small changes of its study's data: each dual,
 * solved again, weighs the change of the residuals.
 */
final class TimedResponses {
  private final List<Twins> groups;
  private final List<Slab> steady;
  private final DualMarch duals;
  private final List<GoalReadings> goals;
  private final List<Gauge> gauges;

  /** One variant: the equations of each group, and its goals. */
  private record Posed(List<Elements> groups, List<Semidiscrete> equations, List<Gauge> gauges) {}

  TimedResponses(
      List<DualMarch.Steady> upstream,
      Twins twins,
      DualMarch duals,
      List<GoalReadings> goals,
      List<Gauge> gauges) {
    groups =
        Stream.concat(upstream.stream().map(DualMarch.Steady::twins), Stream.of(twins)).toList();
    steady = upstream.stream().map(DualMarch.Steady::slab).toList();
    this.duals = duals;
    this.goals = goals;
    this.gauges = gauges;
  }

  /** For each variant, the change of each part of the goals; NaN if its data cannot be used. */
  List<double[]> of(List<Responses.Variant> variants) {
    List<double[]> changes = variants.stream().map(variant -> new double[goals.size()]).toList();
    List<Optional<Posed>> posed =
        IntStream.range(0, variants.size())
            .mapToObj(k -> usable(changes.get(k), () -> pose(variants.get(k))))
            .toList();
    List<Reading> readings = goals.stream().map(GoalReadings::own).toList();
    duals.run(
        readings,
        (twins, index, slab, weights) -> {
          Judged own =
              judge(twins.elements, slab.improved(), gauges, index, slab, readings, weights);
          for (int k = 0; k < variants.size(); k++) {
            double[] change = changes.get(k);
            posed
                .get(k)
                .ifPresent(
                    variant ->
                        usable(
                            change,
                            () ->
                                add(
                                    variant,
                                    groups.indexOf(twins),
                                    index,
                                    slab,
                                    readings,
                                    weights,
                                    own,
                                    change)));
          }
        });
    changes.forEach(
        change ->
            Arrays.setAll(
                change,
                goal ->
                    goals.get(goal).reached()
                        ? goals.get(goal).slope() * change[goal]
                        : Double.NaN));
    return changes;
  }

  private static <T> Optional<T> usable(double[] change, Supplier<T> work) {
    try {
      return Optional.of(work.get());
    } catch (InputException refusal) {
      Arrays.fill(change, Double.NaN);
      return Optional.empty();
    }
  }

  /**
   * Each equation reads the same fields as before, but their fluxes are those of their changed
   * laws.
   */
  private Posed pose(Responses.Variant variant) {
    List<Elements> all = new ArrayList<>();
    List<SolvedField> before = new ArrayList<>();
    for (Twins twins : groups) {
      Elements like = twins.elements;
      Elements own =
          new Elements(
              like,
              like.group.map(
                  k ->
                      variant
                          .equations()
                          .get(like.group.from() + k)
                          .poseLike(like.model(k), like.model(k).environment)),
              List.copyOf(before));
      before.addAll(
          all.size() < steady.size() ? own.fields(steady.get(all.size()).end()) : List.of());
      all.add(own);
    }
    Elements last = all.get(all.size() - 1);
    List<Study.Target> parts = new GoalParts(variant.targets()).all;
    return new Posed(
        all,
        IntStream.range(0, all.size())
            .<Semidiscrete>mapToObj(
                group -> new Tabulated(all.get(group), groups.get(group).first()))
            .toList(),
        IntStream.range(0, gauges.size())
            .mapToObj(goal -> new Gauge(parts.get(goal), gauges.get(goal).timing, last))
            .toList());
  }

  /**
   * The improved solution as some equations judge it: its residuals, the values that they set, and
   * by reading what that takes from its integrals.
   */
  private record Judged(double[] residuals, double[] values, Map<Integer, Double> taken) {}

  private static Judged judge(
      Elements elements,
      SlabSystem system,
      List<Gauge> gauges,
      int index,
      Slab slab,
      List<Reading> readings,
      Map<Integer, DualMarch.Weights> weights) {
    List<State> states = slab.states();
    List<double[]> residuals = system.residuals(states);
    Map<Integer, Double> taken = new HashMap<>();
    weights
        .keySet()
        .forEach(
            goal -> {
              double[] shares = readings.get(goal).weights.getOrDefault(index, new double[0]);
              taken.put(
                  goal,
                  IntStream.range(0, shares.length)
                      .mapToDouble(
                          stage ->
                              shares[stage] == 0
                                  ? 0
                                  : shares[stage]
                                      * gauges
                                          .get(goal)
                                          .at(states.get(stage), () -> residuals.get(stage)))
                      .sum());
            });
    return new Judged(
        Vectors.join(residuals),
        Vectors.join(
            states.stream()
                .map(
                    state -> {
                      double[] values = elements.prescribed(state);
                      return index == 0
                          ? InitialValues.projected(
                              elements, new State(state.time(), values), system.stepping().unknowns)
                          : values;
                    })
                .toList()),
        taken);
  }

  private static double[] add(
      Posed variant,
      int group,
      int index,
      Slab slab,
      List<Reading> readings,
      Map<Integer, DualMarch.Weights> weights,
      Judged own,
      double[] change) {
    SlabSystem system = slab.improved();
    Stepping like = system.stepping();
    Elements elements = variant.groups.get(group);
    Judged other =
        judge(
            elements,
            new SlabSystem(
                new Stepping(
                    variant.equations.get(group),
                    like.radau,
                    like.unknowns,
                    like.scales,
                    like.precision),
                system.before(),
                system.carried().length == 0
                    ? system.carried()
                    : elements.excessOverInitial(system.before()),
                system.end(),
                system.length()),
            variant.gauges,
            index,
            slab,
            readings,
            weights);
    Dense.subtract(other.residuals, 1, own.residuals);
    Dense.subtract(other.values, 1, own.values);
    weights.forEach(
        (goal, dual) ->
            change[goal] +=
                Vectors.dot(Tasks.SERIAL, dual.free(), other.residuals)
                    + Vectors.dot(Tasks.SERIAL, dual.reactions(), other.values)
                    + other.taken.getOrDefault(goal, 0.0)
                    - own.taken.getOrDefault(goal, 0.0));
    return change;
  }
}
