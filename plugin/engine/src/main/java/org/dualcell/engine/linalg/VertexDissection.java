package org.dualcell.engine.linalg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.dualcell.spi.Tasks;

/**
 * A nested dissection for elements of a high degree. Levels of the whole pattern would make separators
 * a cell thick, so only the vertices are dissected, and every other unknown joins a vertex that all its
 * cells have. Those inside one cell go first, on their own.
 */
final class VertexDissection {
  /** Each vertex brings many unknowns, so the dissection goes on to the end. */
  private static final int LEAF = 2;

  /** The unknowns in the order of their elimination. */
  final int[] order;

  private final SparseMatrix graph;
  private final int vertices;
  private final Dissection coarse;

  /** By vertex, the unknowns that join it. */
  private final int[] firstJoined;

  private final int[] nextJoined;

  /** Whether each unknown is coupled only with those of one cell. */
  private final boolean[] inner;

  private int placed;

  /** For a symmetric pattern whose first unknowns belong to vertices. */
  VertexDissection(SparseMatrix graph, int vertices, Tasks tasks) {
    this.graph = graph;
    this.vertices = vertices;
    coarse = new Dissection(vertexBlock(tasks), LEAF);
    order = new int[graph.rows];
    firstJoined = new int[vertices];
    nextJoined = new int[graph.rows];
    inner = new boolean[graph.rows];
  }

  private SparseMatrix vertexBlock(Tasks tasks) {
    return RowBuilder.pattern(tasks, vertices, (row, builder) -> builder.includeAll(graph.columns, graph.start[row], vertexEnd(row)));
  }

  private int vertexEnd(int row) {
    int k = graph.start[row];
    while (k < graph.start[row + 1] && graph.columns[k] < vertices) {
      k++;
    }
    return k;
  }

  private int length(int row) {
    return graph.start[row + 1] - graph.start[row];
  }

  /** Orders the unknowns, and returns a tree for each connected part. */
  List<Dissection.Node> forest() {
    List<Dissection.Node> forest = coarse.forest();
    int[] rank = Vectors.inverse(coarse.order);
    int shortest = IntStream.range(0, graph.rows).map(this::length).min().orElse(0);
    Arrays.fill(firstJoined, -1);
    for (int row = graph.rows - 1; row >= vertices; row--) {
      int host = -1;
      for (int k = graph.start[row], end = vertexEnd(row); k < end; k++) {
        int vertex = graph.columns[k];
        host = (host < 0 || rank[vertex] < rank[host]) && (length(row) == shortest || covers(vertex, row)) ? vertex : host;
      }
      inner[row] = length(row) == shortest;
      nextJoined[row] = firstJoined[host];
      firstJoined[host] = row;
    }
    return forest.stream().map(this::expand).toList();
  }

  /** Whether a vertex is coupled with all that a row is. */
  private boolean covers(int vertex, int row) {
    int k = graph.start[vertex];
    for (int m = graph.start[row]; m < graph.start[row + 1]; m++) {
      while (k < graph.start[vertex + 1] - 1 && graph.columns[k] < graph.columns[m]) {
        k++;
      }
      if (graph.columns[k] != graph.columns[m]) {
        return false;
      }
    }
    return true;
  }

  private Dissection.Node expand(Dissection.Node node) {
    List<Dissection.Node> children = new ArrayList<>();
    for (Dissection.Node child : node.children()) {
      children.add(expand(child));
    }
    Map<Integer, List<Integer>> cells = new LinkedHashMap<>();
    List<Integer> shared = new ArrayList<>();
    for (int k = node.from(); k < node.to(); k++) {
      for (int row = firstJoined[coarse.order[k]]; row >= 0; row = nextJoined[row]) {
        (inner[row] ? cells.computeIfAbsent(pattern(row), unused -> new ArrayList<>()) : shared).add(row);
      }
      shared.add(coarse.order[k]);
    }
    for (List<Integer> cell : cells.values()) {
      children.add(place(cell, List.of()));
    }
    return place(shared, children);
  }

  /** A hash of a row's columns. Cells that it confuses merely share a front. */
  private int pattern(int row) {
    int hash = 0;
    for (int k = graph.start[row]; k < graph.start[row + 1] && graph.columns[k] < vertices; k++) {
      hash = 1_000_003 * hash + graph.columns[k];
    }
    return hash;
  }

  private Dissection.Node place(List<Integer> unknowns, List<Dissection.Node> children) {
    int from = placed;
    for (int unknown : unknowns) {
      order[placed++] = unknown;
    }
    return new Dissection.Node(from, placed, children);
  }
}
