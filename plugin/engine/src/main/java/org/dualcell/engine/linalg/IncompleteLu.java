package org.dualcell.engine.linalg;

import java.util.Arrays;
import java.util.function.Consumer;
import org.dualcell.engine.parallel.Blocks;
import org.dualcell.spi.Tasks;

/**
 * Saad's incomplete factorisation with a drop threshold, of the reordered and scaled matrix.
 *
 * <p>The order is twisted: its first half is eliminated forwards and its second backwards, both at
 * once, and the unknowns that part them last. Along a flow, either direction is exact.
 */
final class IncompleteLu implements Preconditioner {
  /** A smaller matrix is left in one part. */
  private static final int LEAST_TWISTED = 20_000;

  private final int[] order;
  private final double[] scale;
  private final double[] work;
  private final double[] inversePivot;
  private final Tasks tasks;
  private final int vertices;

  /** The two halves, and what parts them. */
  private final Part[] parts = new Part[3];

  /** The rows from, inclusive, to, exclusive, of both factors. */
  private record Part(int from, int to, Factor lower, Factor upper) {}

  /** Where the second half of a transposed solve adds to the last part. */
  private double[] spill = new double[0];

  /** Rows that are appended one by one. Single precision is ample for them. */
  private static final class Factor {
    final int[] start;
    int[] columns;
    float[] values;
    int size;

    final int first;

    Factor(int first, int rows, int capacity) {
      this.first = first;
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
      int from = start[row - first];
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
      start[row - first + 1] = size;
    }

    /** Subtracts a row, times its own entry of x, from x. */
    void subtract(int row, double[] x) {
      double factor = x[row];
      for (int k = start[row - first], end = start[row - first + 1]; k < end; k++) {
        x[columns[k]] -= factor * values[k];
      }
    }

    double times(int row, double[] x) {
      double sum = 0;
      for (int k = start[row - first], end = start[row - first + 1]; k < end; k++) {
        sum += values[k] * x[columns[k]];
      }
      return sum;
    }
  }

  /**
   * How much of the complete factors is kept, after scaling to a unit diagonal.
   *
   * @param drop smaller entries are dropped
   * @param fill each factor's rows hold at most this multiple of the matrix's mean row length
   * @param shift is added to the diagonal beyond the vertices, after Manteuffel; it keeps sparse
   *     factors stable
   */
  record Sparsity(double drop, double fill, double shift) {}

  IncompleteLu(SparseMatrix matrix, int[] given, int vertices, Sparsity sparsity, Tasks tasks) {
    int rows = matrix.rows;
    this.tasks = tasks;
    this.vertices = vertices;
    order = given.clone();
    int[] ends = rows < LEAST_TWISTED ? new int[] {0, rows, rows, rows} : twist(matrix);
    scale = new double[rows];
    work = new double[rows];
    inversePivot = new double[rows];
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
    double length = (double) matrix.columns.length / rows;
    for (int part = 0; part < parts.length; part++) {
      int size = ends[part + 1] - ends[part];
      parts[part] =
          new Part(
              ends[part],
              ends[part + 1],
              new Factor(ends[part], size, (int) (size * length / 2)),
              new Factor(ends[part], size, (int) (size * length / 2)));
    }
    onHalves(part -> factorise(part, matrix, rank, sparsity));
    factorise(parts[2], matrix, rank, sparsity);
  }

  private void onHalves(Consumer<Part> body) {
    tasks.run(parts[1].from < parts[1].to ? 2 : 1, half -> body.accept(parts[half]));
  }

  /** Reorders the second half, and returns where each part begins and the last ends. */
  private int[] twist(SparseMatrix matrix) {
    int rows = order.length;
    int middle = rows / 2;
    boolean[] early = new boolean[rows];
    boolean[] parting = new boolean[rows];
    for (int k = 0; k < middle; k++) {
      early[order[k]] = true;
    }
    Blocks.forEach(
        tasks,
        rows,
        (from, to) -> {
          for (int row = from; row < to; row++) {
            for (int k = matrix.start[row];
                !early[row] && !parting[row] && k < matrix.start[row + 1];
                k++) {
              parting[row] = early[matrix.columns[k]];
            }
          }
        });
    int[] late = Arrays.copyOfRange(order, middle, rows);
    int next = middle;
    int last = rows;
    for (int k = late.length - 1; k >= 0; k--) {
      order[parting[late[k]] ? --last : next++] = late[k];
    }
    return new int[] {0, middle, last, rows};
  }

