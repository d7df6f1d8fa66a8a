package org.dualcell.engine.linalg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dualcell.engine.parallel.Blocks;
import org.dualcell.spi.Tasks;

/**
 * The cycle for elements of a high degree: block Gauss-Seidel over the {@link Patches}, before and
 * after a cycle on the vertices. A patch holds most of the functions that are nearly dependent.
 *
 * <p>The sweeps are bound by memory, so they have their own copy of the matrix in single precision.
 * The vertices are cut into chunks that are swept at once; patches that touch a later chunk come
 * last.
 */
final class PatchCycle implements Preconditioner {

  /** Fewer vertices do not pay for a thread. */
  private static final int LEAST_CHUNK = 2000;

  /** Larger patches are split, since the cost of an inverse grows with the cube. */
  private static final int LARGEST = 60;

  /** The sweeps lose nothing without the entries below this, on a unit diagonal. */
  private static final double NEGLIGIBLE = 1e-3;

  /** Unknowns that are solved for at once, scaled to a unit diagonal. */
  private static final class Block {
    final int from;
    final int size;
    float[] inverse = new float[0];

    /** Each row's entries in earlier blocks; then each row's in later ones and at vertices. */
    int[] start = new int[0];

    int[] columns = new int[0];
    float[] values = new float[0];

    Block(int from, int size) {
      this.from = from;
      this.size = size;
    }
  }

  private final SparseMatrix matrix;
  private final int vertices;
  private final Preconditioner linear;
  private final Tasks tasks;

  /** The chunks, and lastly the patches between them. */
  private final List<List<Block>> chunks = new ArrayList<>();

  /** The unknowns: the vertices, then those of the blocks. */
  private final int[] order;

  private final double[] scale;
  private final double[] work;
  private final double[] right;
  private final double[] correction;

  /** Takes the vertices in the order in which their patches are swept, and a cycle for them. */
  PatchCycle(SparseMatrix matrix, int[] sequence, Preconditioner linear, Tasks tasks) {
    this.matrix = matrix;
    vertices = sequence.length;
    this.linear = linear;
    this.tasks = tasks;
    order = IntStream.range(0, matrix.rows).toArray();
    arrange(Patches.of(matrix, Vectors.inverse(sequence), tasks), sequence);
    scale = new double[matrix.rows];
    Arrays.setAll(scale, row -> 1 / Math.sqrt(Math.abs(matrix.values[matrix.find(row, row)])));
    work = new double[matrix.rows];
    right = new double[vertices];
    correction = new double[vertices];
    int[] rank = Vectors.inverse(order);
    List<Block> blocks = chunks.stream().flatMap(List::stream).toList();
    Blocks.forEach(
        tasks,
        blocks.size(),
        32,
        (from, to) -> blocks.subList(from, to).forEach(block -> fill(block, rank)));
  }

  private void arrange(Patches patches, int[] sequence) {
    int count = Math.max(2, Integer.highestOneBit(vertices / LEAST_CHUNK));
    int[] chunkOf = new int[vertices];
    int[] ownOf = new int[matrix.rows];
    for (int vertex = 0; vertex < vertices; vertex++) {
      chunkOf[vertex] =
          (int) ((long) count * patches.start()[vertex] / (patches.unknowns().length + 1));
      for (int k = patches.start()[vertex]; k < patches.start()[vertex + 1]; k++) {
        ownOf[patches.unknowns()[k]] = chunkOf[vertex];
      }
    }
    for (int vertex = 0; vertex < vertices; vertex++) {
      // The row of a vertex has all the columns that its patch has.
      for (int k = matrix.start[vertex]; k < matrix.start[vertex + 1]; k++) {
        chunkOf[vertex] = ownOf[matrix.columns[k]] > chunkOf[vertex] ? count : chunkOf[vertex];
      }
    }
    for (int chunk = 0, placed = vertices; chunk <= count; chunk++) {
      List<Block> blocks = new ArrayList<>();
      for (int vertex : sequence) {
        int size =
            chunkOf[vertex] == chunk ? patches.start()[vertex + 1] - patches.start()[vertex] : 0;
        System.arraycopy(patches.unknowns(), patches.start()[vertex], order, placed, size);
        for (int parts = (size + LARGEST - 1) / LARGEST; parts > 0; parts--) {
          blocks.add(new Block(placed, size / parts));
          placed += size / parts;
          size -= size / parts;
        }
      }
      chunks.add(blocks);
    }
  }

