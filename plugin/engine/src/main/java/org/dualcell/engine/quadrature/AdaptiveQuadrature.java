package org.dualcell.engine.quadrature;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.IntPredicate;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.parallel.Blocks;
import org.dualcell.engine.problem.Model;
import org.jspecify.annotations.Nullable;

/**
 * Finds the cells, or the facets, on which one rule cannot resolve some datum, and gives each a
 * composite rule.
 *
 * <p>In suspect cells, at first all, pieces are halved until the samples show all that the data's
 * enclosures allow. Data without enclosures are sampled as finely as {@value #PIECES} pieces of the
 * domain would be.
 */
public final class AdaptiveQuadrature {

  /** A curve is one-dimensional, so far fewer pieces sample it more finely than the domain. */
  private static final double SEGMENT_SAVING = 8.0;

  /** About the root of 2, so that no piece of a regular mesh ties with the limit. */
  private static final double BETWEEN_HALVINGS = 1.41;

  /** The domain is sampled on about so many pieces, which finds a peak of 1/1,000 of it in 2D. */
  private static final int PIECES = 32_768;

  /** The error allowed, as a share of the datum's linear interpolation error. */
  private static final double ALLOWED = 0.01;

  /** The rule's error, as a share of that on the item itself, beyond which a feature is narrow. */
  private static final double NARROW = 0.02;

  /** For one item, so that a hopeless feature cannot take the whole budget. */
  private static final int MOST_HALVINGS = 2000;

  /** The share of a datum's variation beyond which the rule's error reveals a jump. */
  private static final double JUMP = 0.02;

  /**
   * What may hide in a piece is not sought below this share of the datum's scale, but still
   * bounded.
   */
  private static final double NEGLIGIBLE = 1e-11;

  /** The halvings that all items share in the search for hidden features. */
  private static final int SEARCH = 100_000;

  /** A datum that follows the solution costs about so many evaluations for one. */
  private static final int STEPS = 16;

  /** Along a straight feature, quadrature errors have one sign by about this share. */
  public static final double CORRELATED = 0.3;

  /**
   * A {@link Speck} holds this share of its datum's variation; the tip of a cell that a jump cuts
   * off has less.
   */
  private static final double SPECK = 0.01;

  /**
   * A composite rule. All arrays have an entry per datum.
   *
   * @param atFeatures the part of the likely error that lies at jumps and peaks
   */
  private record Rough(
      Composite composite,
      Rule rule,
      double[] likely,
      double[] atFeatures,
      double[] hidden,
      boolean[] jumps) {}

  private final Grid grid;
  private final Model model;
  private final boolean facets;
  private final int degree;
  private final List<Datum> data;
  private final FeFunction u;
  private final IntPredicate suspect;
  private final @Nullable Rough[] rough;

  /** The pieces of the items whose own points miss something. */
  private final Map<Integer, List<Piece>> revealed = new ConcurrentHashMap<>();

  /** The items that may have features which the pieces of their pieces would miss. */
  private final boolean[] narrow;

  /** Those with a peak whose height may matter, however small its integral is. */
  private final boolean[] peaked;

  /**
   * The data with {@link SideLayers}, for the items that have any. These all keep their slabs,
   * since what they would miss has one sign.
   */
  private final Map<Integer, BitSet> layered = new ConcurrentHashMap<>();

  /** By item, the centre of its {@link Speck}. */
  private final Map<Integer, double[]> specks = new ConcurrentSkipListMap<>();

  /** By datum and item. */
  private final double[][] errors;

  private double[][] variations;

  /** Surveys the cells, or the numbered facets, for data that may depend on a function u. */
  AdaptiveQuadrature(
      Model model,
      boolean facets,
      List<Datum> data,
      FeFunction u,
      IntPredicate suspect,
      int degree) {
    this.degree = degree;
    this.model = model;
    grid = model.grid;
    this.facets = facets;
    this.data = data;
    this.u = u;
    this.suspect = data.stream().anyMatch(Datum::followsSolution) ? cell -> true : suspect;
    rough =
        new Rough
            [data.isEmpty() || (facets && grid.dimension == 1)
                ? 0
                : facets ? grid.mesh.facetCount() : grid.cellCount];
    narrow = new boolean[rough.length];
    peaked = new boolean[rough.length];
    errors = new double[data.size()][rough.length];
    variations = new double[data.size()][rough.length];
    if (rough.length > 0) {
      search(suspect);
      compose();
    }
    variations = new double[0][];
    revealed.clear();
  }

  /** This quadrature for another function, if that is far off or any datum follows it. */
  AdaptiveQuadrature again(FeFunction function, boolean far) {
    return data.stream().anyMatch(datum -> far || datum.followsSolution())
        ? new AdaptiveQuadrature(
            model, facets, data, function, cell -> far || (!facets && narrow[cell]), degree)
        : this;
  }

