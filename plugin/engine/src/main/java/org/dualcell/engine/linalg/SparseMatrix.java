package org.dualcell.engine.linalg;

import java.util.Arrays;
import org.dualcell.engine.parallel.Blocks;
import org.dualcell.spi.LinearSystem;
import org.dualcell.spi.Tasks;
import org.jspecify.annotations.Nullable;

/** A matrix in compressed rows whose columns ascend. The arrays are shared, not copied. */
public final class SparseMatrix {
  /** Longer rows gain from a second sum. */
  private static final int LONG_ROW = 32;

  public final int rows;
  public final int width;
  public final int[] start;
  public final int[] columns;
  public final double[] values;
  private @Nullable Supernodes supernodes;

  /** Wraps the arrays of a matrix with so many columns. */
  public SparseMatrix(int width, int[] start, int[] columns, double[] values) {
    this.rows = start.length - 1;
    this.width = width;
    this.start = start;
    this.columns = columns;
    this.values = values;
  }

  static SparseMatrix of(LinearSystem system) {
    return new SparseMatrix(
        system.rowStart().length - 1, system.rowStart(), system.columns(), system.values());
  }

  int length(int row) {
    return start[row + 1] - start[row];
  }

  /** Whether two rows have the same columns. */
  public boolean alike(int row, int other) {
    return length(row) == length(other)
        && Arrays.equals(
            columns, start[row], start[row + 1], columns, start[other], start[other + 1]);
  }

  /** The pattern, without values, that has some of these rows. */
  public SparseMatrix rows(int[] chosen, Tasks tasks) {
    int[] newStart = new int[chosen.length + 1];
    for (int row = 0; row < chosen.length; row++) {
      newStart[row + 1] = length(chosen[row]);
    }
    accumulate(newStart);
    int[] copied = new int[newStart[chosen.length]];
    Blocks.forEach(
        tasks,
        chosen.length,
        (from, to) -> {
          for (int row = from; row < to; row++) {
            System.arraycopy(
                columns,
                start[chosen[row]],
                copied,
                newStart[row],
                newStart[row + 1] - newStart[row]);
          }
        });
    return new SparseMatrix(width, newStart, copied, new double[0]);
  }

  /** A matrix of zeros with this one's pattern. */
  public SparseMatrix zeros() {
    return new SparseMatrix(width, start, columns, new double[columns.length]);
  }

  /** The position of an entry that is in the pattern. */
  public int find(int row, int column) {
    int k = start[row];
    for (int step = (start[row + 1] - k) >> 1; step > 8; step >>= 1) {
      k += columns[k + step] <= column ? step : 0;
    }
    while (columns[k] != column) {
      k++;
    }
    return k;
  }

  /** Adds a dense block at the unknowns {@code dofs[offset...]}. */
  public void add(int[] dofs, int offset, int size, double[] block) {
    // With the block's columns in ascending order, one scan serves a whole row.
    int[] ascending = new int[size];
    for (int j = 0; j < size; j++) {
      int rank = 0;
      for (int other = 0; other < size; other++) {
        rank += (dofs[offset + other] - dofs[offset + j]) >>> 31;
      }
      ascending[rank] = j;
    }
    for (int i = 0; i < size; i++) {
      int k = start[dofs[offset + i]];
      for (int j : ascending) {
        int column = dofs[offset + j];
        while (columns[k] != column) {
          k++;
        }
        values[k++] += block[i * size + j];
      }
    }
  }

  /** The product of one row with x. */
  public double row(int row, double[] x) {
    int end = start[row + 1];
    if (end - start[row] > LONG_ROW) {
      return entries(start[row], end, x);
    }
    double sum = 0;
    for (int k = start[row]; k < end; k++) {
      sum += values[k] * x[columns[k]];
    }
    return sum;
  }

  /** The product of some entries with x. Two sums do not wait for each other. */
  private double entries(int from, int to, double[] x) {
    double even = 0;
    double odd = 0;
    int k = from;
    for (; k + 1 < to; k += 2) {
      even += values[k] * x[columns[k]];
      odd += values[k + 1] * x[columns[k + 1]];
    }
    return even + odd + (k < to ? values[k] * x[columns[k]] : 0);
  }

  /**
   * Its groups of like rows, after those of some vertices. They are found once, and speed up all
   * later products.
   */
  Supernodes supernodes(int vertices, Tasks tasks) {
    Supernodes known = supernodes == null ? new Supernodes(this, vertices, tasks) : supernodes;
    supernodes = known;
    return known;
  }

  /** y = A x, and returns x . y from the same pass through memory. */
  double multiplyAndDot(Tasks tasks, double[] x, double[] y) {
    return supernodes != null
        ? supernodes.multiply(tasks, x, y)
        : Blocks.sum(
            tasks,
            rows,
            (from, to) -> {
              double sum = 0;
              for (int row = from; row < to; row++) {
                y[row] = row(row, x);
                sum += x[row] * y[row];
              }
              return sum;
            });
  }

