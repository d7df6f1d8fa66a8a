package org.dualcell.engine.time;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.dualcell.Timing;
import org.dualcell.engine.bound.Uncertainty;
import org.dualcell.engine.law.PointState;
import org.dualcell.engine.linalg.Vectors;

/**
 * Takes a goal from the traces of its quantity, and says which duals its error needs.
 *
 * <p>A value at a time or an integral has a dual of its own. What depends on a whole curve cannot
 * have one for each instant. There the band is twice the greatest gap to the twin on a slab and its
 * neighbours, plus the bound of one dual that takes all slabs by how much they matter.
 */
final class GoalReadings {
  /**
   * The power of a slab's gap by which it counts in the band's dual: the worst lead, but none is
   * left out.
   */
  private static final int EMPHASIS = 3;

  /**
   * Those with a dual of their own, of which the goal's is the last; and then the band's, if there
   * is one.
   */
  final List<Reading> readings = new ArrayList<>();

  private final Gauge gauge;
  private final Timing timing;
  private final Trace improved;
  private final Trace twin;
  private final Trace fine;
  private final Trace coarse;
  private final double[] times;
  private final boolean periodic;

  /** By slab, the widest gap, and its place. */
  private final double[] gaps;

  private final Trace.Place[] widest;

  /** 1 for a greatest value or one that is reached from below, else -1. */
  private int sign = 1;

  /** Where the extreme or the level is, or else the nearest approach. */
  private Trace.Place found = new Trace.Place(0, 1);

  private boolean reached = true;

  GoalReadings(int goal, Gauge gauge, ElementMarch elements, SchemeMarch scheme, boolean periodic) {
    this.gauge = gauge;
    timing = gauge.timing;
    this.periodic = periodic;
    improved = elements.traces.get(goal);
    twin = elements.twinTraces.get(goal);
    fine = scheme.record.traces.get(goal);
    coarse = scheme.coarse.traces.get(goal);
    times = timing.times().stream().mapToDouble(elements.timeline::snapped).toArray();
    gaps = new double[improved.size() + 1];
    widest = new Trace.Place[gaps.length];
    switch (timing.kind()) {
      case INTEGRAL, MEAN -> readings.add(reading().add(factor(), window(improved)));
      case AT, SERIES -> readSeries();
      case MAX, MIN, REACHES -> readEvent();
    }
  }

  private Reading reading() {
    return new Reading(Reading.Gauges.only(gauge), improved, twin);
  }

  private double factor() {
    return timing.kind() == Timing.Kind.MEAN ? 1 / (times[1] - times[0]) : 1;
  }

  private Trace.Window window(Trace trace) {
    return trace.window(times[0], times[1]);
  }

  private Trace.Place place(Trace trace, double time) {
    return trace.place(time, periodic);
  }

  private boolean banded() {
    return timing.windowed()
        ? timing.kind() != Timing.Kind.INTEGRAL && timing.kind() != Timing.Kind.MEAN
        : times.length > Timeline.FEW_ENTRIES;
  }

  private void readSeries() {
    Arrays.stream(times)
        .skip(banded() ? times.length - 1 : 0)
        .forEach(time -> readings.add(reading().add(1, place(improved, time))));
    if (banded()) {
      Trace.Window all = new Trace.Window(periodic ? 1 : 0, improved.size());
      measureGaps(all);
      double[] distances = new double[gaps.length];
      Arrays.fill(distances, Double.POSITIVE_INFINITY);
      Arrays.stream(times).forEach(time -> distances[place(improved, time).slab()] = 0);
      readBand(all, distances);
    }
  }

