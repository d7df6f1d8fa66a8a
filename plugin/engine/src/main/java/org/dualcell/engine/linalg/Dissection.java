package org.dualcell.engine.linalg;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** George's nested dissection of a symmetric pattern, with separators from breadth-first levels. */
final class Dissection {

  /** The unknowns at positions from to to - 1 of the order; they separate the children. */
  record Node(int from, int to, List<Node> children) {}

  /** The unknowns in the order of their elimination. */
  final int[] order;

  private final SparseMatrix graph;
  private final int[] level;
  private final int[] queue;
  private final int leaf;

  /** Parts of at most {@code leaf} unknowns are not split. */
  Dissection(SparseMatrix graph, int leaf) {
    this.leaf = leaf;
    this.graph = graph;
    order = IntStream.range(0, graph.rows).toArray();
    level = new int[graph.rows];
    queue = new int[graph.rows];
  }

  /** Orders the unknowns, and returns a tree for each connected part. */
  List<Node> forest() {
    return dissect(0, order.length);
  }

  private List<Node> dissect(int from, int to) {
    if (to - from <= leaf) {
      return from == to ? List.of() : List.of(new Node(from, to, List.of()));
    }
    open(from, to);
    IntStream.Builder ends = IntStream.builder();
    int end = from;
    for (int k = from; k < to; k++) {
      if (level[order[k]] < 0) {
        end = search(order[k], end);
        ends.add(end);
      }
    }
    System.arraycopy(queue, from, order, from, to - from);
    List<Node> nodes = new ArrayList<>();
    int begin = from;
    for (int partEnd : ends.build().toArray()) {
      nodes.add(separate(begin, partEnd));
      begin = partEnd;
    }
    return nodes;
  }

  /** Splits a connected part, which lies in breadth-first order, so that its last is remote. */
  private Node separate(int from, int to) {
    if (to - from <= leaf) {
      return new Node(from, to, List.of());
    }
    open(from, to);
    search(order[to - 1], from);
    int bestFrom = from;
    int bestTo = to;
    double best = Double.POSITIVE_INFINITY;
    for (int begin = from, end = from; begin < to; begin = end) {
      while (end < to && level[queue[end]] == level[queue[begin]]) {
        end++;
      }
      double cost = (end - begin) / ((double) (begin - from) * (to - end));
      if (cost < best) {
        best = cost;
        bestFrom = begin;
        bestTo = end;
      }
    }
    int separator = to - (bestTo - bestFrom);
    System.arraycopy(queue, from, order, from, bestFrom - from);
    System.arraycopy(queue, bestTo, order, bestFrom, to - bestTo);
    System.arraycopy(queue, bestFrom, order, separator, bestTo - bestFrom);
    return new Node(separator, to, dissect(from, separator));
  }

  /** Lets {@link #search} enter the unknowns at these positions. */
  private void open(int from, int to) {
    for (int k = from; k < to; k++) {
      level[order[k]] = -1;
    }
  }

  /**
   * Puts the open unknowns that the root reaches into the queue at {@code from}; returns the end.
   */
  private int search(int root, int from) {
    int end = from;
    queue[end++] = root;
    level[root] = 0;
    for (int head = from; head < end; head++) {
      int row = queue[head];
      for (int k = graph.start[row]; k < graph.start[row + 1]; k++) {
        if (level[graph.columns[k]] < 0) {
          level[graph.columns[k]] = level[row] + 1;
          queue[end++] = graph.columns[k];
        }
      }
    }
    return end;
  }
}
