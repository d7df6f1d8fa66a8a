package org.dualcell.engine.linalg;

import java.util.Arrays;
import org.dualcell.engine.parallel.Blocks;
import org.dualcell.spi.Tasks;

/** Builds a sparse matrix row by row, on several threads, adding up repeated entries. */
public final class RowBuilder {
  private static final int MOST_CHUNKS = 8;

  /** Gives the entries of one row. */
  @FunctionalInterface
  public interface Rows {
    /** Adds the row's entries to the builder, in any order. */
    void fill(int row, RowBuilder builder);
  }

  /**
   * For each column, one more than its position; those up to {@link #first} are of earlier rows.
   */
  private final int[] position;

  private final boolean valued;
  private int[] columns;
  private double[] values;
  private int first;
  private int size;

  private RowBuilder(int width, int capacity, boolean valued) {
    this.position = new int[width];
    this.valued = valued;
    this.columns = new int[capacity];
    this.values = new double[valued ? capacity : 0];
  }

  /** The matrix with these rows. */
  static SparseMatrix build(Tasks tasks, int rows, int width, Rows source) {
    return build(tasks, rows, width, true, source);
  }

  private static SparseMatrix build(Tasks tasks, int rows, int width, boolean valued, Rows source) {
    int length = Math.max(Blocks.SIZE, rows / MOST_CHUNKS + 1);
    int[][] columns = new int[MOST_CHUNKS][];
    double[][] values = new double[MOST_CHUNKS][];
    int[] start = new int[rows + 1];
    Blocks.forEach(
        tasks,
        rows,
        length,
        (from, to) -> {
          RowBuilder builder = new RowBuilder(width, 8 * (to - from), valued);
          for (int row = from; row < to; row++) {
            source.fill(row, builder);
            start[row + 1] = builder.finishRow();
          }
          columns[from / length] = builder.columns;
          values[from / length] = builder.values;
        });
    for (int row = 0; row < rows; row++) {
      start[row + 1] = Math.addExact(start[row], start[row + 1]);
    }
    SparseMatrix matrix =
        new SparseMatrix(width, start, new int[start[rows]], new double[valued ? start[rows] : 0]);
    Blocks.forEach(
        tasks,
        rows,
        length,
        (from, to) -> {
          int count = start[to] - start[from];
          System.arraycopy(columns[from / length], 0, matrix.columns, start[from], count);
          if (valued) {
            System.arraycopy(values[from / length], 0, matrix.values, start[from], count);
          }
        });
    return matrix;
  }

  /** The pattern, without values, of a square matrix whose rows are given by {@link #include}. */
  public static SparseMatrix pattern(Tasks tasks, int rows, Rows source) {
    return build(tasks, rows, rows, false, source);
  }

  /** Puts a column into the current row, and returns its position. */
  public int include(int column) {
    if (position[column] <= first) {
      if (size == columns.length) {
        columns = Arrays.copyOf(columns, size + size / 2);
        values = Arrays.copyOf(values, valued ? columns.length : 0);
      }
      columns[size] = column;
      position[column] = ++size;
    }
    return position[column] - 1;
  }

  boolean has(int column) {
    return position[column] > first;
  }

  void add(int column, double value) {
    int at = include(column);
    values[at] += value;
  }

  void addRow(double factor, SparseMatrix matrix, int row) {
    for (int k = matrix.start[row], end = matrix.start[row + 1]; k < end; k++) {
      add(matrix.columns[k], factor * matrix.values[k]);
    }
  }

  /** Keeps the row's largest entries, and scales them so that their sum is factor times the old. */
  void truncate(int most, double share, double factor) {
    double sum = 0;
    for (int k = first; k < size; k++) {
      sum += values[k];
      position[columns[k]] = 0;
    }
    int kept = first;
    double keptSum = 0;
    for (; kept < Math.min(size, first + most); kept++) {
      int largest = kept;
      for (int k = kept + 1; k < size; k++) {
        largest = Math.abs(values[k]) > Math.abs(values[largest]) ? k : largest;
      }
      swap(kept, largest);
      if (Math.abs(values[kept]) <= share * Math.abs(values[first])) {
        break;
      }
      keptSum += values[kept];
    }
    Arrays.fill(values, kept, size, 0);
    size = kept;
    for (int k = first; k < size; k++) {
      values[k] *= sum * keptSum > 0 ? factor * sum / keptSum : factor;
    }
  }

  private void swap(int a, int b) {
    int column = columns[a];
    columns[a] = columns[b];
    columns[b] = column;
    double value = values[a];
    values[a] = values[b];
    values[b] = value;
  }

  private int finishRow() {
    for (int k = first + 1; k < size; k++) {
      int column = columns[k];
      double value = valued ? values[k] : 0;
      int to = k;
      for (; to > first && columns[to - 1] > column; to--) {
        columns[to] = columns[to - 1];
        if (valued) {
          values[to] = values[to - 1];
        }
      }
      columns[to] = column;
      if (valued) {
        values[to] = value;
      }
    }
    int count = size - first;
    first = size;
    return count;
  }
}