  private void factorise(Part part, SparseMatrix matrix, int[] rank, Sparsity sparsity) {
    int most = (int) (sparsity.fill * matrix.columns.length / matrix.rows) + 1;
    Pending pending = new Pending(part.from < part.to ? matrix.rows : 0);
    for (int row = part.from; row < part.to; row++) {
      for (int k = matrix.start[order[row]], end = matrix.start[order[row] + 1]; k < end; k++) {
        int column = rank[matrix.columns[k]];
        pending.entries[column] = (float) (matrix.values[k] * scale[row] * scale[column]);
        pending.add(column, row);
      }
      pending.entries[row] *= (float) (order[row] < vertices ? 1 : 1 + sparsity.shift);
      eliminate(part, row, sparsity.drop, pending);
      part.lower.finish(row, most);
      part.upper.finish(row, most);
    }
  }

  private void eliminate(Part part, int row, double drop, Pending pending) {
    float[] entries = pending.entries;
    while (pending.heapSize > 0) {
      int pivot = pending.pollLeast();
      double entry = entries[pivot];
      entries[pivot] = 0;
      if (Math.abs(entry) > drop) {
        float factor = (float) (entry * inversePivot[pivot]);
        part.lower.append(pivot, factor);
        Factor upper = parts[pivot < parts[0].to ? 0 : pivot < parts[1].to ? 1 : 2].upper;
        for (int k = upper.start[pivot - upper.first], end = upper.start[pivot - upper.first + 1];
            k < end;
            k++) {
          entries[upper.columns[k]] -= factor * upper.values[k];
          pending.add(upper.columns[k], row);
        }
      }
    }
    inversePivot[row] = 1 / Math.copySign(Math.max(Math.abs(entries[row]), drop), entries[row]);
    entries[row] = 0;
    while (pending.laterSize > 0) {
      int column = pending.later[--pending.laterSize];
      if (Math.abs(entries[column]) > drop) {
        part.upper.append(column, entries[column]);
      }
      entries[column] = 0;
    }
  }

  @Override
  public void apply(double[] b, double[] x) {
    onHalves(part -> forward(part, b));
    forward(parts[2], b);
    backward(parts[2], x);
    onHalves(part -> backward(part, x));
  }

  private void forward(Part part, double[] b) {
    for (int row = part.from; row < part.to; row++) {
      work[row] = b[order[row]] * scale[row] - part.lower.times(row, work);
    }
  }

  private void backward(Part part, double[] x) {
    for (int row = part.to - 1; row >= part.from; row--) {
      work[row] = (work[row] - part.upper.times(row, work)) * inversePivot[row];
      x[order[row]] = work[row] * scale[row];
    }
  }

  /** As {@link #apply}, for the transposed matrix. */
  void applyTransposed(double[] b, double[] x) {
    spill = spill.length == work.length ? spill : new double[work.length];
    Arrays.fill(work, 0);
    Arrays.fill(spill, parts[1].from, spill.length, 0);
    onHalves(part -> forwardTransposed(part, b, part.from == 0 ? work : spill));
    for (int row = parts[1].from; row < work.length; row++) {
      work[row] += spill[row];
    }
    forwardTransposed(parts[2], b, work);
    backwardTransposed(parts[2], x);
    onHalves(part -> backwardTransposed(part, x));
  }

  private void forwardTransposed(Part part, double[] b, double[] sums) {
    for (int row = part.from; row < part.to; row++) {
      sums[row] = (sums[row] + b[order[row]] * scale[row]) * inversePivot[row];
      part.upper.subtract(row, sums);
    }
  }

  private void backwardTransposed(Part part, double[] x) {
    for (int row = part.to - 1; row >= part.from; row--) {
      x[order[row]] = work[row] * scale[row];
      part.lower.subtract(row, work);
    }
  }

  /**
   * The row in hand, and its columns: those before the diagonal in a heap, the others in a list.
   */
  private static final class Pending {
    final float[] entries;
    final int[] seenIn;
    final int[] heap;
    final int[] later;
    int heapSize;
    int laterSize;

    Pending(int rows) {
      entries = new float[rows];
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
