package org.dualcell.engine.linalg;

import java.util.Arrays;
import java.util.PriorityQueue;
import java.util.stream.IntStream;

/**
 * Finds few vertices that cut a connected graph in two, by the multilevel method of Karypis and
 * Kumar: neighbours are merged until the graph is small, and a cut of that is carried back and
 * improved on each level.
 */
final class Separator {
  /** The side of a vertex in the separator; the others have 0 or 1. */
  static final int BETWEEN = 2;

  /** A graph of so few vertices is cut directly, from so many starts. */
  private static final int COARSEST = 48;

  private static final int STARTS = 6;

  /** Merging ends when it leaves more than this share of the vertices, as it does of a star. */
  private static final double STALLED = 0.9;

  private final int size;
  private final int[] start;
  private final int[] neighbours;

  /** The number of first edges that each edge stands for, and of first vertices each vertex. */
  private final int[] strengths;

  private final int[] weights;

  private Separator(int[] start, int[] neighbours, int[] strengths, int[] weights) {
    this.start = start;
    this.neighbours = neighbours;
    this.strengths = strengths;
    this.weights = weights;
    size = weights.length;
  }

  /**
   * The side of each vertex of a graph without loops, by a cut that is no worse than a known one.
   */
  static int[] sides(int[] start, int[] neighbours, int[] known) {
    int[] ones = new int[Math.max(neighbours.length, known.length)];
    Arrays.fill(ones, 1);
    Separator graph = new Separator(start, neighbours, ones, Arrays.copyOf(ones, known.length));
    int[] found = graph.cut();
    return graph.improve(found) < graph.improve(known) ? found : known;
  }

  /** What a cut with so much on each side and between them costs; an uneven one must be smaller. */
  static double cost(double one, double other, double between) {
    return between / (one * other);
  }

  private int[] cut() {
    int[] merged = new int[size];
    Separator coarse = size > COARSEST ? coarsened(merged) : this;
    if (coarse.size < STALLED * size) {
      int[] sides = coarse.cut();
      coarse.improve(sides);
      return Vectors.gather(sides, merged);
    }
    int[] best = new int[0];
    double least = Double.NaN;
    for (int trial = 0; trial < STARTS; trial++) {
      int[] sides = new int[size];
      Arrays.fill(sides, 1);
      sides[(int) ((long) trial * size / STARTS)] = BETWEEN;
      double cost = improve(sides);
      if (!(cost >= least)) {
        least = cost;
        best = sides;
      }
    }
    return best;
  }

  /** Merges each vertex with its most strongly joined neighbour that is still free. */
  private Separator coarsened(int[] merged) {
    int[] degrees = new int[size];
    Arrays.setAll(degrees, vertex -> start[vertex + 1] - start[vertex]);
    int[] pairs = new int[2 * size];
    int count = 0;
    Arrays.fill(merged, -1);
    for (int vertex : Vectors.ascending(degrees, size)) {
      if (merged[vertex] < 0) {
        int mate = mate(vertex, merged);
        merged[vertex] = count;
        merged[mate] = count;
        pairs[2 * count] = vertex;
        pairs[2 * count++ + 1] = mate;
      }
    }
    Separator coarse =
        new Separator(
            new int[count + 1], new int[start[size]], new int[start[size]], new int[count]);
    int[] places = new int[count];
    for (int own = 0, next = 0; own < count; own++) {
      for (int half = pairs[2 * own] == pairs[2 * own + 1] ? 1 : 0; half < 2; half++) {
        int vertex = pairs[2 * own + half];
        coarse.weights[own] += weights[vertex];
        for (int k = start[vertex]; k < start[vertex + 1]; k++) {
          int other = merged[neighbours[k]];
          if (other != own) {
            if (places[other] <= coarse.start[own]) {
              coarse.neighbours[next++] = other;
              places[other] = next;
            }
            coarse.strengths[places[other] - 1] += strengths[k];
          }
        }
      }
      coarse.start[own + 1] = next;
    }
    return coarse;
  }

