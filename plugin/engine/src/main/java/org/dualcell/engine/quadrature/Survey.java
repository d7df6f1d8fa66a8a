package org.dualcell.engine.quadrature;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.dualcell.engine.geometry.CellMaps;
import org.dualcell.engine.geometry.Grid;
import org.dualcell.engine.geometry.Rule;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.parallel.Blocks;
import org.jspecify.annotations.Nullable;

/**
 * Finds the cells, or the facets, on which one rule of degree 5 cannot resolve some datum, and
 * gives each a composite rule.
 *
 * <p>Suspect cells, at first all, are sampled as finely as {@value #PIECES} pieces of the domain
 * would be, so that a narrow peak is seen however coarse the mesh.
 */
public final class Survey {
  private static final int PIECES = 32_768;

  /** The error allowed, as a share of the datum's linear interpolation error. */
  private static final double ALLOWED = 0.01;

  /** The rule's error, as a share of that on the item itself, beyond which a feature is narrow. */
  private static final double NARROW = 0.02;

  private static final int MOST_HALVINGS = 2000;

  /** The share of a datum's variation beyond which the rule's error reveals a jump. */
  private static final double JUMP = 0.02;

  /** Both arrays have an entry per datum. */
  private record Rough(Rule rule, double[] leftover, boolean[] jumps) {}

  private final Grid grid;
  private final CellMaps maps;
  private final boolean facets;
  private final List<Datum> data;
  private final double[] u;
  private final @Nullable Rough[] rough;

  /** Whether sampling on pieces showed what an item's own points miss. */
  private final boolean[] narrow;

  /** Surveys the cells, or the numbered facets, for data that may depend on a function u. */
  Survey(
      Grid grid,
      CellMaps maps,
      boolean facets,
      List<Datum> data,
      double[] u,
      IntPredicate suspect) {
    this.grid = grid;
    this.maps = maps;
    this.facets = facets;
    this.data = data;
    this.u = u;
    rough = new Rough[data.isEmpty() ? 0 : facets ? grid.mesh.facetCount() : grid.cellCount];
    narrow = new boolean[rough.length];
    if (rough.length > 0) {
      survey(finest(), suspect);
    }
  }

  private double finest() {
    double measure =
        facets
            ? IntStream.range(0, rough.length).mapToDouble(grid.mesh::facetMeasure).sum()
            : grid.mesh.measure();
    return 1.41 * measure / (facets && grid.dimension == 2 ? PIECES / 8.0 : PIECES);
  }

  private void survey(double finest, IntPredicate suspect) {
    int count = rough.length;
    double[][] errors = new double[data.size()][count];
    double[][] variations = new double[data.size()][count];
    forEach(
        count,
        (subdivision, item) ->
            assess(
                subdivision,
                item,
                suspect.test(cell(item)) ? finest : Double.POSITIVE_INFINITY,
                errors,
                variations));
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
                  return error > 1;
                })
            .toArray();

    int halvings = Math.max(PIECES, 3 * grid.cellCount) / (grid.dimension == 2 ? 1 : 6);
    int budget = Math.min(MOST_HALVINGS, halvings / Math.max(1, items.length) + 3);
    forEach(
        items.length,
        (subdivision, index) -> {
          int item = items[index];
          Subdivision.Piece whole = load(subdivision, item);
          List<Subdivision.Piece> pieces =
              subdivision.adapt(
                  narrow[item] ? subdivision.uniform(whole, finest) : List.of(whole),
                  weights,
                  budget);
          double[] leftover = new double[weights.length];
          Arrays.setAll(
              leftover,
              datum ->
                  Math.sqrt(
                      pieces.stream()
                          .mapToDouble(piece -> piece.error()[datum] * piece.error()[datum])
                          .sum()));
          boolean[] jumps = new boolean[weights.length];
          for (int datum = 0; datum < jumps.length; datum++) {
            jumps[datum] = errors[datum][item] > JUMP * variations[datum][item];
          }
          rough[item] = new Rough(subdivision.rule(pieces, whole), leftover, jumps);
        });
  }

  private void assess(
      Subdivision subdivision, int item, double finest, double[][] errors, double[][] variations) {
    Subdivision.Piece whole = load(subdivision, item);
    List<Subdivision.Piece> pieces = subdivision.uniform(whole, finest);
    for (int datum = 0; datum < errors.length; datum++) {
      double missed = -whole.integral()[datum];
      double error = 0;
      double variation = 0;
      for (Subdivision.Piece piece : pieces) {
        missed += piece.integral()[datum];
        variation += piece.variation()[datum];
        error += piece.error()[datum];
      }
      errors[datum][item] = error + Math.abs(missed);
      variations[datum][item] = Math.max(variation, whole.variation()[datum]);
      narrow[item] |= pieces.size() > 1 && errors[datum][item] > NARROW * variations[datum][item];
    }
  }

  private void forEach(int count, ObjIntConsumer<Subdivision> body) {
    Blocks.forEach(
        grid.tasks,
        count,
        Math.min(Blocks.SIZE, count / 16 + 1),
        (from, to) -> {
          Subdivision subdivision =
              new Subdivision(grid, maps, facets ? grid.dimension - 1 : grid.dimension, data);
          for (int index = from; index < to; index++) {
            body.accept(subdivision, index);
          }
        });
  }

  private Subdivision.Piece load(Subdivision subdivision, int item) {
    return subdivision.load(item, cell(item), facets ? grid.mesh.facetCorner(item) : -1, u);
  }

  private int cell(int item) {
    return facets ? grid.facetCell(item) : item;
  }

  /** The cells that stay suspect. */
  IntStream narrowCells() {
    return IntStream.range(0, rough.length)
        .filter(item -> narrow[item] && rough[item] != null)
        .map(this::cell);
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

  /** The item's composite rule if it needs one, else the standard rule. */
  Rule rule(int item, Rule standard) {
    Rough found = rough.length == 0 ? null : rough[item];
    return found == null ? standard : found.rule;
  }

  /** Reports each item on which a datum's integral may still be wrong, with the likely error. */
  void leftovers(Datum datum, Leftover listener) {
    int index = data.indexOf(datum);
    for (int item = 0; index >= 0 && item < rough.length; item++) {
      Rough found = rough[item];
      if (found != null) {
        listener.accept(cell(item), found.leftover[index]);
      }
    }
  }

  /** Hears of quadrature errors. */
  @FunctionalInterface
  public interface Leftover {
    /** An error in a cell or on one of its facets. */
    void accept(int cell, double error);
  }
}
