package org.dualcell.engine.linalg;

import java.util.Arrays;
import org.dualcell.SolverException;
import org.dualcell.engine.parallel.Blocks;
import org.dualcell.spi.Tasks;

/**
 * Gives each unknown of a higher degree to a vertex that all its cells have, from the pattern
 * alone.
 *
 * @param start where each vertex's unknowns begin, and at last their number
 * @param unknowns those of each vertex, ascending
 */
record Patches(int[] start, int[] unknowns) {
  /** Each unknown goes to the first vertex that it can, by their ranks. */
  static Patches of(SparseMatrix graph, int[] rank, Tasks tasks) {
    int vertices = rank.length;
    int[] hosts = new int[graph.rows - vertices];
    Blocks.forEach(
        tasks,
        hosts.length,
        (from, to) -> {
          for (int row = vertices + from; row < vertices + to; row++) {
            boolean repeated = row > vertices + from && alike(graph, row - 1, row);
            hosts[row - vertices] = repeated ? hosts[row - vertices - 1] : host(graph, row, rank);
          }
        });
    int[] start = new int[vertices + 1];
    for (int host : hosts) {
      start[host + 1]++;
    }
    SparseMatrix.accumulate(start);
    return new Patches(
        start, Arrays.stream(Vectors.ascending(hosts, vertices)).map(k -> vertices + k).toArray());
  }

  /** Whether two rows have the same columns. */
  static boolean alike(SparseMatrix graph, int a, int b) {
    return Arrays.equals(
        graph.columns,
        graph.start[a],
        graph.start[a + 1],
        graph.columns,
        graph.start[b],
        graph.start[b + 1]);
  }

  private static int host(SparseMatrix graph, int row, int[] rank) {
    int host = -1;
    for (int k = graph.start[row]; graph.columns[k] < rank.length; k++) {
      int vertex = graph.columns[k];
      host = (host < 0 || rank[vertex] < rank[host]) && covers(graph, vertex, row) ? vertex : host;
    }
    if (host < 0) {
      throw new SolverException("the pattern is not that of finite elements");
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