  private void fill(Block block, int[] rank) {
    int size = block.size;
    double[][] dense = new double[size][size];
    block.start = new int[2 * size + 1];
    for (int pass = 0; pass < 2; pass++) {
      int[] next = block.start.clone();
      for (int i = 0; i < size; i++) {
        int row = order[block.from + i];
        for (int k = matrix.start[row]; k < matrix.start[row + 1]; k++) {
          int column = rank[matrix.columns[k]];
          double value = matrix.values[k] * scale[row] * scale[matrix.columns[k]];
          int part = column >= vertices && column < block.from ? i : size + i;
          if (column >= block.from && column < block.from + size) {
            dense[i][column - block.from] = value;
          } else if (Math.abs(value) > NEGLIGIBLE && pass == 0) {
            block.start[part + 1]++;
          } else if (Math.abs(value) > NEGLIGIBLE) {
            block.columns[next[part]] = column;
            block.values[next[part]++] = (float) value;
          }
        }
      }
      if (pass == 0) {
        SparseMatrix.accumulate(block.start);
        block.columns = new int[block.start[2 * size]];
        block.values = new float[block.columns.length];
      }
    }
    Dense.invert(dense);
    block.inverse = new float[size * size];
    for (int k = 0; k < block.inverse.length; k++) {
      block.inverse[k] = (float) dense[k / size][k % size];
    }
  }

  @Override
  public void apply(double[] b, double[] x) {
    int last = chunks.size() - 1;
    tasks.run(last, chunk -> forward(chunks.get(chunk), b, x));
    forward(chunks.get(last), b, x);
    Arrays.fill(x, 0, vertices, 0);
    Blocks.forEach(
        tasks,
        vertices,
        256,
        (from, to) -> {
          for (int row = from; row < to; row++) {
            right[row] = b[row] - matrix.row(row, x);
          }
        });
    linear.apply(right, correction);
    for (int vertex = 0; vertex < vertices; vertex++) {
      x[vertex] = correction[vertex];
      work[vertex] = correction[vertex] / scale[vertex];
    }
    backward(chunks.get(last), x);
    tasks.run(last, chunk -> backward(chunks.get(chunk), x));
  }

  private void forward(List<Block> blocks, double[] b, double[] x) {
    double[] left = new double[LARGEST];
    for (Block block : blocks) {
      for (int i = 0; i < block.size; i++) {
        int row = order[block.from + i];
        left[i] = b[row] * scale[row] - product(block, i);
      }
      Arrays.fill(work, block.from, block.from + block.size, 0);
      solve(block, left, x);
    }
  }

  /** The forward sweep has balanced all but the later blocks and the vertices. */
  private void backward(List<Block> blocks, double[] x) {
    double[] left = new double[LARGEST];
    for (int k = blocks.size() - 1; k >= 0; k--) {
      Block block = blocks.get(k);
      for (int i = 0; i < block.size; i++) {
        left[i] = -product(block, block.size + i);
      }
      solve(block, left, x);
    }
  }

  private double product(Block block, int part) {
    float[] values = block.values;
    int[] columns = block.columns;
    double even = 0;
    double odd = 0;
    int k = block.start[part];
    int end = block.start[part + 1];
    for (; k + 1 < end; k += 2) {
      even += values[k] * work[columns[k]];
      odd += values[k + 1] * work[columns[k + 1]];
    }
    return even + odd + (k < end ? values[k] * work[columns[k]] : 0);
  }

  private void solve(Block block, double[] left, double[] x) {
    float[] inverse = block.inverse;
    int size = block.size;
    for (int i = 0; i < size; i++) {
      double even = 0;
      double odd = 0;
      int j = 0;
      for (int at = i * size; j + 1 < size; j += 2) {
        even += inverse[at + j] * left[j];
        odd += inverse[at + j + 1] * left[j + 1];
      }
      int row = order[block.from + i];
      work[block.from + i] += even + odd + (j < size ? inverse[i * size + j] * left[j] : 0);
      x[row] = work[block.from + i] * scale[row];
    }
  }
}