  private void readEvent() {
    Trace.Window window = window(improved);
    boolean reaching = timing.kind() == Timing.Kind.REACHES;
    sign =
        timing.kind() == Timing.Kind.MIN
                || (reaching && improved.at(new Trace.Place(window.first(), 0)) > timing.level())
            ? -1
            : 1;
    Optional<Trace.Place> crossing =
        reaching ? improved.reaching(window, timing.level(), sign, slab -> 0) : Optional.empty();
    reached = !reaching || crossing.isPresent();
    found = crossing.orElseGet(() -> improved.top(window, sign));
    readings.add(reading().add(1, found));
    measureGaps(window);
    double[] distances = new double[gaps.length];
    Arrays.setAll(
        distances,
        slab ->
            slab < window.first() || slab > (crossing.isPresent() ? found.slab() : window.last())
                ? Double.POSITIVE_INFINITY
                : Math.max(0, sign * (improved.at(found) - improved.at(improved.top(slab, sign)))));
    readBand(window, distances);
  }

  private double gap(Trace.Place place) {
    return improved.at(place) - twin.at(place);
  }

  private void measureGaps(Trace.Window window) {
    window
        .slabs()
        .forEach(
            slab -> {
              widest[slab] =
                  Collections.max(
                      improved.samples(slab),
                      Comparator.comparingDouble(place -> Math.abs(gap(place))));
              gaps[slab] = Math.abs(gap(widest[slab]));
            });
  }

  /**
   * The slabs beside one and itself; the start has none. What follows a switch says nothing of the
   * time before it, and may be singular.
   */
  private IntStream around(int slab) {
    return slab == 0
        ? IntStream.of(0)
        : IntStream.rangeClosed(
            Math.max(1, slab - 1),
            slab == improved.size() || improved.fresh(slab + 1) ? slab : slab + 1);
  }

  /** The slabs in whose band one counts. */
  private IntStream served(int slab) {
    return IntStream.rangeClosed(Math.max(0, slab - 1), Math.min(improved.size(), slab + 1))
        .filter(other -> around(other).anyMatch(own -> own == slab));
  }

  private double band(int slab) {
    return Uncertainty.SAFETY * around(slab).mapToDouble(own -> gaps[own]).max().orElseThrow();
  }

  /** The distances say how far each slab's curve is from counting. */
  private void readBand(Trace.Window window, double[] distances) {
    double[] weights = new double[gaps.length];
    window
        .slabs()
        .forEach(
            slab -> {
              double gap = Math.max(gaps[slab], Math.sqrt(Double.MIN_NORMAL));
              double distance = served(slab).mapToDouble(own -> distances[own]).min().orElseThrow();
              weights[slab] = gap * (gap / (gap + distance / Uncertainty.SAFETY));
            });
    double most = Vectors.largest(weights);
    Arrays.setAll(weights, slab -> Math.pow(weights[slab] / most, EMPHASIS));
    double sum = Vectors.sum(weights);
    Reading band = reading();
    window
        .slabs()
        .filter(slab -> weights[slab] > 0)
        .forEach(
            slab -> band.add(Math.copySign(weights[slab] / sum, gap(widest[slab])), widest[slab]));
    readings.add(band);
  }

  /** Whether the value that is to be reached is. */
  boolean reached() {
    return reached;
  }

  /** The goal's own reading. */
  Reading own() {
    return readings.get(readings.size() - (banded() ? 2 : 1));
  }

  /** The derivative of the goal by that. */
  double slope() {
    if (timing.kind() != Timing.Kind.REACHES || !reached) {
      return 1;
    }
    Trace.Place early = new Trace.Place(found.slab(), found.share() - PointState.STEP);
    Trace.Place late = new Trace.Place(found.slab(), found.share() + PointState.STEP);
    // A level that is passed in a jump stays passed at that time.
    double rise = improved.at(late) - improved.at(early);
    return Math.abs(improved.at(found) - timing.level()) > Math.abs(rise) || rise == 0
        ? 0
        : (improved.time(early) - improved.time(late)) / rise;
  }

  /** The goal's entries for the improved solution; NaN for a time that is not reached. */
  double[] values() {
    return switch (timing.kind()) {
      case INTEGRAL, MEAN, MAX, MIN -> new double[] {own().value};
      case AT, SERIES ->
          Arrays.stream(times).map(time -> improved.at(place(improved, time))).toArray();
      case REACHES -> new double[] {reached ? improved.time(found) : Double.NaN};
    };
  }

