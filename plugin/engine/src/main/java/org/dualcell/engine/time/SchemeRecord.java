package org.dualcell.engine.time;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.Balance;
import org.dualcell.Period;
import org.dualcell.Study;
import org.dualcell.TimedGoal;
import org.dualcell.Timing;
import org.dualcell.engine.fem.CellMaps;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.goal.Comb;
import org.dualcell.engine.goal.GoalValue;
import org.dualcell.engine.linalg.Dense;
import org.dualcell.engine.linalg.Range;
import org.dualcell.engine.quadrature.Quadrature;
import org.dualcell.engine.scheme.FluxBalance;
import org.dualcell.engine.scheme.SchemeSystem;

/** What is kept of the scheme's way through a period. */
public final class SchemeRecord {
  /** By part of the goals, the course of its quantity. */
  final List<Trace> traces = new ArrayList<>();

  final List<State> frames = new ArrayList<>();
  final State start;
  final List<ProbeLog> sums;

  /** The states at the times of profiles. */
  final Map<Double, State> profiled = new HashMap<>();

  /** By part, the one time at which it is taken if it is a comb; else NaN. */
  private final double[] combed;

  /** By unknown, the least and the greatest value. */
  final double[] lowest;

  final double[] highest;

  State end;

  /** By field and cell, the most that it has varied across that; kept for nonlinear laws. */
  final List<double[]> heights;

  /** By field, that of the start. */
  final List<FluxBalance> firstBalances;

  private final Schemes schemes;
  private final List<Study.Target> targets;
  private final List<List<Measure>> measures;
  private final List<Quadrature> rules;
  private final Deque<Double> saved;
  private final boolean complete;

  /**
   * If no datum changes and all is linear, the balance is that of the means: these integrate u and
   * the rates.
   */
  private final boolean averaged;

  private final double[] integral;
  private final double[] stored;
  private final List<BalanceSum> balances;

  /** Unless it is complete, it keeps just what the goals need. */
  SchemeRecord(
      Schemes schemes,
      GoalParts parts,
      Timeline timeline,
      Period period,
      State start,
      boolean complete) {
    this.schemes = schemes;
    targets = parts.all;
    sums =
        parts.sums.stream()
            .map(sum -> new ProbeLog(sum, schemes, period.end(), this::function))
            .toList();
    this.start = start;
    this.complete = complete;
    end = start;
    profiled.put(period.start(), start);
    combed =
        targets.stream()
            .mapToDouble(
                part ->
                    Comb.plain(part) instanceof Comb
                        ? timeline.snapped(Timing.of(part, period).times().get(0))
                        : Double.NaN)
            .toArray();
    lowest = start.u().clone();
    highest = start.u().clone();
    saved = new ArrayDeque<>(complete ? period.saved() : List.of());
    List<SchemeSystem> systems = schemes.at(start);
    measures =
        targets.stream()
            .map(target -> Measure.of(target, schemes.group, field -> systems.get(field).model()))
            .toList();
    rules =
        schemes.group.map(
            k ->
                Quadrature.smearing(
                    systems.get(k).model(),
                    List.of(),
                    List.of(),
                    function(start, k),
                    2,
                    new double[0]));
    heights = schemes.group.map(k -> new double[systems.get(k).model().grid.cellCount]);
    Traits traits = schemes.traits();
    averaged = traits.invariant() && !traits.cellsTimed() && !traits.loadsTimed();
    integral = new double[start.u().length];
    stored = new double[integral.length];
    balances = Stream.generate(BalanceSum::new).limit(systems.size()).toList();
    Instant first = new Instant(schemes, start, () -> new double[integral.length]);
    firstBalances = schemes.group.map(first::balance);
    IntStream.range(0, targets.size())
        .forEach(goal -> traces.add(new Trace(Radau.of(0), period.start(), first.goal(goal))));
  }

  private FeFunction function(State state, int field) {
    return schemes.systems.get(field).model().grid.linear(schemes.layout().field(state.u(), field));
  }