  /** One that follows u is made for each Newton step, and so has a smaller budget. */
  private int repeats() {
    return data.stream().anyMatch(Datum::followsSolution) ? STEPS : 1;
  }

  private double finest() {
    double measure =
        facets
            ? IntStream.range(0, rough.length).mapToDouble(grid.mesh::facetMeasure).sum()
            : grid.mesh.measure();
    return BETWEEN_HALVINGS
        * measure
        / (grid.dimension - (facets ? 1 : 0) == 1 ? PIECES / SEGMENT_SAVING : PIECES);
  }

  /** Judges every item, on pieces where its own points may miss something. */
  private void search(IntPredicate sampledFinely) {
    double finest = finest();
    double[][] scales = new double[data.size()][rough.length];
    boolean[] unsure = new boolean[rough.length];
    forEach(
        rough.length,
        (sampler, item) -> {
          Piece whole = load(sampler, item);
          boolean blind = whole.blind() && (facets || sampledFinely.test(item));
          List<Piece> slabs =
              blind || whole.featured() ? slabs(sampler, item, whole) : List.of(whole);
          assess(item, whole, blind ? new Subdivision(sampler).uniform(slabs, finest) : slabs);
          narrow[item] |= whole.featured();
          unsure[item] = Vectors.largest(whole.hidden()) > 0;
          for (int datum = 0; datum < scales.length; datum++) {
            scales[datum][item] =
                Math.abs(whole.integral()[datum])
                    + (Double.isFinite(whole.hidden()[datum]) ? whole.hidden()[datum] : 0);
          }
        });
    double[] weights =
        Arrays.stream(scales)
            .mapToDouble(scale -> 1 / NEGLIGIBLE / Math.max(Vectors.sum(scale), 1e-280))
            .toArray();
    int[] items = IntStream.range(0, rough.length).filter(item -> unsure[item]).toArray();
    forEach(
        items.length,
        (sampler, index) -> {
          int item = items[index];
          Piece whole = load(sampler, item);
          assess(
              item,
              whole,
              new Subdivision(sampler)
                  .reveal(
                      revealed.getOrDefault(item, List.of(whole)),
                      weights,
                      Math.min(MOST_HALVINGS, SEARCH / repeats() / items.length + 8)));
        });
  }

  private List<Piece> slabs(PieceSampler sampler, int item, Piece whole) {
    BitSet found = new BitSet();
    List<Piece> slabs = sampler.slabs(whole, found);
    if (!found.isEmpty()) {
      layered.put(item, found);
    }
    return slabs;
  }

  private void assess(int item, Piece whole, List<Piece> pieces) {
    peaked[item] = whole.missesPeakOf(pieces);
    boolean missing = layered.containsKey(item) || peaked[item];
    for (int datum = 0; datum < errors.length; datum++) {
      double missed = -whole.integral()[datum];
      double error = 0;
      double variation = 0;
      for (Piece piece : pieces) {
        missed += piece.integral()[datum];
        variation += piece.variation()[datum];
        error += piece.error()[datum] + piece.hidden()[datum];
      }
      errors[datum][item] = error + Math.abs(missed);
      variations[datum][item] = Math.max(variation, whole.variation()[datum]);
      missing |= pieces.size() > 1 && errors[datum][item] > NARROW * variations[datum][item];
    }
    if (missing) {
      narrow[item] = true;
      revealed.put(item, pieces);
    }
  }

  /** Gives a composite rule to each item whose error is above its share. */
  private void compose() {
    int count = rough.length;
    double[] weights = new double[data.size()];
    Arrays.setAll(
        weights, datum -> count / ALLOWED / Math.max(Vectors.sum(variations[datum]), 1e-290));
    int[] items =
        IntStream.range(0, count)
            .filter(
                item -> {
                  double error = 0;
                  for (int datum = 0; datum < errors.length; datum++) {
                    error += weights[datum] * errors[datum][item];
                  }
                  return layered.containsKey(item) || peaked[item] || !(error <= 1);
                })
            .toArray();
    int halvings =
        grid.dimension < 3
            ? Math.max(PIECES / repeats(), grid.cellCount) / 2
            : Math.max(PIECES / repeats(), 3 * grid.cellCount) / 6;
    // Each piece of a higher degree has more points, and as many more functions.
    halvings = 8 * halvings / (degree * degree * degree);
    int budget = Math.min(MOST_HALVINGS, halvings / Math.max(1, items.length) + 3);
    forEach(
        items.length,
        (sampler, index) -> {
          int item = items[index];
          Piece whole = load(sampler, item);
          List<Piece> pieces =
              new Subdivision(sampler)
                  .adapt(revealed.getOrDefault(item, List.of(whole)), weights, budget);
          List<Piece> features = pieces.stream().filter(piece -> piece.atFeature(whole)).toList();
          Composite composite = whole.composite(pieces);
          Rough found =
              new Rough(
                  composite,
                  composite.rule(degree),
                  new double[weights.length],
                  new double[weights.length],
                  new double[weights.length],
                  new boolean[weights.length]);
          for (int datum = 0; datum < weights.length; datum++) {
            for (Piece piece : pieces) {
              found.hidden[datum] += piece.hidden()[datum];
            }
            // The search may have cleared, on finer pieces, what the enclosures of these still
            // allow.
            found.hidden[datum] = Math.min(found.hidden[datum], errors[datum][item]);
            found.likely[datum] = likely(pieces, datum);
            found.atFeatures[datum] = likely(features, datum);
            found.jumps[datum] =
                errors[datum][item] > JUMP * variations[datum][item]
                    || layered.getOrDefault(item, new BitSet()).get(datum);
            if (!data.get(datum).followsSolution()) {
              Speck.centre(pieces, datum, SPECK * count / ALLOWED / weights[datum])
                  .ifPresent(centre -> specks.putIfAbsent(item, centre));
            }
          }
          rough[item] = found;
        });
  }

