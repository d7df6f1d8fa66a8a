package org.dualcell.engine.linalg;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Optional;
import java.util.PriorityQueue;
import org.dualcell.engine.parallel.Blocks;
import org.dualcell.spi.LinearSolver;
import org.dualcell.spi.LinearSystem;
import org.dualcell.spi.Tasks;

/**
 * A network of resistors, which carries away the excess of each node with the least dissipation.
 * What its solver leaves goes along a spanning tree, so every node balances to rounding.
 */
public final class Network {
  /** The tree may multiply the solver's error by about the root of the number of nodes. */
  private static final double TOLERANCE = 1e-5;

  private final int nodes;
  private final int[] ends;
  private final double[] conductances;
  private final Tasks tasks;
  private final SparseMatrix linksAt;
  private final LinearSolver.Prepared solver;

  /** The nodes by their distance from the ground, and each one's link towards it, or -1. */
  private final int[] order;

  private final int[] uplinks;

  /** By node, the root of its part if that has no ground, else -1. */
  private final int[] roots;

  /**
   * Takes the two ends of each link; the second may be the ground, which is the node after the
   * last.
   */
  public Network(int nodes, int[] ends, double[] conductances, Tasks tasks) {
    this.nodes = nodes;
    this.ends = ends;
    this.conductances = conductances;
    this.tasks = tasks;
    int[] start = new int[conductances.length + 1];
    Arrays.setAll(start, link -> 2 * link);
    linksAt = new SparseMatrix(nodes + 1, start, ends, new double[0]).transpose(tasks);
    order = new int[nodes];
    uplinks = new int[nodes];
    roots = new int[nodes];
    span();
    SparseMatrix laplacian = RowBuilder.build(tasks, nodes, nodes, this::fillRow);
    solver =
        new AutoSolver()
            .prepare(
                new LinearSystem(
                    laplacian.start,
                    laplacian.columns,
                    laplacian.values,
                    true,
                    nodes,
                    Optional.empty(),
                    tasks));
  }

  private int across(int link, int node) {
    return ends[2 * link] + ends[2 * link + 1] - node;
  }

  /**
   * Grows the tree from the ground. A link that is far weaker than all others at its far end is
   * taken only when nothing else is left, lest rounding be forced through a barrier.
   */
  private void span() {
    BitSet reached = new BitSet(nodes + 1);
    reached.set(nodes);
    PriorityQueue<Integer> weak =
        new PriorityQueue<>(Comparator.comparingDouble(link -> -conductances[link]));
    double[] strongest = new double[nodes + 1];
    for (int k = 0; k < ends.length; k++) {
      strongest[ends[k]] = Math.max(strongest[ends[k]], conductances[k / 2]);
    }
    int tail = 0;
    for (int head = -1, root = -1; tail < nodes; head++) {
      while (head == tail && !weak.isEmpty()) {
        int link = weak.remove();
        int node = reached.get(ends[2 * link]) ? ends[2 * link + 1] : ends[2 * link];
        tail = attach(node, link, root, reached, tail);
      }
      if (head == tail) {
        root = reached.nextClearBit(Math.max(0, root));
        tail = attach(root, -1, root, reached, tail);
      }
      int node = head < 0 ? nodes : order[head];
      for (int k = linksAt.start[node]; k < linksAt.start[node + 1]; k++) {
        int link = linksAt.columns[k];
        int next = across(link, node);
        if (conductances[link] > Math.sqrt(TOLERANCE) * strongest[next]) {
          tail = attach(next, link, root, reached, tail);
        } else if (!reached.get(next)) {
          weak.add(link);
        }
      }
    }
  }

  private int attach(int node, int link, int root, BitSet reached, int tail) {
    if (reached.get(node)) {
      return tail;
    }
    reached.set(node);
    order[tail] = node;
    uplinks[node] = link;
    roots[node] = root;
    return tail + 1;
  }

  private void fillRow(int node, RowBuilder row) {
    double sum = 0;
    for (int k = linksAt.start[node]; k < linksAt.start[node + 1]; k++) {
      int link = linksAt.columns[k];
      sum += conductances[link];
      if (across(link, node) < nodes) {
        row.add(across(link, node), -conductances[link]);
      }
    }
    // A part without a ground is held at its root.
    row.add(node, sum == 0 ? 1 : roots[node] == node ? 2 * sum : sum);
  }

  /** Adds what some flows take out of each node. */
  private void addOutflows(double[] flows, double[] excess) {
    Blocks.forEach(
        tasks,
        nodes,
        (from, to) -> {
          for (int node = from; node < to; node++) {
            for (int k = linksAt.start[node]; k < linksAt.start[node + 1]; k++) {
              int link = linksAt.columns[k];
              excess[node] += ends[2 * link] == node ? flows[link] : -flows[link];
            }
          }
        });
  }

  /**
   * Changes the flows from each link's first end as little as possible, so that the outflow of each
   * node and its source add up to 0.
   *
   * @param potentials a start for the solver, which is improved
   * @return the sum of the sizes of what the parts without a ground fail to balance; that is spread
   *     evenly over their nodes
   */
  public double balance(double[] sources, double[] flows, double[] potentials) {
    double[] excess = sources.clone();
    addOutflows(flows, excess);
    double[] shares = new double[nodes];
    int[] counts = new int[nodes];
    for (int node = 0; node < nodes; node++) {
      if (roots[node] >= 0) {
        shares[roots[node]] += excess[node];
        counts[roots[node]]++;
      }
    }
    double[] left = sources.clone();
    for (int node = 0; node < nodes; node++) {
      double share = roots[node] < 0 ? 0 : shares[roots[node]] / counts[roots[node]];
      excess[node] -= share;
      left[node] -= share;
    }
    solver.solve(excess, potentials, TOLERANCE);
    for (int link = 0; link < flows.length; link++) {
      int far = ends[2 * link + 1];
      flows[link] -=
          conductances[link] * (potentials[ends[2 * link]] - (far < nodes ? potentials[far] : 0));
    }
    addOutflows(flows, left);
    for (int k = nodes - 1; k >= 0; k--) {
      int node = order[k];
      int link = uplinks[node];
      if (link >= 0) {
        flows[link] += ends[2 * link] == node ? -left[node] : left[node];
        if (across(link, node) < nodes) {
          left[across(link, node)] += left[node];
        }
      }
    }
    return Vectors.sumOfSizes(shares);
  }
}