  /** Takes a step that ends at a time. */
  void add(Schemes current, List<SchemeSteps.Stage> stages, double time) {
    double[] integrals = new double[targets.size()];
    double[] values = new double[targets.size()];
    for (int k = 0; k < stages.size(); k++) {
      SchemeSteps.Stage stage = stages.get(k);
      Instant instant = new Instant(current, stage.state(), stage::rates);
      for (int goal = 0; goal < values.length; goal++) {
        if ((k == stages.size() - 1 && (Double.isNaN(combed[goal]) || combed[goal] == time))
            || (targets.get(goal).goal() instanceof TimedGoal timed
                && List.of(Timing.Kind.INTEGRAL, Timing.Kind.MEAN)
                    .contains(timed.timing().kind()))) {
          values[goal] = instant.goal(goal);
          integrals[goal] += stage.weight() * values[goal];
        }
      }
      if (complete && averaged) {
        Dense.subtract(integral, -stage.weight(), stage.state().u());
        Dense.subtract(stored, -stage.weight(), instant.rates());
      } else if (complete) {
        schemes.group.forEach(
            field -> balances.get(field).add(stage.weight(), instant.balance(field).balance()));
      }
    }
    IntStream.range(0, values.length)
        .forEach(
            goal ->
                traces.get(goal).add(time, false, new double[] {values[goal]}, integrals[goal]));
    double[] u = stages.get(stages.size() - 1).state().u();
    while (!saved.isEmpty() && saved.element() <= time) {
      double share = (saved.element() - end.time()) / (time - end.time());
      frames.add(
          new State(
              saved.remove(), Radau.combine(new double[] {1 - share, share}, List.of(end.u(), u))));
    }
    Arrays.setAll(lowest, k -> Math.min(lowest[k], u[k]));
    Arrays.setAll(highest, k -> Math.max(highest[k], u[k]));
    State reached = new State(time, u);
    sums.forEach(sum -> sum.add(end, reached));
    end = reached;
    if (Arrays.stream(combed).anyMatch(own -> own == time)) {
      profiled.put(time, end);
    }
    if (complete && !current.traits().linear()) {
      schemes.group.forEach(
          field ->
              Heights.raise(
                  heights.get(field), schemes.systems.get(field).model().grid, last(field)));
    }
  }

  /** The range of all values of a field. */
  public Range range(int field) {
    return function(new State(0, lowest), field)
        .range()
        .join(function(new State(0, highest), field).range());
  }

  /** A field's values at the end. */
  public double[] last(int field) {
    return schemes.layout().field(end.u(), field);
  }

  /** A field's balance over the whole period. */
  public Balance balance(int field) {
    if (!averaged) {
      return balances.get(field).total();
    }
    double length = end.time() - start.time();
    BalanceSum sum = new BalanceSum();
    sum.add(
        length,
        new Instant(
                schemes,
                new State(
                    start.time(), Radau.combine(new double[] {1 / length}, List.of(integral))),
                () -> Radau.combine(new double[] {1 / length}, List.of(stored)))
            .balance(field)
            .balance());
    return sum.total();
  }

  /** One stage, with what has been asked of it. */
  private final class Instant {
    private final Schemes current;
    private final State state;
    private final Supplier<double[]> storing;
    private final Map<Integer, FluxBalance> known = new HashMap<>();
    private double[] rates = new double[0];

    Instant(Schemes current, State state, Supplier<double[]> storing) {
      this.current = current;
      this.state = state;
      this.storing = storing;
    }

    double[] rates() {
      rates = rates.length == 0 ? storing.get() : rates;
      return rates;
    }

    FluxBalance balance(int field) {
      return known.computeIfAbsent(
          field,
          unused ->
              new FluxBalance(
                  current.at(state).get(field).scheme(),
                  current.layout().field(state.u(), field),
                  current.layout().field(rates(), field)));
    }

    double goal(int goal) {
      List<SchemeSystem> systems = current.at(state);
      return GoalValue.of(
          targets.get(goal),
          measures.get(goal).stream()
              .mapToDouble(
                  measure -> {
                    FeFunction u = function(state, measure.field);
                    Measure.Placed placed =
                        measure.at(
                            new WeakForm(
                                    systems.get(measure.field).model(), rules.get(measure.field), u)
                                .on(CellMaps.NONE),
                            u);
                    return placed
                        .support()
                        .value(
                            placed.form(),
                            measure.flux()
                                ? balance(measure.field)
                                : firstBalances.get(measure.field),
                            0,
                            false);
                  })
              .toArray());
    }
  }
}
