package org.dualcell.engine.time;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.Coefficient;
import org.dualcell.Enclosure;
import org.dualcell.Input;
import org.dualcell.Mesh;
import org.dualcell.Period;
import org.dualcell.Study;
import org.dualcell.engine.linalg.Range;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.problem.Contents;

/**
 * Finds from their enclosures when a study's data jump or have a kink, and brackets their pulses
 * and waves.
 */
final class DataFeatures {
  /** A feature that is this share of its function's whole height is rounding. */
  private static final double NEGLIGIBLE = 1e-14;

  /** About the instants at which a slab takes its data. */
  private static final int SAMPLES = 8;

  /**
   * A function of time and place is looked at in at most so many intervals, none shorter than this
   * share of the period.
   */
  private static final int MOST_INTERVALS = 4000;

  private static final double BRIEFEST = 1e-7;

  /** A function without enclosures is sampled so often. */
  private static final int BLIND_SAMPLES = 1 << 14;

  /** More pieces are the noise of a function that oscillates without end. */
  private static final int MOST_PIECES = 2_000_000;

  /** A wave that travels is watched at about so many vertices. */
  private static final int WATCHED = 12;

  /** The start too. */
  final NavigableSet<Double> switches = new TreeSet<>();

  final NavigableSet<Double> brackets = new TreeSet<>();

  private final Study study;
  private final Period period;
  private final double hair;
  private final double[][] box;
  private int budget;

  DataFeatures(Study study, Period period) {
    this.study = study;
    this.period = period;
    hair = Timeline.hair(period.start(), period.end());
    Mesh mesh = study.mesh();
    box =
        IntStream.range(0, mesh.dimension())
            .mapToObj(
                axis -> {
                  DoubleSummaryStatistics range =
                      IntStream.range(0, mesh.vertexCount())
                          .mapToDouble(vertex -> mesh.coordinate(vertex, axis))
                          .summaryStatistics();
                  return new double[] {range.getMin(), range.getMax()};
                })
            .toArray(double[][]::new);
    switches.add(period.start());
    switches.addAll(period.switches());
    Stream.concat(
            Contents.all(study.problem()).flatMap(Contents::functions),
            study.targets().stream()
                .flatMap(target -> target.goal().quantities().stream())
                .flatMap(Contents::integrand))
        .filter(function -> function.inputs().contains(new Input.Time()))
        .distinct()
        .forEach(this::search);
  }

  private void search(Coefficient function) {
    function.courses().forEach(this::follow);
    if (!function.dependsOnPosition()
        && !function.dependsOnSolution()
        && function.inputs().stream()
            .allMatch(input -> input instanceof Input.Time || input instanceof Input.Parameter)) {
      follow(function);
    } else if (function.dependsOnPosition() && !function.measured()) {
      budget = MOST_INTERVALS;
      reveal(function, period.start(), period.end(), 0);
      int vertices = study.mesh().vertexCount();
      IntStream.iterate(0, vertex -> vertex < vertices, vertex -> vertex + 1 + vertices / WATCHED)
          .forEach(vertex -> watch(function, vertex));
    }
  }

  /** Cuts the period where a function turns at a vertex, as far as no cut parts its turns yet. */
  private void watch(Coefficient function, int vertex) {
    double[] at = new double[3];
    Arrays.setAll(at, axis -> axis < box.length ? study.mesh().coordinate(vertex, axis) : 0);
    List<Double> turns;
    try {
      turns =
          Turns.of(time -> function.given(inputs(function, time), at[0], at[1], at[2], 0), period);
    } catch (RuntimeException notItsPlace) {
      return;
    }
    for (int k = 1; k + 1 < turns.size(); k++) {
      if (brackets.subSet(turns.get(k - 1), false, turns.get(k + 1), false).isEmpty()
          && switches.subSet(turns.get(k - 1), false, turns.get(k + 1), false).isEmpty()) {
        brackets.add(turns.get(k));
      }
    }
  }

  /** The inputs at a time; 1 stands for any that only a level knows. */
  private double[] inputs(Coefficient function, double time) {
    return function.inputs().stream()
        .mapToDouble(
            input ->
                input instanceof Input.Time
                    ? time
                    : input instanceof Input.Parameter parameter
                        ? study.parameters().getOrDefault(parameter.name(), 1.0)
                        : 1)
        .toArray();
  }

  /** What a function can do between two times, anywhere in the box around the mesh. */
  private Optional<Enclosure> enclose(Coefficient function, double from, double to) {
    int axes = function.dependsOnPosition() ? box.length : 0;
    double[][] inputs = {inputs(function, from), inputs(function, to)};
    double[][] corners = new double[2 << axes][Enclosure.FIRST_INPUT + inputs[0].length];
    for (int corner = 0; corner < corners.length; corner++) {
      for (int axis = 0; axis < axes; axis++) {
        corners[corner][axis] = box[axis][corner >> (axis + 1) & 1];
      }
      Arrays.fill(corners[corner], 3, Enclosure.FIRST_INPUT, 1);
      System.arraycopy(
          inputs[corner & 1], 0, corners[corner], Enclosure.FIRST_INPUT, inputs[0].length);
    }
    return function.enclose(corners);
  }

