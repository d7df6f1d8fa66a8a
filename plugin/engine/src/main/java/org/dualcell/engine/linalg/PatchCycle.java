package org.dualcell.engine.linalg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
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
  private static final int LARGEST = 120;

  /** The sweeps lose nothing without the entries below this, on a unit diagonal. */
  private static final double NEGLIGIBLE = 1e-3;

  /** Unknowns that are solved for at once, scaled to a unit diagonal. */
  private static final class Block {
    final int from;
    final int size;

    /**
     * Its rows' entries in earlier blocks; those in later ones and at vertices; and minus its
     * inverse.
     */
    Tiles[] parts = new Tiles[0];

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
  private final float[] work;
  private final double[] right;
  private final double[] correction;

  /** Takes the vertices in the order in which their patches are swept, and a cycle for them. */
  PatchCycle(SparseMatrix matrix, int[] sequence, Preconditioner linear, Tasks tasks) {
    this.matrix = matrix;
    vertices = sequence.length;
    this.linear = linear;
    this.tasks = tasks;
    order = IntStream.range(0, matrix.rows).toArray();
    arrange(
        Patches.of(matrix, matrix.supernodes(vertices, tasks), Vectors.inverse(sequence), tasks),
        sequence);
    scale = new double[matrix.rows];
    Arrays.setAll(scale, row -> 1 / Math.sqrt(Math.abs(matrix.values[matrix.find(row, row)])));
    work = new float[matrix.rows];
    right = new double[vertices];
    correction = new double[vertices];
    int[] rank = Vectors.inverse(order);
    List<Block> blocks = chunks.stream().flatMap(List::stream).toList();
    Queue<List<Tiles.Builder>> idle = new ConcurrentLinkedQueue<>();
    Blocks.forEach(
        tasks,
        blocks.size(),
        32,
        (from, to) -> {
          List<Tiles.Builder> builders =
              Objects.requireNonNullElseGet(
                  idle.poll(),
                  () -> List.of(new Tiles.Builder(matrix.rows), new Tiles.Builder(matrix.rows)));
          blocks.subList(from, to).forEach(block -> fill(block, rank, builders));
          idle.add(builders);
        });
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
        for (int k = patches.start()[vertex], end = k + size; k < end; ) {
          int cut = Math.min(end, k + LARGEST);
          // What lies around one edge is nearly dependent, and stays together if it can.
          int between = cut;
          while (between < end
              && between > k
              && patches.edges()[between] == patches.edges()[between - 1]) {
            between--;
          }
          cut = between > k ? between : cut;
          blocks.add(new Block(placed, cut - k));
          placed += cut - k;
          k = cut;
        }
      }
      chunks.add(blocks);
    }
  }

  private void fill(Block block, int[] rank, List<Tiles.Builder> builders) {
    int size = block.size;
    double[][] dense = new double[size][size];
    Tiles.Builder earlier = builders.get(0);
    Tiles.Builder later = builders.get(1);
    for (int i = 0; i < size; i++) {
      int row = order[block.from + i];
      for (int k = matrix.start[row]; k < matrix.start[row + 1]; k++) {
        int column = rank[matrix.columns[k]];
        double value = matrix.values[k] * scale[row] * scale[matrix.columns[k]];
        if (column >= block.from && column < block.from + size) {
          dense[i][column - block.from] = value;
        } else if (Math.abs(value) > NEGLIGIBLE) {
          (column >= vertices && column < block.from ? earlier : later)
              .set(i % Tiles.HEIGHT, column, (float) value);
        }
      }
      if ((i + 1) % Tiles.HEIGHT == 0 || i + 1 == size) {
        builders.forEach(Tiles.Builder::close);
      }
    }
    Tiles before = earlier.build();
    Dense.invert(dense);
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        earlier.set(i % Tiles.HEIGHT, j, (float) -dense[i][j]);
      }
      if ((i + 1) % Tiles.HEIGHT == 0 || i + 1 == size) {
        earlier.close();
      }
    }
    block.parts = new Tiles[] {before, later.build(), earlier.build()};
  }

  @Override
  public void apply(double[] b, double[] x) {
    // Single precision has a narrow range, so the sweeps see the load on a scale of 1.
    double largest = Double.MIN_NORMAL;
    for (int row = 0; row < b.length; row++) {
      largest = Math.max(largest, Math.abs(b[row]) * scale[row]);
    }
    double unit = largest;
    int last = chunks.size() - 1;
    tasks.run(last, chunk -> forward(chunks.get(chunk), b, unit, x));
    forward(chunks.get(last), b, unit, x);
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
      work[vertex] = (float) (correction[vertex] / scale[vertex] / unit);
    }
    backward(chunks.get(last), unit, x);
    tasks.run(last, chunk -> backward(chunks.get(chunk), unit, x));
  }

  private void forward(List<Block> blocks, double[] b, double unit, double[] x) {
    float[] left = new float[LARGEST + Tiles.HEIGHT];
    float[] solved = new float[left.length];
    for (Block block : blocks) {
      for (int i = 0; i < block.size; i++) {
        int row = order[block.from + i];
        left[i] = (float) (b[row] * scale[row] / unit);
        solved[i] = 0;
      }
      block.parts[0].subtract(work, left);
      solve(block, left, solved, unit, x);
    }
  }

  /** The forward sweep has balanced all but the later blocks and the vertices. */
  private void backward(List<Block> blocks, double unit, double[] x) {
    float[] left = new float[LARGEST + Tiles.HEIGHT];
    float[] solved = new float[left.length];
    for (int k = blocks.size() - 1; k >= 0; k--) {
      Block block = blocks.get(k);
      Arrays.fill(left, 0, block.size, 0);
      System.arraycopy(work, block.from, solved, 0, block.size);
      block.parts[1].subtract(work, left);
      solve(block, left, solved, unit, x);
    }
  }

  private void solve(Block block, float[] left, float[] solved, double unit, double[] x) {
    block.parts[2].subtract(left, solved);
    for (int i = 0; i < block.size; i++) {
      int row = order[block.from + i];
      work[block.from + i] = solved[i];
      x[row] = solved[i] * scale[row] * unit;
    }
  }
}
