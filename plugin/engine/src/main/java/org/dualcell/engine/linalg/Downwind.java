package org.dualcell.engine.linalg;

import java.util.stream.IntStream;
import org.dualcell.engine.parallel.Blocks;
import org.dualcell.spi.Tasks;

/** What a matrix's skew part tells of the flow: how strong it is, and which way it goes. */
final class Downwind {

  /**
   * A row is ready once this share of its inflow is, so that weak back-couplings form no cycles.
   */
  private static final double KNOWN_INFLOW = 0.9;

  /** A row is convective if its skew part is at least this share of its diagonal. */
  private static final double CONVECTIVE = 0.5;

  private final SparseMatrix matrix;
  final int vertices;
  private final Tasks tasks;

  /** Reads the flow from the block of the vertices; the pattern must be symmetric. */
  Downwind(SparseMatrix matrix, int vertices, Tasks tasks) {
    this.tasks = tasks;
    this.matrix = matrix;
    this.vertices = vertices;
  }

  /** Positive if the entry's column lies upstream of the row. */
  private double inflow(int row, int k) {
    return matrix.mirrored(row, k) - matrix.values[k];
  }

  private boolean inBlock(int row, int k) {
    return k < matrix.start[row + 1] && matrix.columns[k] < vertices;
  }

  /** The share of the vertices at which convection outweighs diffusion. */
  double convectiveShare() {
    return Blocks.sum(
            tasks,
            vertices,
            (from, to) -> IntStream.range(from, to).filter(this::convective).count())
        / vertices;
  }

  private boolean convective(int row) {
    double skew = 0;
    for (int k = matrix.start[row]; inBlock(row, k); k++) {
      skew += Math.abs(inflow(row, k));
    }
    return skew > CONVECTIVE * Math.abs(matrix.values[matrix.find(row, row)]);
  }

  /** The block of the vertices, with just enough diffusion added to upwind its convective rows. */
  SparseMatrix upwinded() {
    return RowBuilder.build(
            tasks,
            vertices,
            vertices,
            (row, builder) -> {
              for (int k = matrix.start[row]; inBlock(row, k); k++) {
                double most = Math.max(matrix.values[k], matrix.mirrored(row, k));
                double added = Math.max(0, Math.min(most, Math.abs(inflow(row, k))));
                builder.add(matrix.columns[k], matrix.values[k] - added);
                builder.add(row, added);
              }
            })
        .leading(vertices, tasks);
  }

  /** All unknowns, upstream ones first. An edge unknown goes among the vertices around it. */
  int[] order() {
    int[] order = vertexOrder();
    if (vertices == matrix.rows) {
      return order;
    }
    int[] rank = Vectors.inverse(order);
    int[] places = new int[matrix.rows];
    Blocks.forEach(
        tasks,
        places.length,
        (from, to) -> {
          for (int row = from; row < to; row++) {
            places[row] = row < vertices ? rank[row] : meanRank(row, rank);
          }
        });
    return Vectors.ascending(places, vertices);
  }

  private int meanRank(int row, int[] rank) {
    long sum = 0;
    int count = 0;
    for (int k = matrix.start[row]; inBlock(row, k); k++) {
      if (matrix.values[k] != 0) {
        sum += rank[matrix.columns[k]];
        count++;
      }
    }
    return (int) (sum / Math.max(1, count));
  }

  /**
   * Takes each vertex once most of its inflow comes from vertices already taken. Where the flow
   * circles, the vertex that has waited longest goes next.
   */
  int[] vertexOrder() {
    double[] missing = new double[vertices];
    int[] order = new int[vertices];
    int[] waiting = new int[vertices];
    boolean[] taken = new boolean[vertices];
    boolean[] reached = new boolean[vertices];
    int size = 0;
    for (int row = 0; row < vertices; row++) {
      for (int k = matrix.start[row]; inBlock(row, k); k++) {
        missing[row] += KNOWN_INFLOW * Math.max(0, inflow(row, k));
      }
      if (missing[row] == 0) {
        taken[row] = true;
        order[size++] = row;
      }
    }
    int waitingEnd = 0;
    int longest = 0;
    int untouched = 0;
    for (int head = 0; head < vertices; head++) {
      while (head == size) {
        int forced = longest < waitingEnd ? waiting[longest++] : untouched++;
        if (!taken[forced]) {
          taken[forced] = true;
          order[size++] = forced;
        }
      }
      int row = order[head];
      for (int k = matrix.start[row]; inBlock(row, k); k++) {
        int other = matrix.columns[k];
        double outflow = taken[other] ? 0 : -inflow(row, k);
        if (outflow > 0) {
          missing[other] -= outflow;
          if (missing[other] <= 0) {
            taken[other] = true;
            order[size++] = other;
          } else if (!reached[other]) {
            reached[other] = true;
            waiting[waitingEnd++] = other;
          }
        }
      }
    }
    return order;
  }
}
