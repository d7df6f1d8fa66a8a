package org.dualcell.engine.linalg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dualcell.SolverException;

/**
 * George's nested dissection of a symmetric pattern. Its separators are breadth-first levels, or
 * those of a {@link Separator} where their fronts are so much work that the search pays.
 */
final class Dissection {
  /** A search pays if the cube of a separator's unknowns is so many times the part's edges. */
  private static final double WORTH = 3000;

  /** It seldom shrinks a separator by more than this factor. */
  private static final double SHRINKAGE = 2;

  /** The unknowns at positions from to to - 1 of the order; they separate the children. */
  record Node(int from, int to, List<Node> children) {}

  /** The unknowns in the order of their elimination. */
  final int[] order;

  private final SparseMatrix graph;
  private final int[] level;
  private final int[] queue;
  private final int leaf;

  private final double weight;
  private final double most;

  /**
   * Parts of at most {@code leaf} unknowns are not split.
   *
   * @param weight how many unknowns each one in a separator stands for
   * @param most the multiplications beyond which the factors are refused
   */
  Dissection(SparseMatrix graph, int leaf, double weight, double most) {
    this.weight = weight;
    this.most = most;
    this.leaf = leaf;
    this.graph = graph;
    order = IntStream.range(0, graph.rows).toArray();
    level = new int[graph.rows];
    queue = new int[graph.rows];
  }

  /**
   * Orders the unknowns, and returns a tree for each connected part.
   *
   * @throws SolverException as soon as one separator shows that the factors are too much work
   */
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
      double cost = Separator.cost(begin - from, to - end, end - begin);
      if (cost < best) {
        best = cost;
        bestFrom = begin;
        bestTo = end;
      }
    }
    int[] part = Arrays.copyOfRange(queue, from, to);
    int[] sides = new int[part.length];
    Arrays.fill(sides, bestFrom - from, bestTo - from, Separator.BETWEEN);
    Arrays.fill(sides, bestTo - from, sides.length, 1);
    refuse((bestTo - bestFrom) / SHRINKAGE);
    int edges = Arrays.stream(part).map(row -> graph.start[row + 1] - graph.start[row]).sum();
    if (Double.isFinite(best) && Math.pow(weight * (bestTo - bestFrom), 3) > WORTH * edges) {
      sides = improved(part, edges, sides);
    }
    System.arraycopy(Vectors.gather(part, Vectors.ascending(sides, 3)), 0, order, from, to - from);
    int between = (int) Arrays.stream(sides).filter(side -> side == Separator.BETWEEN).count();
    refuse(between);
    return new Node(to - between, to, dissect(from, to - between));
  }

  /** With all below it, a separator takes several times the cube of its unknowns. */
  private void refuse(double separator) {
    if (Math.pow(weight * separator, 3) > most) {
      throw new SolverException("its factors would take too much time");
    }
  }

  private int[] improved(int[] part, int edges, int[] sides) {
    for (int k = 0; k < part.length; k++) {
      level[part[k]] = k;
    }
    int[] start = new int[part.length + 1];
    int[] neighbours = new int[edges];
    for (int own = 0, next = 0; own < part.length; own++) {
      for (int k = graph.start[part[own]]; k < graph.start[part[own] + 1]; k++) {
        int other = level[graph.columns[k]];
        if (other != own && other < part.length && part[other] == graph.columns[k]) {
          neighbours[next++] = other;
        }
      }
      start[own + 1] = next;
    }
    return Separator.sides(start, neighbours, sides);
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
