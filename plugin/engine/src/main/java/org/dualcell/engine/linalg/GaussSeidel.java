package org.dualcell.engine.linalg;

import org.dualcell.engine.parallel.Blocks;
import org.dualcell.spi.Tasks;

/**
 * Gauss-Seidel within blocks of rows and Jacobi between them, so that the blocks can be swept at
 * once. Couplings between blocks enlarge the diagonal, which keeps the sweep convergent.
 */
final class GaussSeidel {

  /**
   * The sweep converges if a pivot exceeds half of itself plus the couplings to other blocks; this
   * has a margin.
   */
  private static final double DAMPING = 0.6;

  /** Smaller blocks do not pay for a thread, and have more of their couplings outside. */
  private static final int LEAST_BLOCK = 4096;

  /** Fixed, so that results do not depend on the threads. */
  private static final int MOST_BLOCKS = 16;

  private final SparseMatrix matrix;
  private final Tasks tasks;
  private final int first;
  private final int block;
  private final int[] diagonal;
  private final double[] inverse;

  /** A smoother for the rows from {@code first} on; earlier unknowns are held fixed. */
  GaussSeidel(SparseMatrix matrix, int first, Tasks tasks) {
    this.matrix = matrix;
    this.first = first;
    this.tasks = tasks;
    block = Math.max(LEAST_BLOCK, (matrix.rows - first) / MOST_BLOCKS + 1);
    diagonal = new int[matrix.rows - first];
    inverse = new double[matrix.rows - first];
    sweep(
        (from, to) -> {
          for (int row = from; row < to; row++) {
            double outside = 0;
            for (int k = matrix.start[row]; k < matrix.start[row + 1]; k++) {
              int column = matrix.columns[k];
              if (column == row) {
                diagonal[row - first] = k;
              } else if (column >= first && (column < from || column >= to)) {
                outside += Math.abs(matrix.values[k]);
              }
            }
            double pivot = matrix.values[diagonal[row - first]];
            inverse[row - first] = 1 / Math.max(pivot, DAMPING * (pivot + outside));
          }
        });
  }

  private void sweep(Blocks.Body body) {
    Blocks.forEach(
        tasks, matrix.rows - first, block, (from, to) -> body.run(first + from, first + to));
  }

  /** One forward sweep from zero. */
  void forward(double[] b, double[] x) {
    int[] start = matrix.start;
    int[] columns = matrix.columns;
    double[] values = matrix.values;
    sweep(
        (from, to) -> {
          for (int row = from; row < to; row++) {
            double sum = b[row];
            int k = start[row];
            while (columns[k] < from) {
              k++;
            }
            for (int end = diagonal[row - first]; k < end; k++) {
              sum -= values[k] * x[columns[k]];
            }
            x[row] = sum * inverse[row - first];
          }
        });
  }

  /** One backward sweep from {@code old} into {@code x}. */
  void backward(double[] b, double[] old, double[] x) {
    int[] start = matrix.start;
    int[] columns = matrix.columns;
    double[] values = matrix.values;
    sweep(
        (from, to) -> {
          for (int row = to - 1; row >= from; row--) {
            double sum = b[row];
            int pivot = diagonal[row - first];
            for (int k = start[row]; k <= pivot; k++) {
              sum -= values[k] * old[columns[k]];
            }
            int k = start[row + 1] - 1;
            for (; columns[k] >= to; k--) {
              sum -= values[k] * old[columns[k]];
            }
            for (; k > pivot; k--) {
              sum -= values[k] * x[columns[k]];
            }
            x[row] = old[row] + sum * inverse[row - first];
          }
        });
  }
}
