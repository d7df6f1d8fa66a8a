package org.dualcell.engine.linalg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.dualcell.SolverException;
import org.dualcell.spi.LinearSystem;
import org.dualcell.spi.Tasks;

/** The plan of a {@link SparseLu}: its order, its fronts and its cost, from the pattern alone. */
final class Elimination {
  /** Beyond this many multiplications, some minutes' work, none is planned. */
  private static final double MOST_WORK = 3e12;

  /** Smaller parts of a pattern are factorised as dense. */
  private static final int LEAF = 24;

  /** A front with its descendants: their places among all, and their multiplications. */
  record Branch(int first, int last, double work, List<Branch> children) {}

  /** The unknowns in the order of their elimination, and the place of each in that. */
  final int[] order;

  final int[] rank;
  final boolean symmetric;

  /** Each after its descendants. */
  final List<Front> fronts = new ArrayList<>();

  final List<Branch> roots = new ArrayList<>();
  double multiplications;

  private Elimination(
      int[] order, List<Dissection.Node> forest, SparseMatrix graph, boolean symmetric) {
    this.order = order;
    this.symmetric = symmetric;
    rank = Vectors.inverse(order);
    int[] seenBy = new int[order.length];
    int[] touched = new int[order.length];
    forest.forEach(root -> roots.add(plan(root, graph, seenBy, touched)));
  }

  /**
   * That of any square matrix.
   *
   * @throws SolverException if it is too large for the memory or for any patience
   */
  static Elimination of(SparseMatrix matrix, Tasks tasks) {
    SparseMatrix transposed = matrix.transpose(tasks);
    SparseMatrix graph =
        RowBuilder.pattern(
            tasks,
            matrix.rows,
            (row, builder) -> {
              builder.includeAll(matrix.columns, matrix.start[row], matrix.start[row + 1]);
              builder.includeAll(
                  transposed.columns, transposed.start[row], transposed.start[row + 1]);
            });
    return of(graph, false, MOST_WORK);
  }

  private static Elimination of(SparseMatrix graph, boolean symmetric, double most) {
    Dissection dissection = new Dissection(graph, LEAF, 1, most);
    List<Dissection.Node> forest = dissection.forest();
    return new Elimination(dissection.order, forest, graph, symmetric).limited(most);
  }

  /**
   * That of a system of finite elements.
   *
   * @param effort the most multiplications for each entry of the matrix
   * @throws SolverException also if it would take more
   */
  static Elimination of(LinearSystem system, double effort) {
    SparseMatrix matrix = SparseMatrix.of(system);
    double most = Math.min(MOST_WORK, effort * matrix.values.length);
    if (system.degree() <= 2) {
      return of(matrix, system.symmetric(), most);
    }
    VertexDissection dissection =
        new VertexDissection(matrix, system.vertices(), system.degree(), most, system.tasks());
    return new Elimination(dissection.order, dissection.forest, matrix, system.symmetric())
        .limited(most);
  }

  /** The same, or none in place of a refusal. */
  static Optional<Elimination> within(LinearSystem system, double effort) {
    try {
      return Optional.of(of(system, effort));
    } catch (SolverException refusal) {
      return Optional.empty();
    }
  }

  private Elimination limited(double most) {
    long entries =
        (symmetric ? 1 : 2) * fronts.stream().mapToLong(TriangularFactors::entries).sum();
    if (multiplications > most
        || entries
            > Math.min(Integer.MAX_VALUE, Runtime.getRuntime().maxMemory() / 2 / Double.BYTES)) {
      throw new SolverException(
          "its factors would take "
              + entries * Double.BYTES / 1_000_000
              + " MB, too much memory or time");
    }
    return this;
  }

  private Branch plan(Dissection.Node node, SparseMatrix graph, int[] seenBy, int[] touched) {
    int first = fronts.size();
    double before = multiplications;
    List<Branch> branches = new ArrayList<>();
    for (Dissection.Node child : node.children()) {
      branches.add(plan(child, graph, seenBy, touched));
    }
    List<Front> children = branches.stream().map(branch -> fronts.get(branch.last)).toList();
    int count = 0;
    for (int pivot = node.from(); pivot < node.to(); pivot++) {
      count = touch(pivot, node, seenBy, touched, count);
    }
    for (int pivot = node.from(); pivot < node.to(); pivot++) {
      int row = order[pivot];
      boolean repeated = pivot > node.from() && graph.alike(row, order[pivot - 1]);
      for (int k = graph.start[row]; !repeated && k < graph.start[row + 1]; k++) {
        count = touch(rank[graph.columns[k]], node, seenBy, touched, count);
      }
    }
    for (Front child : children) {
      for (int k = 0; k < child.rest; k++) {
        count = touch(child.unknowns[k], node, seenBy, touched, count);
      }
    }
    Arrays.sort(touched, 0, count);
    int[] unknowns = new int[count];
    Arrays.setAll(unknowns, k -> touched[unknowns.length - 1 - k]);
    Front front = new Front(unknowns, node.to() - node.from(), children, symmetric);
    multiplications += front.multiplications();
    fronts.add(front);
    return new Branch(first, fronts.size() - 1, multiplications - before, branches);
  }

  /** Lists an unknown for a node unless it is listed or eliminated; returns the new count. */
  private static int touch(
      int unknown, Dissection.Node node, int[] seenBy, int[] touched, int count) {
    if (unknown < node.from() || seenBy[unknown] == node.to()) {
      return count;
    }
    seenBy[unknown] = node.to();
    touched[count] = unknown;
    return count + 1;
  }
}
