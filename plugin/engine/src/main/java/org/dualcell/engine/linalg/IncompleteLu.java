package org.dualcell.engine.linalg;

import java.util.Arrays;
import org.dualcell.engine.parallel.Blocks;
import org.dualcell.spi.Tasks;

/** Saad's incomplete factorisation with a drop threshold, of the reordered and scaled matrix. */
final class IncompleteLu implements Preconditioner {
  private static final int CHUNK = 8192;

  private final int[] order;
  private final double[] scale;
  private final double[] work;
  private final double[] inversePivot;
  private final Factor lower;
  private final Factor upper;

  /** Rows that are appended one by one. Single precision is ample for them. */
  private static final class Factor {
    final int[] start;
    int[] columns;
    float[] values;
    int size;

    Factor(int rows, int capacity) {
      start = new int[rows + 1];
      columns = new int[capacity];
      values = new float[capacity];
    }

    void append(int column, double value) {
      if (size == columns.length) {
        columns = Arrays.copyOf(columns, size + size / 2 + 1);
        values = Arrays.copyOf(values, columns.length);
      }
      columns[size] = column;
      values[size++] = (float) value;
    }

    /** Ends a row, keeping only its largest entries. */
    void finish(int row, int most) {
      int from = start[row];
      if (size - from > most) {
        float[] sizes = new float[size - from];
        for (int k = from; k < size; k++) {
          sizes[k - from] = Math.abs(values[k]);
        }
        Arrays.sort(sizes);
        int kept = from;
        for (int k = from; k < size; k++) {
          if (Math.abs(values[k]) >= sizes[sizes.length - most]) {
            columns[kept] = columns[k];
            values[kept++] = values[k];
          }
        }
        size = kept;
      }
      start[row + 1] = size;
    }

    /** Subtracts a row, times its own entry of x, from x. */
    void subtract(int row, double[] x) {
      double factor = x[row];
      for (int k = start[row], end = start[row + 1]; k < end; k++) {
        x[columns[k]] -= factor * values[k];
      }
    }

    double times(int row, double[] x) {
      double sum = 0;
      for (int k = start[row], end = start[row + 1]; k < end; k++) {
        sum += values[k] * x[columns[k]];
      }
      return sum;
    }
  }

  /**
   * Factorises.
   *
   * @param drop entries below this, after scaling to a unit diagonal, are dropped
   * @param fill each factor's rows hold at most this multiple of the matrix's mean row length
   */
  IncompleteLu(SparseMatrix matrix, int[] order, double drop, double fill, Tasks tasks) {
    int rows = matrix.rows;
    this.order = order;
    scale = new double[rows];
    work = new double[rows];
    inversePivot = new double[rows];
    lower = new Factor(rows, matrix.columns.length);
    upper = new Factor(rows, matrix.columns.length / 2);
    int[] rank = Vectors.inverse(order);
    Blocks.forEach(
        tasks,
        rows,
        (from, to) -> {
          for (int row = from; row < to; row++) {
            double pivot = Math.abs(matrix.values[matrix.find(row, row)]);
            scale[rank[row]] = pivot > 0 ? 1 / Math.sqrt(pivot) : 1;
          }
        });
    int most = (int) (fill * matrix.columns.length / rows) + 1;
    Pending pending = new Pending(rows);
    // The flow's order jumps about in memory, so one task fetches the next rows while another
    // eliminates.
    Factor[] fetched = {new Factor(CHUNK, CHUNK), new Factor(CHUNK, CHUNK)};
    for (int next = 0; next < rows + CHUNK; next += CHUNK) {
      int first = next - CHUNK;
      int turn = next / CHUNK % 2;
      tasks.run(
          2,
          task -> {
            if (task == 1) {
              fetch(matrix, rank, first + CHUNK, fetched[turn]);
              return;
            }
            for (int row = Math.max(0, first); row < Math.min(rows, first + CHUNK); row++) {
              eliminate(fetched[1 - turn], row, drop, pending);
              lower.finish(row, most);
              upper.finish(row, most);
            }
          });
    }
  }