  /** Cuts the period into the longest pieces on which a function of the time alone is smooth. */
  private void follow(Coefficient course) {
    Optional<Enclosure> whole = enclose(course, period.start(), period.end());
    Smoothness smooth = whole.isEmpty() ? sampled(course) : enclosed(course, whole.get());
    double from = period.start();
    double length = period.length();
    for (int piece = 0;
        piece < MOST_PIECES && !smooth.on(from + hair / 2, period.end() - hair / 2);
        piece++) {
      double low = from + hair / 2;
      double good = low;
      double bad = period.end();
      for (double trial = low + length; trial < bad; trial = low + 2 * (trial - low)) {
        if (smooth.on(low, trial)) {
          good = trial;
        } else {
          bad = trial;
        }
      }
      for (double middle = (good + bad) / 2; bad - good > hair / 8; middle = (good + bad) / 2) {
        if (smooth.on(low, middle)) {
          good = middle;
        } else {
          bad = middle;
        }
      }
      boolean switching = !smooth.on(good - hair / 4, bad + hair / 4);
      double end = switching ? roundest(good - hair / 8, bad + hair / 8) : good;
      (switching ? switches : brackets).add(end);
      length = Math.max(end - from, hair);
      from = Math.max(end, from + hair);
      if (from >= period.end() - hair) {
        return;
      }
    }
  }

  /** Whether a rule can follow a function between two times. */
  @FunctionalInterface
  private interface Smoothness {
    boolean on(double from, double to);
  }

  private Smoothness enclosed(Coefficient course, Enclosure whole) {
    double faint =
        NEGLIGIBLE * (Double.isFinite(whole.high() - whole.low()) ? whole.high() - whole.low() : 0);
    return (from, to) ->
        enclose(course, from, to)
            .map(
                known ->
                    known.smooth() || (known.rough() > 0 && known.high() - known.low() <= faint))
            .orElse(true);
  }

  /**
   * No two samples may differ as if all their range were crossed in a small part of the interval.
   * That finds jumps and pulses, but no kinks.
   */
  private Smoothness sampled(Coefficient course) {
    double spacing = period.length() / BLIND_SAMPLES;
    return (from, to) -> {
      int count = (int) Math.max(2 * SAMPLES, (to - from) / spacing);
      double[] values =
          IntStream.rangeClosed(0, count)
              .mapToDouble(k -> value(course, from + (to - from) * k / count))
              .toArray();
      Range range = Range.of(values, values.length);
      double slope =
          IntStream.range(0, count)
                  .mapToDouble(k -> Math.abs(values[k + 1] - values[k]))
                  .max()
                  .orElse(0)
              * count;
      return !(slope > SAMPLES * (range.most() - range.least()))
          || range.most() - range.least() <= Math.sqrt(NEGLIGIBLE) * Vectors.largest(values);
    };
  }

  private double value(Coefficient course, double time) {
    return course.given(inputs(course, time), 0, 0, 0, 0);
  }

  /** The number of fewest digits between two, as a switch is mostly written. */
  private static double roundest(double low, double high) {
    BigDecimal middle = new BigDecimal((low + high) / 2);
    return low <= 0 && high >= 0
        ? 0
        : IntStream.rangeClosed(1, 17)
            .mapToDouble(digits -> middle.round(new MathContext(digits)).doubleValue())
            .filter(time -> time >= low && time <= high)
            .findFirst()
            .orElse(high);
  }

  /**
   * Halves an interval until the extremes that a function of time and place has at a few instants
   * show all that it can do.
   */
  private void reveal(Coefficient function, double from, double to, double faint) {
    Optional<Enclosure> whole =
        enclose(function, from + hair, to - hair)
            .filter(known -> Double.isFinite(known.high() - known.low()));
    if (whole.isEmpty() || budget-- <= 0 || to - from < BRIEFEST * period.length()) {
      return;
    }
    List<Enclosure> instants =
        IntStream.range(0, SAMPLES)
            .mapToDouble(k -> from + (to - from) * (k + 0.5) / SAMPLES)
            .mapToObj(time -> enclose(function, time, time).orElse(whole.get()))
            .toList();
    DoubleSummaryStatistics highs =
        instants.stream().mapToDouble(Enclosure::high).summaryStatistics();
    DoubleSummaryStatistics lows =
        instants.stream().mapToDouble(Enclosure::low).summaryStatistics();
    double hidden =
        Math.max(whole.get().high() - highs.getMax(), lows.getMin() - whole.get().low());
    double seen = Math.max(highs.getMax(), -lows.getMin());
    if (hidden > seen && hidden > faint) {
      brackets.add((from + to) / 2);
      reveal(function, from, (from + to) / 2, Math.max(faint, NEGLIGIBLE * hidden));
      reveal(function, (from + to) / 2, to, Math.max(faint, NEGLIGIBLE * hidden));
    }
  }
}