  /** y = A x. */
  public void multiply(Tasks tasks, double[] x, double[] y) {
    if (supernodes != null) {
      supernodes.multiply(tasks, x, y);
      return;
    }
    Blocks.forEach(
        tasks,
        rows,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            y[i] = row(i, x);
          }
        });
  }

  /** A^T x, without making the transpose. */
  public double[] transposedTimes(double[] x) {
    double[] y = new double[width];
    for (int row = 0; row < rows; row++) {
      for (int k = start[row]; x[row] != 0 && k < start[row + 1]; k++) {
        y[columns[k]] += values[k] * x[row];
      }
    }
    return y;
  }

  /** result = b + sign A x; the result may be b. */
  public void multiplyAdd(Tasks tasks, double[] b, double sign, double[] x, double[] result) {
    Blocks.forEach(
        tasks,
        rows,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            result[i] = b[i] + sign * row(i, x);
          }
        });
  }

  /** Turns the length of each row, which stands after the row's place, into the rows' starts. */
  static void accumulate(int[] start) {
    for (int row = 1; row < start.length; row++) {
      start[row] = Math.addExact(start[row - 1], start[row]);
    }
  }

  /** The transpose. A pattern without values gives a pattern. */
  public SparseMatrix transpose(Tasks tasks) {
    // Each half of the rows has its own place in each row of the result.
    int[] halves = {0, rows / 2, rows};
    int[][] next = new int[2][];
    Tasks runner = rows < Blocks.SIZE ? Tasks.SERIAL : tasks;
    runner.run(2, half -> next[half] = columnLengths(halves[half], halves[half + 1]));
    int[] newStart = new int[width + 1];
    for (int column = 0; column < width; column++) {
      int middle = newStart[column] + next[0][column];
      newStart[column + 1] = middle + next[1][column];
      next[0][column] = newStart[column];
      next[1][column] = middle;
    }
    SparseMatrix result =
        new SparseMatrix(rows, newStart, new int[columns.length], new double[values.length]);
    runner.run(2, half -> mirror(halves[half], halves[half + 1], next[half], result));
    return result;
  }

  private int[] columnLengths(int from, int to) {
    int[] lengths = new int[width];
    for (int k = start[from]; k < start[to]; k++) {
      lengths[columns[k]]++;
    }
    return lengths;
  }

  private void mirror(int from, int to, int[] next, SparseMatrix result) {
    boolean valued = values.length > 0;
    for (int row = from; row < to; row++) {
      for (int k = start[row]; k < start[row + 1]; k++) {
        int position = next[columns[k]]++;
        result.columns[position] = row;
        if (valued) {
          result.values[position] = values[k];
        }
      }
    }
  }

  /** The product of this matrix and two others. */
  SparseMatrix times(Tasks tasks, SparseMatrix middle, SparseMatrix right) {
    SparseMatrix partial =
        RowBuilder.unsorted(tasks, middle.rows, right.width, middle.rowsTimes(right));
    return RowBuilder.build(tasks, rows, right.width, rowsTimes(partial));
  }

  private RowBuilder.Rows rowsTimes(SparseMatrix right) {
    return (row, builder) -> {
      for (int k = start[row], end = start[row + 1]; k < end; k++) {
        builder.addRow(values[k], right, columns[k]);
      }
    };
  }

  /** The leading block of a size, without the zeros off its diagonal. */
  SparseMatrix leading(int size, Tasks tasks) {
    int[] newStart = new int[size + 1];
    Blocks.forEach(
        tasks,
        size,
        (from, to) -> {
          for (int row = from; row < to; row++) {
            for (int k = start[row]; k < start[row + 1] && columns[k] < size; k++) {
              newStart[row + 1] += values[k] != 0 || columns[k] == row ? 1 : 0;
            }
          }
        });
    accumulate(newStart);
    if (size == rows && newStart[size] == columns.length) {
      return this;
    }
    SparseMatrix block =
        new SparseMatrix(size, newStart, new int[newStart[size]], new double[newStart[size]]);
    Blocks.forEach(
        tasks,
        size,
        (from, to) -> {
          for (int row = from, next = newStart[from]; row < to; row++) {
            for (int k = start[row]; k < start[row + 1] && columns[k] < size; k++) {
              if (values[k] != 0 || columns[k] == row) {
                block.columns[next] = columns[k];
                block.values[next++] = values[k];
              }
            }
          }
        });
    return block;
  }

  /** The leading block of a size, with its zeros. */
  public SparseMatrix head(int size) {
    if (size == rows) {
      return this;
    }
    int[] newStart = new int[size + 1];
    for (int row = 0; row < size; row++) {
      int found = Arrays.binarySearch(columns, start[row], start[row + 1], size);
      newStart[row + 1] = newStart[row] + (found < 0 ? -found - 1 : found) - start[row];
    }
    SparseMatrix block =
        new SparseMatrix(size, newStart, new int[newStart[size]], new double[newStart[size]]);
    for (int row = 0; row < size; row++) {
      System.arraycopy(
          columns, start[row], block.columns, newStart[row], newStart[row + 1] - newStart[row]);
      System.arraycopy(
          values, start[row], block.values, newStart[row], newStart[row + 1] - newStart[row]);
    }
    return block;
  }

  /** This plus a multiple of a matrix with the same pattern. */
  public SparseMatrix plus(double factor, SparseMatrix other) {
    SparseMatrix sum = zeros();
    Arrays.setAll(sum.values, k -> values[k] + factor * other.values[k]);
    return sum;
  }

  /** The entry mirrored in the diagonal from position k of a row, in a symmetric pattern. */
  public double mirrored(int row, int k) {
    return values[find(columns[k], row)];
  }
}
