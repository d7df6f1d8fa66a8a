package org.dualcell.engine.linalg;

import org.dualcell.engine.parallel.Blocks;
import org.dualcell.spi.Tasks;

/**
 * One step of classical algebraic multigrid: the first pass of Ruge and Stüben's splitting, and the
 * "extended+i" interpolation of De Sterck, Falgout, Nolting and Yang, truncated.
 */
final class Coarsening {

  /** Smoothing alone solves a row whose couplings are below this share of its diagonal. */
  private static final double DOMINANT = 0.1;

  /** The classical threshold of a strong coupling, as a share of the strongest in its row. */
  private static final double STRONG = 0.25;

  /** Interpolation is truncated to so many weights, which keeps coarse matrices sparse. */
  private static final int MOST_WEIGHTS = 4;

  /** And to those above this share of the largest. */
  private static final double LEAST_WEIGHT = 0.1;

  /** Blocks of rows are split at once, each on its own. */
  private static final int LEAST_BLOCK = 50_000;

  private static final int MOST_BLOCKS = 4;
  private static final int FINE = -1;
  private static final int UNDECIDED = -2;

  private final SparseMatrix matrix;

  /** An entry of a row is strong if it is below this. */
  private final double[] threshold;

  private final double[] diagonal;

  /** The pattern of the strong entries. */
  private final SparseMatrix strong;

  /** Each unknown's number on the coarse level, or {@link #FINE}. */
  private final int[] coarse;

  private Coarsening(SparseMatrix matrix, Tasks tasks) {
    this.matrix = matrix;
    threshold = new double[matrix.rows];
    diagonal = new double[matrix.rows];
    coarse = new int[matrix.rows];
    strong = strongEntries(tasks);
  }

  /** The interpolation from a coarser level; it has no columns if smoothing alone will do. */
  static SparseMatrix interpolation(SparseMatrix matrix, Tasks tasks) {
    Coarsening coarsening = new Coarsening(matrix, tasks);
    int width = coarsening.split(tasks);
    SparseMatrix weights =
        RowBuilder.build(tasks, matrix.rows, matrix.rows, coarsening::interpolate);
    Blocks.forEach(
        tasks,
        weights.columns.length,
        (from, to) -> {
          for (int k = from; k < to; k++) {
            weights.columns[k] = coarsening.coarse[weights.columns[k]];
          }
        });
    return new SparseMatrix(width, weights.start, weights.columns, weights.values);
  }

  private SparseMatrix strongEntries(Tasks tasks) {
    int[] start = new int[matrix.rows + 1];
    Blocks.forEach(
        tasks,
        matrix.rows,
        (from, to) -> {
          for (int row = from; row < to; row++) {
            start[row + 1] = weigh(row);
          }
        });
    SparseMatrix.accumulate(start);
    int[] columns = new int[start[matrix.rows]];
    Blocks.forEach(
        tasks,
        matrix.rows,
        (from, to) -> {
          for (int row = from, next = start[from]; row < to; row++) {
            for (int k = matrix.start[row]; k < matrix.start[row + 1]; k++) {
              if (isStrong(row, k)) {
                columns[next++] = matrix.columns[k];
              }
            }
          }
        });
    return new SparseMatrix(matrix.rows, start, columns, new double[0]);
  }

  /** Sets a row's threshold and counts its strong entries. A dominant diagonal leaves none. */
  private int weigh(int row) {
    double least = 0;
    double others = 0;
    for (int k = matrix.start[row]; k < matrix.start[row + 1]; k++) {
      double value = matrix.values[k];
      if (matrix.columns[k] == row) {
        diagonal[row] = value;
      } else {
        least = value < least ? value : least;
        others += Math.abs(value);
      }
    }
    threshold[row] = others < DOMINANT * diagonal[row] ? Double.NEGATIVE_INFINITY : STRONG * least;
    int count = 0;
    for (int k = matrix.start[row]; k < matrix.start[row + 1]; k++) {
      count += isStrong(row, k) ? 1 : 0;
    }
    return count;
  }

  private boolean isStrong(int row, int k) {
    return matrix.values[k] < threshold[row] && matrix.columns[k] != row;
  }

