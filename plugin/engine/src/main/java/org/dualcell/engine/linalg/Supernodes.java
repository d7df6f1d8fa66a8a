package org.dualcell.engine.linalg;

import java.util.Arrays;
import org.dualcell.engine.parallel.Blocks;
import org.dualcell.spi.Tasks;

/**
 * The groups of a matrix's rows that have the same columns, as all unknowns of one edge, triangle
 * or tetrahedron do. A product that takes them together fetches each entry of the vector once.
 */
final class Supernodes {
  /** The rows of each group, which ascend; and where each group begins among them. */
  final int[] rows;

  final int[] start;
  final int count;
  private final SparseMatrix matrix;

  /** The rows before one stay alone. */
  Supernodes(SparseMatrix matrix, int first, Tasks tasks) {
    this.matrix = matrix;
    int[] leaders = new int[matrix.rows];
    Blocks.forEach(
        tasks,
        matrix.rows,
        (from, to) -> {
          for (int row = from; row < to; row++) {
            leaders[row] = row < first ? row : leader(row, first);
          }
        });
    rows = Vectors.ascending(leaders, matrix.rows);
    int[] starts = new int[matrix.rows + 1];
    int groups = 0;
    for (int k = 0; k < rows.length; k++) {
      if (leaders[rows[k]] == rows[k]) {
        starts[groups++] = k;
      }
    }
    starts[groups] = rows.length;
    count = groups;
    start = Arrays.copyOf(starts, groups + 1);
  }

  /** The first row like one. Like rows are coupled, so it is among that one's columns. */
  private int leader(int row, int first) {
    for (int k = matrix.start[row]; k < matrix.start[row + 1] && matrix.columns[k] < row; k++) {
      int other = matrix.columns[k];
      if (other >= first && matrix.alike(row, other)) {
        return other;
      }
    }
    return row;
  }

  /** y = A x, and returns x . y. */
  double multiply(Tasks tasks, double[] x, double[] y) {
    return Blocks.sum(
        tasks,
        count,
        Blocks.SIZE / 8,
        (from, to) -> {
          double sum = 0;
          for (int group = from; group < to; group++) {
            int end = start[group + 1];
            for (int k = start[group]; k < end; ) {
              int together = end - k == 5 || end - k == 6 ? 3 : Math.min(4, end - k);
              switch (together) {
                case 1 -> y[rows[k]] = matrix.row(rows[k], x);
                case 2 -> multiply(rows[k], rows[k + 1], x, y);
                case 3 -> multiply(rows[k], rows[k + 1], rows[k + 2], x, y);
                default -> multiply(rows[k], rows[k + 1], rows[k + 2], rows[k + 3], x, y);
              }
              k += together;
            }
            for (int k = start[group]; k < end; k++) {
              sum += x[rows[k]] * y[rows[k]];
            }
          }
          return sum;
        });
  }

  private void multiply(int a, int b, double[] x, double[] y) {
    double[] values = matrix.values;
    int[] columns = matrix.columns;
    int toB = matrix.start[b] - matrix.start[a];
    double first = 0;
    double second = 0;
    for (int k = matrix.start[a], end = matrix.start[a + 1]; k < end; k++) {
      double entry = x[columns[k]];
      first += values[k] * entry;
      second += values[k + toB] * entry;
    }
    y[a] = first;
    y[b] = second;
  }

  private void multiply(int a, int b, int c, double[] x, double[] y) {
    double[] values = matrix.values;
    int[] columns = matrix.columns;
    int toB = matrix.start[b] - matrix.start[a];
    int toC = matrix.start[c] - matrix.start[a];
    double first = 0;
    double second = 0;
    double third = 0;
    for (int k = matrix.start[a], end = matrix.start[a + 1]; k < end; k++) {
      double entry = x[columns[k]];
      first += values[k] * entry;
      second += values[k + toB] * entry;
      third += values[k + toC] * entry;
    }
    y[a] = first;
    y[b] = second;
    y[c] = third;
  }

  private void multiply(int a, int b, int c, int d, double[] x, double[] y) {
    double[] values = matrix.values;
    int[] columns = matrix.columns;
    int toB = matrix.start[b] - matrix.start[a];
    int toC = matrix.start[c] - matrix.start[a];
    int toD = matrix.start[d] - matrix.start[a];
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    for (int k = matrix.start[a], end = matrix.start[a + 1]; k < end; k++) {
      double entry = x[columns[k]];
      first += values[k] * entry;
      second += values[k + toB] * entry;
      third += values[k + toC] * entry;
      fourth += values[k + toD] * entry;
    }
    y[a] = first;
    y[b] = second;
    y[c] = third;
    y[d] = fourth;
  }
}
