package org.dualcell.engine.linalg;

import java.util.Arrays;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.dualcell.engine.parallel.Blocks;
import org.dualcell.spi.Tasks;

/** Builds a sparse matrix row by row, on several threads, adding up repeated entries. */
public final class RowBuilder {

  /** Insertion sorts shorter rows fastest. */
  private static final int LONG_ROW = 100;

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
  private int[] shared = new int[0];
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
    return build(tasks, rows, width, true, true, source);
  }

  /** The same with each row's columns in any order: fit only to be multiplied. */
  static SparseMatrix unsorted(Tasks tasks, int rows, int width, Rows source) {
    return build(tasks, rows, width, true, false, source);
  }

  private static SparseMatrix build(
      Tasks tasks, int rows, int width, boolean valued, boolean sorted, Rows source) {
    int[][] columns = new int[rows / Blocks.SIZE + 1][];
    double[][] values = new double[columns.length][];
    int[] start = new int[rows + 1];
    // A builder is as long as a row can be, so each thread keeps using one.
    Queue<RowBuilder> idle = new ConcurrentLinkedQueue<>();
    Blocks.forEach(
        tasks,
        rows,
        (from, to) -> {
          RowBuilder builder =
              Objects.requireNonNullElseGet(
                  idle.poll(), () -> new RowBuilder(width, 8 * (to - from), valued));
          for (int row = from; row < to; row++) {
            start[row + 1] = builder.take(source, row, sorted);
          }
          columns[from / Blocks.SIZE] = Arrays.copyOf(builder.columns, builder.size);
          values[from / Blocks.SIZE] = Arrays.copyOf(builder.values, valued ? builder.size : 0);
          builder.clear();
          idle.add(builder);
        });
    SparseMatrix.accumulate(start);
    SparseMatrix matrix =
        new SparseMatrix(width, start, new int[start[rows]], new double[valued ? start[rows] : 0]);
    Blocks.forEach(
        tasks,
        rows,
        (from, to) -> {
          int count = start[to] - start[from];
          System.arraycopy(columns[from / Blocks.SIZE], 0, matrix.columns, start[from], count);
          if (valued) {
            System.arraycopy(values[from / Blocks.SIZE], 0, matrix.values, start[from], count);
          }
        });
    return matrix;
  }

  /** Returns the row's length. */
  private int take(Rows source, int row, boolean sorted) {
    first = size;
    source.fill(row, this);
    if (sorted) {
      sortRow();
    }
    return size - first;
  }

  private void clear() {
    for (int k = 0; k < size; k++) {
      position[columns[k]] = 0;
    }
    Arrays.fill(values, 0, valued ? size : 0, 0);
    size = 0;
  }

  /**
   * The pattern, without values, of a square matrix whose rows are given by {@link #includeAll}.
   */
  public static SparseMatrix pattern(Tasks tasks, int rows, Rows source) {
    return build(tasks, rows, rows, false, true, source);
  }

  /** Puts a column into the current row, and returns its position. */
  int include(int column) {
    if (position[column] <= first) {
      reserve(1);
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
    int end = matrix.start[row + 1];
    reserve(end - matrix.start[row]);
    int[] positions = position;
    int[] own = columns;
    double[] sums = values;
    int count = size;
    for (int k = matrix.start[row]; k < end; k++) {
      // No branch: whether a column is new cannot be predicted.
      int column = matrix.columns[k];
      int known = positions[column];
      int fresh = (known - first - 1) >> 31;
      count -= fresh;
      int at = (count & fresh) | (known & ~fresh);
      positions[column] = at;
      own[at - 1] = column;
      sums[at - 1] += factor * matrix.values[k];
    }
    size = count;
  }

  /** Puts a range of columns into the current row of a pattern. */
  public void includeAll(int[] added, int from, int to) {
    reserve(to - from);
    int[] positions = position;
    int[] own = columns;
    int count = size;
    for (int k = from; k < to; k++) {
      int column = added[k];
      own[count] = column;
      count -= (positions[column] - first - 1) >> 31;
      positions[column] = first + 1;
    }
    size = count;
  }

  private void reserve(int more) {
    if (size + more > columns.length) {
      columns = Arrays.copyOf(columns, size + more + size / 2);
      values = Arrays.copyOf(values, valued ? columns.length : 0);
    }
  }

  /**
   * Shares an amount among this row's columns and one other, as another row's negative entries in
   * those columns suggest. Returns the share of that one, or all if this row's get none.
   */
  double distribute(double amount, SparseMatrix matrix, int through, int centre) {
    int end = matrix.start[through + 1];
    if (end - matrix.start[through] > shared.length) {
      shared = new int[2 * (end - matrix.start[through])];
    }
    int count = 0;
    double own = 0;
    for (int k = matrix.start[through]; k < end; k++) {
      shared[count] = k;
      count += (first - position[matrix.columns[k]]) >>> 31;
      own = matrix.columns[k] == centre ? matrix.values[k] : own;
    }
    double total = 0;
    for (int k = 0; k < count; k++) {
      total += negativePart(matrix.values[shared[k]]);
    }
    if (total == 0) {
      return amount;
    }
    double factor = amount / (total + negativePart(own));
    for (int k = 0; k < count; k++) {
      values[position[matrix.columns[shared[k]]] - 1] +=
          factor * negativePart(matrix.values[shared[k]]);
    }
    return factor * negativePart(own);
  }

  private static double negativePart(double value) {
    return (value - Math.abs(value)) / 2;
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
      position[columns[k]] = k + 1;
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

  private void sortRow() {
    int[] own = columns;
    if (size - first > LONG_ROW) {
      Arrays.sort(own, first, size);
    }
    for (int k = first + 1; k < size; k++) {
      int column = own[k];
      int to = k;
      for (; to > first && own[to - 1] > column; to--) {
        own[to] = own[to - 1];
      }
      own[to] = column;
    }
    if (valued) {
      reserve(size - first);
      System.arraycopy(values, first, values, size, size - first);
      for (int k = first; k < size; k++) {
        int moved = position[columns[k]] - 1 + size - first;
        values[k] = values[moved];
        values[moved] = 0;
      }
    }
  }
}