  /** Copies a chunk of rows, reordered and scaled. */
  private void fetch(SparseMatrix matrix, int[] rank, int first, Factor chunk) {
    chunk.size = 0;
    for (int row = first; row < Math.min(matrix.rows, first + CHUNK); row++) {
      for (int k = matrix.start[order[row]]; k < matrix.start[order[row] + 1]; k++) {
        int column = rank[matrix.columns[k]];
        chunk.append(column, matrix.values[k] * scale[row] * scale[column]);
      }
      chunk.start[row - first + 1] = chunk.size;
    }
  }

  private void eliminate(Factor chunk, int row, double drop, Pending pending) {
    for (int k = chunk.start[row % CHUNK]; k < chunk.start[row % CHUNK + 1]; k++) {
      work[chunk.columns[k]] = chunk.values[k];
      pending.add(chunk.columns[k], row);
    }
    while (pending.heapSize > 0) {
      int pivot = pending.pollLeast();
      double entry = work[pivot];
      work[pivot] = 0;
      if (Math.abs(entry) > drop) {
        double factor = entry * inversePivot[pivot];
        lower.append(pivot, factor);
        for (int k = upper.start[pivot], end = upper.start[pivot + 1]; k < end; k++) {
          work[upper.columns[k]] -= factor * upper.values[k];
          pending.add(upper.columns[k], row);
        }
      }
    }
    inversePivot[row] = 1 / Math.copySign(Math.max(Math.abs(work[row]), drop), work[row]);
    work[row] = 0;
    while (pending.laterSize > 0) {
      int column = pending.later[--pending.laterSize];
      if (Math.abs(work[column]) > drop) {
        upper.append(column, work[column]);
      }
      work[column] = 0;
    }
  }

  @Override
  public void apply(double[] b, double[] x) {
    for (int row = 0; row < work.length; row++) {
      work[row] = b[order[row]] * scale[row] - lower.times(row, work);
    }
    for (int row = work.length - 1; row >= 0; row--) {
      work[row] = (work[row] - upper.times(row, work)) * inversePivot[row];
      x[order[row]] = work[row] * scale[row];
    }
  }

  /** As {@link #apply}, for the transposed matrix. */
  void applyTransposed(double[] b, double[] x) {
    Arrays.fill(work, 0);
    for (int row = 0; row < work.length; row++) {
      work[row] = (work[row] + b[order[row]] * scale[row]) * inversePivot[row];
      upper.subtract(row, work);
    }
    for (int row = work.length - 1; row >= 0; row--) {
      x[order[row]] = work[row] * scale[row];
      lower.subtract(row, work);
    }
  }

  /** The columns of the row in hand: those before the diagonal in a heap, the others in a list. */
  private static final class Pending {
    final int[] seenIn;
    final int[] heap;
    final int[] later;
    int heapSize;
    int laterSize;

    Pending(int rows) {
      seenIn = new int[rows];
      heap = new int[rows];
      later = new int[rows];
    }

    void add(int column, int row) {
      if (seenIn[column] == row + 1) {
        return;
      }
      seenIn[column] = row + 1;
      if (column >= row) {
        later[laterSize++] = column;
        return;
      }
      int at = heapSize++;
      for (; at > 0 && heap[(at - 1) / 2] > column; at = (at - 1) / 2) {
        heap[at] = heap[(at - 1) / 2];
      }
      heap[at] = column;
    }

    int pollLeast() {
      int least = heap[0];
      int moved = heap[--heapSize];
      int at = 0;
      for (int child = 1; child < heapSize; child = 2 * at + 1) {
        child += child + 1 < heapSize && heap[child + 1] < heap[child] ? 1 : 0;
        if (heap[child] >= moved) {
          break;
        }
        heap[at] = heap[child];
        at = child;
      }
      heap[at] = moved;
      return least;
    }
  }
}