  /** Numbers the coarse unknowns, and returns their count. */
  private int split(Tasks tasks) {
    SparseMatrix dependants = strong.transpose(tasks);
    Blocks.forEach(
        tasks,
        matrix.rows,
        Math.max(LEAST_BLOCK, matrix.rows / MOST_BLOCKS + 1),
        (from, to) -> split(dependants, from, to));
    int count = 0;
    for (int row = 0; row < matrix.rows; row++) {
      coarse[row] = coarse[row] == FINE ? FINE : count++;
    }
    return count;
  }

  /** Within a block, makes coarse again and again the unknown on which most others depend. */
  private void split(SparseMatrix dependants, int from, int to) {
    Buckets queue = new Buckets(dependants, from, to);
    for (int row = to - 1; row >= from; row--) {
      coarse[row] = strong.start[row] == strong.start[row + 1] ? FINE : UNDECIDED;
      if (coarse[row] == UNDECIDED) {
        queue.insert(row - from);
      }
    }
    for (int chosen = from + queue.poll(); chosen >= from; chosen = from + queue.poll()) {
      coarse[chosen] = 0;
      for (int k = dependants.start[chosen]; k < dependants.start[chosen + 1]; k++) {
        int row = dependants.columns[k];
        if (undecided(row, from, to)) {
          coarse[row] = FINE;
          queue.remove(row - from);
          reweigh(queue, row, 1, from, to);
        }
      }
      reweigh(queue, chosen, -1, from, to);
    }
  }

  private boolean undecided(int row, int from, int to) {
    return row >= from && row < to && coarse[row] == UNDECIDED;
  }

  private void reweigh(Buckets queue, int row, int change, int from, int to) {
    for (int k = strong.start[row]; k < strong.start[row + 1]; k++) {
      int other = strong.columns[k];
      if (undecided(other, from, to)) {
        queue.remove(other - from);
        queue.weight[other - from] += change;
        queue.insert(other - from);
      }
    }
  }

  /** One row of the interpolation, whose columns are as yet the fine level's numbers. */
  private void interpolate(int row, RowBuilder weights) {
    if (coarse[row] != FINE) {
      weights.add(row, 1);
      return;
    }
    for (int k = strong.start[row], end = strong.start[row + 1]; k < end; k++) {
      int other = strong.columns[k];
      if (coarse[other] != FINE) {
        weights.include(other);
      } else {
        includeCoarseNeighbours(other, weights);
      }
    }
    double pivot = 0;
    for (int k = matrix.start[row], end = matrix.start[row + 1]; k < end; k++) {
      int other = matrix.columns[k];
      if (weights.has(other)) {
        weights.add(other, matrix.values[k]);
      } else {
        pivot +=
            isStrong(row, k)
                ? weights.distribute(matrix.values[k], matrix, other, row)
                : matrix.values[k];
      }
    }
    weights.truncate(MOST_WEIGHTS, LEAST_WEIGHT, -1 / (pivot > 0 ? pivot : diagonal[row]));
  }

  private void includeCoarseNeighbours(int fine, RowBuilder weights) {
    for (int k = strong.start[fine], end = strong.start[fine + 1]; k < end; k++) {
      if (coarse[strong.columns[k]] != FINE) {
        weights.include(strong.columns[k]);
      }
    }
  }

  /** Unknowns by weight, first in first out, in circular lists whose heads follow the unknowns. */
  private static final class Buckets {
    final int[] weight;
    private final int[] next;
    private final int[] previous;
    private int top;

    Buckets(SparseMatrix dependants, int from, int to) {
      weight = new int[to - from];
      for (int row = 0; row < weight.length; row++) {
        weight[row] = dependants.start[from + row + 1] - dependants.start[from + row];
        top = Math.max(top, 2 * weight[row]);
      }
      next = new int[weight.length + top + 1];
      previous = new int[next.length];
      for (int head = weight.length; head < next.length; head++) {
        next[head] = head;
        previous[head] = head;
      }
    }

    void insert(int row) {
      int head = weight.length + weight[row];
      previous[row] = previous[head];
      next[row] = head;
      next[previous[head]] = row;
      previous[head] = row;
      top = Math.max(top, weight[row]);
    }

    void remove(int row) {
      next[previous[row]] = next[row];
      previous[next[row]] = previous[row];
    }

    int poll() {
      for (; top >= 0; top--) {
        int row = next[weight.length + top];
        if (row < weight.length) {
          remove(row);
          return row;
        }
      }
      return -1;
    }
  }
}
