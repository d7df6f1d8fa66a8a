package org.dualcell.engine.time;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dualcell.InputException;
import org.dualcell.Period;
import org.dualcell.SolverException;
import org.dualcell.Timing;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.spi.Tasks;

/**
 * Follows the improved solution and its twin through a period. A slab on which either fails is
 * halved, and so is one that has lost {@link LastingModes}.
 */
final class ElementMarch {
  /**
   * That goes on down to this share of the period, and up to so many halvings for each slab that
   * was planned and beyond.
   */
  private static final double BRIEFEST = 1e-10;

  private static final int HALVINGS_PER_SLAB = 8;
  private static final int HALVINGS = 200;

  /**
   * A march that still fails is tried again with so many times the slabs, up to the next number.
   */
  private static final int CAREFUL = 4;

  private static final int MOST_CAREFUL = 400;

  /**
   * The slab after a switch is then halved so often, which keeps a hard start from overshooting.
   */
  private static final int GRADED = 12;

  final Trajectory trajectory;

  /** By goal. */
  final List<Trace> traces = new ArrayList<>();

  final List<Trace> twinTraces = new ArrayList<>();

  /** The improved solution at the saved times. */
  final List<State> frames = new ArrayList<>();

  /** With the slabs that were halved. */
  Timeline timeline;

  private final Twins twins;
  private final Losses losses;
  private final LastingModes modes;
  private final List<Gauge> gauges;
  private final Machinery machinery;
  private final Period period;
  private final Deque<Double> saved;

  /** Unless they are to be saved, no frames are kept. */
  ElementMarch(
      Twins twins,
      Losses losses,
      LastingModes modes,
      List<Gauge> gauges,
      Timeline planned,
      Period period,
      boolean saving,
      Machinery machinery) {
    this.twins = twins;
    this.losses = losses;
    this.modes = modes;
    this.gauges = gauges;
    this.machinery = machinery;
    this.period = period;
    timeline = planned;
    saved = new ArrayDeque<>(saving ? period.saved() : List.of());
    Slab start = losses.atStart(twins.elements.group.periodic() ? cycle() : twins.start());
    trajectory =
        new Trajectory(
            machinery.memory(),
            (before, slab) ->
                losses.after(
                    before,
                    twins
                        .step(
                            before, timeline.ends()[slab] - timeline.hair(), timeline.length(slab))
                        .orElseThrow(
                            () ->
                                Stalled.at(
                                    timeline.ends()[slab - 1], 1, null, timeline.ends()[slab]))));
    trajectory.add(start);
    for (Gauge gauge : gauges) {
      traces.add(
          new Trace(
              twins.improved.radau,
              period.start(),
              values(gauge, start.improved(), start.u(), true)[0]));
      twinTraces.add(
          new Trace(
              twins.twin.radau, period.start(), values(gauge, start.twin(), start.v(), true)[0]));
    }
    march(start, true);
  }

  /** Where u can grow, what a long slab has left wrong may blow up only in a later one. */
  static ElementMarch careful(Timeline planned, Function<Timeline, ElementMarch> march) {
    try {
      return march.apply(planned);
    } catch (SolverException failure) {
      Timeline finer =
          planned.cut(
              slab ->
                  DoubleStream.concat(
                          Arrays.stream(Timeline.evenly(CAREFUL)),
                          Arrays.stream(Timeline.graded(planned.fresh(slab) ? GRADED : 0)))
                      .toArray());
      if (finer.size() > MOST_CAREFUL || finer.size() == planned.size()) {
        throw failure;
      }
      return careful(finer, march);
    }
  }

  private Slab cycle() {
    double[] guess = twins.first().u();
    List<double[]> found =
        Cycle.of(
            List.of(guess, twins.twin.unknowns.head(guess)),
            states -> {
              Slab last = march(twins.at(states.get(0), states.get(1)), false);
              return List.of(last.end().u(), twins.twin.unknowns.head(last.twinEnd().u()));
            },
            twins.elements.layout(),
            twins.precision);
    return twins.at(found.get(0), found.get(1));
  }

