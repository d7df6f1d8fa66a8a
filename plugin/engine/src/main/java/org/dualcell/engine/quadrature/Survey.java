package org.dualcell.engine.quadrature;

import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.dualcell.engine.geometry.Grid;
import org.dualcell.engine.geometry.Rule;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.parallel.Blocks;
import org.jspecify.annotations.Nullable;

/**
 * Finds the cells, or the facets, on which one rule of degree 5 cannot resolve some datum, and
 * gives each a composite rule. However coarse the mesh, the data are sampled on {@value #PIECES}
 * pieces of the domain, so that a narrow peak is seen.
 */
public final class Survey {
  private static final int PIECES = 16_384;

  /** The error allowed, as a share of the datum's linear interpolation error. */
  private static final double ALLOWED = 0.01;

  private static final int MOST_HALVINGS = 2000;

  private record Rough(Rule rule, double[] leftover) {}

  private final Grid grid;
  private final boolean facets;
  private final List<Datum> data;
  private final double[] u;
  private final @Nullable Rough[] rough;

  /** Surveys the cells, or the numbered facets, for data that may depend on a function u. */
  public Survey(Grid grid, boolean facets, List<Datum> data, double[] u) {
    this.grid = grid;
    this.facets = facets;
    this.data = data;
    this.u = u;
    rough = new Rough[data.isEmpty() ? 0 : facets ? grid.mesh.facetCount() : grid.cellCount];
    if (rough.length > 0) {
      survey();
    }
  }

  private void survey() {
    int count = rough.length;
    double measure =
        facets
            ? IntStream.range(0, count).mapToDouble(grid.mesh::facetMeasure).sum()
            : grid.mesh.measure();
    double finest = 1.41 * measure / (facets && grid.dimension == 2 ? PIECES / 4.0 : PIECES);
    double[][] errors = new double[data.size()][count];
    double[][] variations = new double[data.size()][count];
    forEach(
        count,
        (subdivision, item) -> {
          Subdivision.Piece whole = load(subdivision, item);
          List<Subdivision.Piece> pieces = subdivision.uniform(whole, finest);
          for (int datum = 0; datum < errors.length; datum++) {
            double missed = -whole.integral()[datum];
            double variation = 0;
            for (Subdivision.Piece piece : pieces) {
              missed += piece.integral()[datum];
              variation += piece.variation()[datum];
              errors[datum][item] += piece.error()[datum];
            }
            errors[datum][item] += Math.abs(missed);
            variations[datum][item] = Math.max(variation, whole.variation()[datum]);
          }
        });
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
    int budget =
        Math.min(MOST_HALVINGS, Math.max(PIECES, grid.cellCount) / Math.max(1, items.length) + 3);
    forEach(
        items.length,
        (subdivision, index) -> {
          Subdivision.Piece whole = load(subdivision, items[index]);
          List<Subdivision.Piece> pieces =
              subdivision.adapt(subdivision.uniform(whole, finest), weights, budget);
          double[] leftover = new double[weights.length];
          Arrays.setAll(
              leftover,
              datum ->
                  Math.sqrt(
                      pieces.stream()
                          .mapToDouble(piece -> piece.error()[datum] * piece.error()[datum])
                          .sum()));
          rough[items[index]] = new Rough(subdivision.rule(pieces, whole), leftover);
        });
  }

  private void forEach(int count, ObjIntConsumer<Subdivision> body) {
    Blocks.forEach(
        grid.tasks,
        count,
        Math.min(Blocks.SIZE, count / 16 + 1),
        (from, to) -> {
          Subdivision subdivision =
              new Subdivision(grid, facets ? grid.dimension - 1 : grid.dimension, data);
          for (int index = from; index < to; index++) {
            body.accept(subdivision, index);
          }
        });
  }

  private Subdivision.Piece load(Subdivision subdivision, int item) {
    return facets
        ? subdivision.load(item, grid.facetCell(item), grid.mesh.facetCorner(item), u)
        : subdivision.load(item, item, -1, u);
  }

  /** The item's composite rule if it needs one, else the standard rule. */
  public Rule rule(int item, Rule standard) {
    Rough found = rough.length == 0 ? null : rough[item];
    return found == null ? standard : found.rule;
  }

  /** Reports each item on which a datum's integral may still be wrong, with the likely error. */
  public void leftovers(Datum datum, Leftover listener) {
    int index = data.indexOf(datum);
    for (int item = 0; index >= 0 && item < rough.length; item++) {
      Rough found = rough[item];
      if (found != null) {
        listener.accept(facets ? grid.facetCell(item) : item, found.leftover[index]);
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
