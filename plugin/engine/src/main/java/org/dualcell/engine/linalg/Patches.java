package org.dualcell.engine.linalg;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.dualcell.SolverException;
import org.dualcell.engine.parallel.Blocks;
import org.dualcell.spi.Tasks;

/**
 * Gives each unknown of a higher degree to a vertex that all its cells have, from the pattern
 * alone.
 *
 * @param start where each vertex's unknowns begin, and at last their number
 * @param unknowns those of each vertex, by the edge from it that they lie around, and with like
 *     rows together
 * @param edges for each of those, the rank of that edge's other end
 */
record Patches(int[] start, int[] unknowns, int[] edges) {
  /** Each unknown goes to the first vertex that it can, by their ranks. */
  static Patches of(SparseMatrix graph, Supernodes groups, int[] rank, Tasks tasks) {
    int vertices = rank.length;
    int[] hosts = new int[graph.rows - vertices];
    int[] others = new int[hosts.length];
    Blocks.forEach(
        tasks,
        groups.count - vertices,
        Blocks.SIZE / 8,
        (from, to) -> {
          for (int group = vertices + from; group < vertices + to; group++) {
            int row = groups.rows[groups.start[group]];
            int host = host(graph, row, rank, -1);
            int other = host(graph, row, rank, host);
            if (host < 0) {
              throw new SolverException("the pattern is not that of finite elements");
            }
            int first = groups.start[group] - vertices;
            int end = groups.start[group + 1] - vertices;
            Arrays.fill(hosts, first, end, host);
            Arrays.fill(others, first, end, other < 0 ? 0 : rank[other]);
          }
        });
    int[] start = new int[vertices + 1];
    for (int host : hosts) {
      start[host + 1]++;
    }
    SparseMatrix.accumulate(start);
    int[] byEdge = Vectors.ascending(others, vertices);
    int[] order =
        Vectors.gather(byEdge, Vectors.ascending(Vectors.gather(hosts, byEdge), vertices));
    return new Patches(
        start,
        IntStream.of(order).map(k -> groups.rows[vertices + k]).toArray(),
        Vectors.gather(others, order));
  }

  /** The first vertex but one that covers a row; -1 if none does. */
  private static int host(SparseMatrix graph, int row, int[] rank, int omitted) {
    int host = -1;
    for (int k = graph.start[row]; graph.columns[k] < rank.length; k++) {
      int vertex = graph.columns[k];
      if (vertex != omitted
          && (host < 0 || rank[vertex] < rank[host])
          && covers(graph, vertex, row)) {
        host = vertex;
      }
    }
    return host;
  }

  /** Whether a vertex is coupled with all that a row is. */
  private static boolean covers(SparseMatrix graph, int vertex, int row) {
    int k = graph.start[vertex];
    int last = graph.start[vertex + 1] - 1;
    for (int m = graph.start[row]; m < graph.start[row + 1]; m++) {
      while (k < last && graph.columns[k] < graph.columns[m]) {
        k++;
      }
      if (graph.columns[k] != graph.columns[m]) {
        return false;
      }
    }
    return true;
  }
}