  private Slab march(Slab start, boolean keeping) {
    Deque<Double> ends = new ArrayDeque<>(Arrays.stream(timeline.ends()).boxed().toList());
    List<Double> added = new ArrayList<>();
    double briefest = Math.max(4 * timeline.shortest(), BRIEFEST * period.length());
    Slab before = start;
    int failed = 0;
    for (double from = ends.remove(); !ends.isEmpty(); ) {
      machinery.progress().accept(from);
      double end = ends.element();
      Optional<Slab> slab =
          attempt(
              before,
              from,
              end,
              end - from < briefest
                  || failed
                      > HALVINGS + HALVINGS_PER_SLAB * (timeline.size() + added.size() - failed));
      failed += slab.isEmpty() ? 1 : 0;
      if (slab.isEmpty() || (end - from >= briefest && modes.lostIn(slab.get()))) {
        added.add((from + end) / 2);
        ends.push((from + end) / 2);
      } else {
        before = keeping ? keep(losses.after(before, slab.get()), from, end) : slab.get();
        from = ends.remove();
      }
    }
    timeline = timeline.with(added);
    return before;
  }

  private Optional<Slab> attempt(Slab before, double from, double end, boolean last) {
    RuntimeException cause = null;
    try {
      Optional<Slab> slab = twins.step(before, end - timeline.hair(), end - from);
      if (slab.isPresent()) {
        return slab;
      }
    } catch (InputException | SolverException failure) {
      cause = failure;
    }
    if (last || twins.elements.traits().linear()) {
      throw Stalled.at(
          from,
          Vectors.largest(before.u())
              / twins.elements.outlines.stream()
                  .mapToDouble(own -> Math.max(own.range().most(), -own.range().least()))
                  .max()
                  .orElseThrow(),
          cause,
          end);
    }
    return Optional.empty();
  }

  private Slab keep(Slab slab, double from, double end) {
    trajectory.add(slab);
    boolean fresh = timeline.switches().contains(from);
    for (int goal = 0; goal < gauges.size(); goal++) {
      Gauge gauge = gauges.get(goal);
      Timing timing = gauge.timing;
      boolean whole =
          timing.windowed()
              ? end > timing.times().get(0) && from < timing.times().get(1)
              : timing.times().size() > Timeline.FEW_ENTRIES || gauge.cheap();
      if (whole || timeline.asked().contains(end)) {
        add(
            traces.get(goal),
            from,
            end,
            fresh || (timing.windowed() && from == timeline.snapped(timing.times().get(0))),
            values(gauge, slab.improved(), slab.u(), whole));
        add(
            twinTraces.get(goal),
            from,
            end,
            fresh || (timing.windowed() && from == timeline.snapped(timing.times().get(0))),
            values(gauge, slab.twin(), slab.v(), whole));
      } else {
        traces.get(goal).add(end, true, new double[] {Double.NaN}, 0);
        twinTraces.get(goal).add(end, true, new double[] {Double.NaN}, 0);
      }
    }
    while (!saved.isEmpty() && saved.element() <= end) {
      double share = (saved.element() - from) / (end - from);
      frames.add(
          new State(
              saved.remove(),
              share == 0
                  ? slab.improved().before().u()
                  : Radau.combine(
                      twins.improved.radau.shares(share),
                      slab.states().stream().map(State::u).toList())));
    }
    return slab;
  }

  private static void add(Trace trace, double from, double end, boolean fresh, double[] values) {
    trace.add(
        end, fresh, values, (end - from) * Vectors.dot(Tasks.SERIAL, trace.radau.weights, values));
  }

  /** A goal at each stage, or else at the last alone. */
  private static double[] values(Gauge gauge, SlabSystem system, double[] stages, boolean all) {
    List<State> states = system.states(stages);
    List<double[]> residuals = new ArrayList<>();
    return IntStream.range(0, states.size())
        .mapToDouble(
            stage ->
                !all && stage < states.size() - 1
                    ? Double.NaN
                    : gauge.at(
                        states.get(stage),
                        () -> {
                          if (residuals.isEmpty()) {
                            residuals.addAll(system.residuals(states));
                          }
                          return residuals.get(stage);
                        }))
        .toArray();
  }
}
