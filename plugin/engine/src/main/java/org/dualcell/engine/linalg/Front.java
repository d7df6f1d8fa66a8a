package org.dualcell.engine.linalg;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.dualcell.SolverException;
import org.dualcell.engine.parallel.Blocks;
import org.dualcell.spi.Tasks;

/**
 * The dense matrix of one separator's pivots and of the later unknowns that they touch.
 *
 * <p>The unknowns descend, and are eliminated from the last one up. So every update runs over the
 * same places of a few arrays, which is the one loop that the compiler vectorises, and what is left
 * for the parent is the first rows.
 */
final class Front {
  /** So many pivots stay in the cache while all other rows use them. */
  private static final int PANEL = 32;

  /** The rows of a task. */
  private static final int ROWS = 64;

  /** What is left of a row, as a share of its first size, when only rounding keeps it from 0. */
  private static final double TINY_PIVOT = 1e-14;

  private static final double[][] NONE = new double[0][];

  final int[] unknowns;

  /** The number of unknowns that are no pivots. */
  final int rest;

  final List<Front> children;

  /** Each row, and each column, up to the diagonal; in a symmetric matrix they are the same. */
  double[][] rows = NONE;

  double[][] columns = NONE;
  private final boolean symmetric;

  Front(int[] unknowns, int pivots, List<Front> children, boolean symmetric) {
    this.unknowns = unknowns;
    this.children = children;
    this.symmetric = symmetric;
    rest = unknowns.length - pivots;
  }

  /** Those of its own elimination. */
  double multiplications() {
    return (Math.pow(unknowns.length, 3) - Math.pow(rest, 3)) / (symmetric ? 6 : 3);
  }

  /** Makes its matrix of what the children have left, and notes the place of each unknown. */
  void open(int[] places, Tasks tasks) {
    rows = new double[unknowns.length][];
    columns = symmetric ? rows : new double[unknowns.length][];
    Blocks.forEach(
        tasks,
        unknowns.length,
        ROWS,
        (from, to) -> {
          for (int k = from; k < to; k++) {
            places[unknowns[k]] = k;
            rows[k] = new double[k + 1];
            columns[k] = symmetric ? rows[k] : new double[k + 1];
          }
        });
    for (Front child : children) {
      int[] own = Vectors.gather(places, Arrays.copyOf(child.unknowns, child.rest));
      Blocks.forEach(
          tasks,
          own.length,
          ROWS,
          (from, to) -> {
            for (int k = from; k < to; k++) {
              extend(child.rows[k], own, rows[own[k]]);
              if (!symmetric) {
                extend(child.columns[k], own, columns[own[k]]);
              }
            }
          });
      child.close();
    }
  }

  private static void extend(double[] source, int[] places, double[] target) {
    for (int k = 0; k < source.length; k++) {
      target[places[k]] += source[k];
    }
  }

  /** Frees its matrix. */
  void close() {
    rows = NONE;
    columns = NONE;
  }

  /**
   * Eliminates the pivots.
   *
   * @param sizes by unknown, the largest entry that its row had at first
   */
  void eliminate(IntToDoubleFunction sizes, Tasks tasks) {
    for (int top = unknowns.length; top > rest; top -= PANEL) {
      int to = top;
      int from = Math.max(rest, to - PANEL);
      for (int pivot = to - 1; pivot >= from; pivot--) {
        reduce(pivot, pivot + 1, to);
        double[] row = rows[pivot];
        double size = Vectors.largest(row);
        if (!(Double.isFinite(size) && size > TINY_PIVOT * sizes.applyAsDouble(unknowns[pivot]))) {
          throw new SolverException("the matrix is singular");
        }
        row[pivot] = row[pivot] == 0 ? TINY_PIVOT * size : row[pivot];
      }
      // The long rows come first, so that the threads end together.
      Blocks.forEach(
          tasks,
          from,
          ROWS,
          (low, high) -> {
            for (int row = from - high; row < from - low; row++) {
              reduce(row, from, to);
            }
          });
    }
  }

  /** Takes a range of pivots out of one row and column, four at a time. */
  private void reduce(int index, int from, int to) {
    for (int first = from; first < to; first += 4) {
      reduce(rows, columns, index, first, to);
      if (!symmetric) {
        reduce(columns, rows, index, first, to);
      }
    }
  }

  private void reduce(double[][] own, double[][] across, int index, int a, int end) {
    int b = Math.min(a + 1, end - 1);
    int c = Math.min(a + 2, end - 1);
    int d = Math.min(a + 3, end - 1);
    Dense.subtract(
        own[index],
        0,
        across[a][index] / rows[a][a],
        own[a],
        b > a ? across[b][index] / rows[b][b] : 0,
        own[b],
        c > b ? across[c][index] / rows[c][c] : 0,
        own[c],
        d > c ? across[d][index] / rows[d][d] : 0,
        own[d]);
  }
}
