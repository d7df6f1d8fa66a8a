package org.dualcell.engine.law;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dualcell.Enclosure;
import org.dualcell.engine.linalg.Range;

/**
 * Looks along u at the terms of a problem, each at some of its places, and finds their {@link
 * Roughness}.
 */
public final class RoughnessSurvey {
  /** A term that is smooth on each of so many parts of the range is smooth. */
  private static final int PARTS = 4;

  /** A sample that is this share of the term's size off its neighbours' mean shows a feature. */
  private static final double SPIKE = 1e-4;

  /** Places are compared at so many values of u. */
  private static final int COMPARED = 96;

  private RoughnessSurvey() {}

  /** What is known once u has a range. */
  public static Roughness observe(Roughness known, List<Probe> probes, Range range) {
    Roughness moved =
        new Roughness(known.rough(), known.tables(), range, known.widest(), known.safe());
    Set<String> rough =
        classify(known, probes, range.least() - moved.window(), range.most() + moved.window());
    Map<Term, List<Probe>> places =
        probes.stream()
            .filter(probe -> rough.contains(probe.term.subject))
            .collect(Collectors.groupingBy(probe -> probe.term));
    Map<BoundFunction, KirchhoffTable> tables = new HashMap<>(known.tables());
    places.forEach(
        (term, own) -> {
          for (int entry = 0; entry < term.size(); entry++) {
            tabulate(moved, own, entry, tables);
          }
        });
    return new Roughness(rough, tables, range, known.widest(), known.safe());
  }

  /**
   * The same for the range of an improved solution, which is wider where the scheme has missed a
   * source.
   */
  public static Roughness discover(Roughness known, List<Probe> probes, Range range) {
    double low = known.confined(range.least());
    double high = known.confined(range.most());
    return low < known.reached().least() - known.window()
            || high > known.reached().most() + known.window()
        ? new Roughness(
            classify(known, probes, low, high),
            known.tables(),
            known.reached(),
            known.widest(),
            known.safe())
        : known;
  }

  private static Set<String> classify(
      Roughness known, List<Probe> probes, double low, double high) {
    Set<String> rough = new HashSet<>(known.rough());
    for (Probe probe : probes) {
      if (!rough.contains(probe.term.subject) && !smooth(probe, low, high)) {
        rough.add(probe.term.subject);
      }
    }
    return rough;
  }

  private static void tabulate(
      Roughness known, List<Probe> places, int entry, Map<BoundFunction, KirchhoffTable> tables) {
    BoundFunction function = places.get(0).term.entries[entry];
    Range range = known.reached();
    double scale = range.scale();
    KirchhoffTable table = tables.get(function);
    if ((table == null
            || !table.covers(
                known.confined(range.least() - scale / 2),
                known.confined(range.most() + scale / 2)))
        && sameEverywhere(places, entry, range)) {
      tables.put(
          function,
          new KirchhoffTable(
              places.get(0).entries.get(entry),
              known.confined(range.least() - scale) - known.window(),
              known.confined(range.most() + scale),
              known.spacing(),
              true));
    }
  }

  private static boolean smooth(Probe probe, double low, double high) {
    double width = high - low;
    for (int part = 0; part < PARTS; part++) {
      Optional<Enclosure> known =
          probe.enclose(low + part * width / PARTS, low + (part + 1) * width / PARTS);
      if (known.isEmpty()) {
        return smoothAtSamples(probe, low, high);
      }
      if (!known.get().smooth()) {
        return false;
      }
    }
    return true;
  }

  private static boolean smoothAtSamples(Probe probe, double low, double high) {
    int last = Roughness.SAMPLES;
    double[] values = new double[last + 1];
    Arrays.setAll(values, k -> probe.blend(low + k * (high - low) / last));
    double size = Arrays.stream(values).filter(Double::isFinite).map(Math::abs).max().orElse(0);
    boolean steep =
        values[0] * values[last] > 0 && Math.abs(Math.log(values[0] / values[last])) > 3 * PARTS;
    return !steep
        && IntStream.range(1, last)
            .noneMatch(
                k -> Math.abs(values[k - 1] - 2 * values[k] + values[k + 1]) > 2 * SPIKE * size);
  }

  /** Whether an entry ignores the position at the places tried, as a lambda cannot promise. */
  private static boolean sameEverywhere(List<Probe> places, int entry, Range range) {
    return places.size() == 1
        || IntStream.rangeClosed(0, COMPARED)
            .mapToDouble(k -> range.least() + k * (range.most() - range.least()) / COMPARED)
            .allMatch(
                u ->
                    places.stream()
                            .mapToDouble(place -> place.entries.get(entry).at(u))
                            .distinct()
                            .count()
                        == 1);
  }
}