  /** The goal's entries, given a tally for each of its readings. */
  List<TimedError> errors(List<Tally> tallies) {
    Tally own = tallies.get(tallies.size() - (banded() ? 2 : 1));
    Tally band = tallies.get(tallies.size() - 1);
    return switch (timing.kind()) {
      case INTEGRAL, MEAN ->
          List.of(
              new TimedError(
                  times[1],
                  factor() * fine.integral(window(fine)),
                  factor() * coarse.integral(window(coarse)),
                  own().value,
                  own,
                  1,
                  1));
      case AT, SERIES ->
          IntStream.range(0, times.length)
              .mapToObj(
                  entry ->
                      entry(
                          entry,
                          !banded() ? tallies.get(entry) : entry == times.length - 1 ? own : band))
              .toList();
      case MAX, MIN, REACHES ->
          List.of(
              timing.kind() == Timing.Kind.REACHES && reached
                  ? crossing(own, band)
                  : extreme(own, band));
    };
  }

  private TimedError entry(int entry, Tally tally) {
    Trace.Place place = place(improved, times[entry]);
    return new TimedError(
        timing.times().get(entry),
        fine.at(place(fine, times[entry])),
        coarse.at(place(coarse, times[entry])),
        improved.at(place),
        tally,
        banded() && entry < times.length - 1
            ? widened(tally, band(place.slab()) + tally.uncertainty.total())
            : 1,
        banded() && entry < times.length - 1 ? 0 : 1);
  }

  /** The factor that takes a tally's uncertainty to a size. */
  private static double widened(Tally tally, double size) {
    return Math.max(1, size / Math.max(tally.uncertainty.total(), Math.sqrt(Double.MIN_NORMAL)));
  }

  /** Another time may hold the extreme as far as its band reaches. */
  private TimedError extreme(Tally own, Tally band) {
    double value = improved.at(found);
    double rivals =
        window(improved)
                .slabs()
                .mapToDouble(
                    slab -> sign * (improved.at(improved.top(slab, sign)) - value) + band(slab))
                .max()
                .orElseThrow()
            + band.uncertainty.total();
    return new TimedError(
            improved.time(found),
            fine.at(fine.top(window(fine), sign)),
            coarse.at(coarse.top(window(coarse), sign)),
            value,
            own,
            1,
            1)
        .atLeast(band, widened(band, rivals));
  }

  /**
   * The time lies between the first at which the band touches the level, and the first at which all
   * of it is beyond.
   */
  private TimedError crossing(Tally own, Tally band) {
    Trace.Window window = window(improved);
    IntToDoubleFunction margin =
        slab -> Math.max(own.uncertainty.total(), band(slab) + band.uncertainty.total());
    double time = improved.time(found);
    double earliest =
        improved.reaching(window, timing.level(), sign, margin).map(improved::time).orElse(time);
    double latest =
        improved
            .reaching(
                window,
                timing.level(),
                sign,
                slab ->
                    -Math.max(
                        own.uncertainty.total(),
                        margin.applyAsDouble(Math.min(slab, found.slab() + 1))))
            .map(improved::time)
            .orElse(time + times[1] - times[0]);
    double uncertainty = Math.max(time - earliest, latest - time);
    double scale =
        uncertainty / Math.max(margin.applyAsDouble(found.slab()), Math.sqrt(Double.MIN_NORMAL));
    return new TimedError(time, crossing(fine), crossing(coarse), time, own, scale, slope())
        .asTime()
        .atLeast(
            band, uncertainty / Math.max(band.uncertainty.total(), Math.sqrt(Double.MIN_NORMAL)));
  }

  private double crossing(Trace trace) {
    return trace.time(
        trace
            .reaching(window(trace), timing.level(), sign, slab -> 0)
            .orElseGet(() -> trace.top(window(trace), sign)));
  }
}
