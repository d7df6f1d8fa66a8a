package org.dualcell.engine.physics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.dualcell.Coefficient;
import org.dualcell.Enclosure;
import org.dualcell.engine.geometry.Grid;
import org.dualcell.engine.linalg.Range;
import org.dualcell.engine.linalg.Vectors;

/**
 * The laws of a run that jump, peak or have a kink in u, within the range that u has reached. The
 * scheme averages them along u, and the estimator takes their derivatives over a cell's range.
 */
public final class RoughLaws {
  /** A law that is smooth on each of so many parts of the range is smooth. */
  private static final int PARTS = 4;

  /** A law without enclosures is sampled so often. */
  private static final int SAMPLES = 4096;

  /** A sample that is this share of the law's size off its neighbours' mean shows a feature. */
  private static final double SPIKE = 1e-4;

  /** Laws are tried at about so many places. */
  private static final int PLACES = 24;

  /** A source's jump is spread over this share of the range, so that the scheme has a solution. */
  private static final double WINDOW = 1e-6;

  /** Differences must be far shorter than that. */
  private static final double STEP = 1e-3;

  /** But they must span so many roundings of u. */
  private static final double ULPS = 1e3;

  private final Set<CoefficientTerm> rough = Collections.newSetFromMap(new IdentityHashMap<>());
  private final IdentityHashMap<Coefficient, KirchhoffTable> tables = new IdentityHashMap<>();
  private double scale = 1;
  private Range reached = new Range(0, 0);
  private double widest = Double.POSITIVE_INFINITY;
  private Range safe = new Range(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

  /** Whether a law has been found rough. */
  public boolean has(CoefficientTerm law) {
    return law.nonlinear() && rough.contains(law);
  }

  /** Notes a range that holds the solution and no pole. */
  public void confine(Range finite) {
    safe = finite;
  }

  /** The value at which to evaluate a law: a better solution may overshoot towards a pole. */
  public double confined(double u) {
    return u < safe.least() ? safe.least() : u > safe.most() ? safe.most() : u;
  }

  /** Keeps the {@link #window} below a width. */
  public void narrowWindow(double width) {
    widest = width > 0 ? width : widest;
  }

  /** The transform of an entry of a rough law that seems to depend on u alone. */
  Optional<KirchhoffTable> table(Coefficient entry) {
    return Optional.ofNullable(tables.get(entry));
  }

  /** As {@link Enclosure#rough}, or NaN; exact for a tabulated law of u alone. */
  public double roughness(CoefficientTerm law, double[][] corners) {
    if (!law.nonlinear()) {
      return law.enclose(corners).map(Enclosure::rough).orElse(Double.NaN);
    }
    double[][] safely =
        Arrays.stream(corners)
            .map(at -> new double[] {at[0], at[1], at[2], confined(at[3])})
            .toArray(double[][]::new);
    DoubleSummaryStatistics range =
        Arrays.stream(safely).mapToDouble(at -> at[3]).summaryStatistics();
    double spread =
        table(law.entries()[0])
            .filter(
                known ->
                    law.entries().length == 1
                        && !law.varies()
                        && known.covers(range.getMin(), range.getMax()))
            .map(known -> known.spread(range.getMin(), range.getMax()))
            .orElse(Double.POSITIVE_INFINITY);
    return spread == 0
        ? 0
        : law.enclose(safely)
            .map(known -> Math.min(spread, known.rough()))
            .orElse(Double.isFinite(spread) ? spread : Double.NaN);
  }

  /** Whether any law has been found rough. */
  public boolean any() {
    return !rough.isEmpty();
  }

  /** The range of u, up to its value, over which a rough source or wall law is averaged. */
  public double window() {
    return Math.min(widest, WINDOW * scale);
  }

  /** How far apart in u a law without enclosures is looked at, by seven samples each. */
  private double spacing() {
    return 7 * scale / SAMPLES;
  }

  /**
   * The same on an edge. A trial step far beyond the range seen so far is not searched for
   * features.
   */
  double spacing(double from, double to) {
    return from >= reached.least() - scale && to <= reached.most() + scale ? spacing() : to - from;
  }

  /** The step of differences for the scheme's Jacobian at u. */
  public double step(double[] u) {
    return any()
        ? Math.max(STEP * window(), ULPS * Math.ulp(Vectors.largest(u)))
        : Differences.STEP * Differences.scale(u, u.length);
  }

  /** Looks at the laws over the range of a function. No sweep may be running. */
  public void observe(Model model, double[] u) {
    if (!model.nonlinear) {
      return;
    }
    scale = Differences.scale(u, u.length);
    Range range = Range.of(u, u.length);
    reached = range;
    double margin = window();
    IdentityHashMap<CoefficientTerm, List<double[]>> places = new IdentityHashMap<>();
    forEachLaw(
        model,
        (law, place) -> {
          places.computeIfAbsent(law, first -> new ArrayList<>()).add(place);
          classify(law, place, range.least() - margin, range.most() + margin);
        });
    for (CoefficientTerm law : rough) {
      List<double[]> where = places.getOrDefault(law, List.of());
      for (Coefficient entry : law.entries()) {
        if (!where.isEmpty()
            && table(entry)
                .filter(
                    known ->
                        known.covers(
                            confined(range.least() - scale / 2),
                            confined(range.most() + scale / 2)))
                .isEmpty()
            && sameEverywhere(entry, where, range)) {
          tables.put(
              entry,
              new KirchhoffTable(
                  entry,
                  where.get(0),
                  confined(range.least() - scale) - margin,
                  confined(range.most() + scale),
                  spacing(),
                  true));
        }
      }
    }
  }

  /**
   * Looks at the laws over the range of an improved solution, which is wider where the scheme has
   * missed a source, and tells whether that has shown another to be rough.
   */
  public boolean discover(Model model, double[] improved) {
    if (!model.nonlinear) {
      return false;
    }
    Range range = Range.of(improved, model.grid.vertexCount);
    double low = confined(range.least());
    double high = confined(range.most());
    int known = rough.size();
    if (low < reached.least() - window() || high > reached.most() + window()) {
      forEachLaw(model, (law, place) -> classify(law, place, low, high));
    }
    return rough.size() > known;
  }

  private void classify(CoefficientTerm law, double[] place, double low, double high) {
    if (!rough.contains(law) && !smooth(law, place, low, high)) {
      rough.add(law);
    }
  }

  /** Visits each nonlinear law at some of the places where it holds, each as x, y and z. */
  public static void forEachLaw(Model model, BiConsumer<CoefficientTerm, double[]> visitor) {
    Grid grid = model.grid;
    Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    ObjIntConsumer<List<CoefficientTerm>> visit =
        (laws, vertex) -> {
          double[] place = {
            grid.coordinate(vertex, 0), grid.coordinate(vertex, 1), grid.coordinate(vertex, 2)
          };
          laws.stream()
              .filter(law -> law.nonlinear() && (seen.add(law) || law.varies()))
              .forEach(law -> visitor.accept(law, place));
        };
    for (int cell = 0; cell < grid.cellCount; cell++) {
      Material material = model.material(cell);
      boolean first = (cell == 0 || material != model.material(cell - 1)) && seen.add(material);
      if (first || cell % (grid.cellCount / PLACES + 1) == 0) {
        visit.accept(material.laws(), grid.cells[cell * grid.corners]);
      }
    }
    int facets = grid.mesh.boundaryFacetCount();
    for (int facet = 0; facet < facets; facet++) {
      BoundaryCondition wall = model.wall(facet);
      if (seen.add(wall) || facet % (facets / PLACES + 1) == 0) {
        visit.accept(List.of(wall.flux(), wall.transfer()), grid.facetVertex(facet, 0));
      }
    }
  }

  private static boolean smooth(CoefficientTerm law, double[] place, double low, double high) {
    double width = high - low;
    for (int part = 0; part < PARTS; part++) {
      Optional<Enclosure> known =
          law.along(place, low + part * width / PARTS, low + (part + 1) * width / PARTS);
      if (known.isEmpty()) {
        return smoothAtSamples(law, place, low, high);
      }
      if (!known.get().smooth()) {
        return false;
      }
    }
    return true;
  }

  private static boolean smoothAtSamples(
      CoefficientTerm law, double[] place, double low, double high) {
    double[] values = new double[SAMPLES + 1];
    Arrays.setAll(
        values, k -> law.blend(place[0], place[1], place[2], low + k * (high - low) / SAMPLES));
    double size = Arrays.stream(values).filter(Double::isFinite).map(Math::abs).max().orElse(0);
    boolean steep =
        values[0] * values[SAMPLES] > 0
            && Math.abs(Math.log(values[0] / values[SAMPLES])) > 3 * PARTS;
    return !steep
        && IntStream.range(1, SAMPLES)
            .noneMatch(
                k -> Math.abs(values[k - 1] - 2 * values[k] + values[k + 1]) > 2 * SPIKE * size);
  }

  /** Whether a law ignores the position at the places tried, as a lambda cannot promise. */
  private static boolean sameEverywhere(Coefficient entry, List<double[]> places, Range range) {
    return !entry.dependsOnPosition()
        || IntStream.rangeClosed(0, PLACES * PARTS)
            .mapToDouble(k -> range.least() + k * (range.most() - range.least()) / (PLACES * PARTS))
            .allMatch(
                u ->
                    places.stream()
                            .mapToDouble(at -> entry.at(at[0], at[1], at[2], u))
                            .distinct()
                            .count()
                        == 1);
  }
}