  private int mate(int vertex, int[] merged) {
    int mate = vertex;
    double strongest = 0;
    for (int k = start[vertex]; k < start[vertex + 1]; k++) {
      double strength = (double) strengths[k] / weights[neighbours[k]];
      if (merged[neighbours[k]] < 0 && strength > strongest) {
        strongest = strength;
        mate = neighbours[k];
      }
    }
    return mate;
  }

  /** Pushes the separator to and fro until that gains nothing, and returns its cost. */
  private double improve(int[] sides) {
    double cost = Double.POSITIVE_INFINITY;
    for (int side = 0, idle = 0; idle < 2; side = 1 - side) {
      double pushed = new Push(sides, side).run();
      idle = pushed < cost ? 0 : idle + 1;
      cost = pushed;
    }
    return cost;
  }

  /**
   * A pass of Fiduccia and Mattheyses. Vertices leave the separator for one side, and pull their
   * neighbours on the other into it; those that pull least go first.
   */
  private final class Push {
    private final int[] sides;
    private final int side;
    private final double[] totals = new double[3];

    /** By vertex of the separator, the weight that its move would add to that. */
    private final int[] growth = new int[size];

    /** Each with its growth in the high half, and the time of its entry in the low. */
    private final PriorityQueue<Long> queue = new PriorityQueue<>();

    private int[] entries = new int[size];
    private int time;

    /** The vertices that have changed sides. */
    private final int[] moves = new int[2 * size];

    private int count;

    Push(int[] sides, int side) {
      this.sides = sides;
      this.side = side;
    }

    /** Ends at the best cut on its way, and returns the cost of that. */
    double run() {
      IntStream.range(0, size).forEach(vertex -> totals[sides[vertex]] += weights[vertex]);
      IntStream.range(0, size).filter(vertex -> sides[vertex] == BETWEEN).forEach(this::weigh);
      double least = cost(totals[0], totals[1], totals[2]);
      int kept = 0;
      // A better cut may lie a whole layer of vertices away.
      int patience = 4 * queue.size() + COARSEST;
      while (!queue.isEmpty() && count - kept < patience) {
        long next = queue.remove();
        int vertex = entries[(int) next];
        if (sides[vertex] == BETWEEN && growth[vertex] == next >> 32) {
          leave(vertex);
          double cost = cost(totals[0], totals[1], totals[2]);
          kept = cost < least ? count : kept;
          least = cost < least ? cost : least;
        }
      }
      while (count > kept) {
        int vertex = moves[--count];
        sides[vertex] = sides[vertex] == BETWEEN ? 1 - side : BETWEEN;
      }
      return least;
    }

    private void weigh(int vertex) {
      growth[vertex] = -weights[vertex];
      for (int k = start[vertex]; k < start[vertex + 1]; k++) {
        growth[vertex] += sides[neighbours[k]] == 1 - side ? weights[neighbours[k]] : 0;
      }
      offer(vertex);
    }

    private void offer(int vertex) {
      entries = time == entries.length ? Arrays.copyOf(entries, 2 * time) : entries;
      entries[time] = vertex;
      queue.add((long) growth[vertex] << 32 | time++);
    }

    private void move(int vertex, int to) {
      totals[sides[vertex]] -= weights[vertex];
      totals[to] += weights[vertex];
      sides[vertex] = to;
      moves[count++] = vertex;
    }

    private void leave(int vertex) {
      move(vertex, side);
      for (int k = start[vertex]; k < start[vertex + 1]; k++) {
        int pulled = neighbours[k];
        if (sides[pulled] == 1 - side) {
          move(pulled, BETWEEN);
          weigh(pulled);
          for (int m = start[pulled]; m < start[pulled + 1]; m++) {
            if (sides[neighbours[m]] == BETWEEN) {
              growth[neighbours[m]] -= weights[pulled];
              offer(neighbours[m]);
            }
          }
        }
      }
    }
  }
}