  private static double likely(List<Piece> pieces, int datum) {
    double sum = 0;
    double squares = 0;
    for (Piece piece : pieces) {
      sum += piece.error()[datum];
      squares += piece.error()[datum] * piece.error()[datum];
    }
    return Math.sqrt(squares) + CORRELATED * sum;
  }

  private void forEach(int count, ObjIntConsumer<PieceSampler> body) {
    Blocks.forEach(
        grid.tasks,
        count,
        Math.min(Blocks.SIZE, count / 16 + 1),
        (from, to) -> {
          PieceSampler sampler = new PieceSampler(model, facets, data, u, degree);
          for (int index = from; index < to; index++) {
            body.accept(sampler, index);
          }
        });
  }

  private Piece load(PieceSampler sampler, int item) {
    return sampler.load(item, suspect.test(cell(item)));
  }

  private int cell(int item) {
    return facets ? grid.facetCell(item) : item;
  }

  /** The cells that stay suspect. */
  IntStream narrowCells() {
    return IntStream.range(0, rough.length).filter(item -> narrow[item]).map(this::cell);
  }

  /** Where the specks lie, if the cells were straight. */
  Stream<double[]> specks() {
    return specks.entrySet().stream()
        .map(
            speck -> {
              double[] place = new double[grid.dimension];
              for (int corner = 0; corner < grid.corners; corner++) {
                int vertex = grid.cells[cell(speck.getKey()) * grid.corners + corner];
                for (int axis = 0; axis < place.length; axis++) {
                  place[axis] += speck.getValue()[corner] * grid.coordinate(vertex, axis);
                }
              }
              return place;
            });
  }

  /** The items within which a datum jumps, or changes too fast to tell. */
  int[] jumps(Datum datum) {
    int index = data.indexOf(datum);
    return IntStream.range(0, index < 0 ? 0 : rough.length)
        .filter(
            item -> {
              Rough found = rough[item];
              return found != null && found.jumps[index];
            })
        .toArray();
  }

  /** Whether an item may have features that its own points miss. */
  boolean narrow(int item) {
    return narrow.length > 0 && narrow[item];
  }

  /** Whether an item has a composite rule. */
  boolean composite(int item) {
    return rough.length > 0 && rough[item] != null;
  }

  /** The item's composite rule if it needs one, else the standard rule. */
  Rule rule(int item, Rule standard, boolean finer) {
    Rough found = rough.length == 0 ? null : rough[item];
    return found == null || found.composite.parts().isEmpty()
        ? standard
        : finer ? found.composite.rule(degree + 1) : found.rule;
  }

  /**
   * Reports each item on which a datum's integral may still be wrong; where it is smooth, only if
   * asked.
   */
  void leftovers(Datum datum, boolean smoothToo, Leftover listener) {
    int index = data.indexOf(datum);
    for (int item = 0; index >= 0 && item < rough.length; item++) {
      Rough found = rough[item];
      if (found != null) {
        listener.accept(
            cell(item), (smoothToo ? found.likely : found.atFeatures)[index], found.hidden[index]);
      } else if (errors[index][item] > 0 && (smoothToo || narrow[item])) {
        listener.accept(cell(item), errors[index][item], 0);
      }
    }
  }

  /** Hears of quadrature errors. */
  @FunctionalInterface
  public interface Leftover {
    /**
     * The errors in a cell or on one of its facets.
     *
     * @param likely what the samples suggest
     * @param hidden a bound on what may still lie between them
     */
    void accept(int cell, double likely, double hidden);
  }

  boolean layered() {
    return !layered.isEmpty();
  }

  boolean has(Datum datum) {
    return data.contains(datum);
  }
}
