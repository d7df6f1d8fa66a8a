package org.dualcell.engine.linalg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.dualcell.SolverException;
import org.dualcell.engine.parallel.Blocks;
import org.dualcell.spi.LinearSystem;
import org.dualcell.spi.Tasks;
import org.jspecify.annotations.Nullable;

/**
 * Multifrontal LU on a nested dissection. It does not exchange rows, so it serves as the
 * preconditioner of an iteration that mends what small pivots lose.
 */
final class SparseLu implements Preconditioner {
  /** Beyond this many multiplications, some minutes' work, the factorisation is refused. */
  private static final double MOST_WORK = 1e12;

  /** Smaller parts of a pattern are factorised as dense. */
  private static final int LEAF = 24;

  /**
   * The tree is cut into about so many branches that are factorised at once, each of this much work
   * at least.
   */
  private static final int BRANCHES = 8;

  private static final double LEAST_BRANCH = 1e6;

  /** What is left of a row, as a share of its first size, when only rounding keeps it from 0. */
  private static final double TINY_PIVOT = 1e-14;

  /** The pivots of one separator and the later unknowns that they touch. */
  private static final class Front {
    final int pivots;
    final int[] unknowns;
    final List<Front> children;

    /** The places of its descendants and itself among the fronts, and their multiplications. */
    int first;

    int last;
    double work;

    /** Its dense matrix, until its parent has taken what is left of that. */
    double[][] rows = new double[0][];

    Front(int pivots, int[] unknowns, List<Front> children) {
      this.pivots = pivots;
      this.unknowns = unknowns;
      this.children = children;
    }
  }

  private final int[] order;
  private final int[] rank;
  private final List<Front> fronts = new ArrayList<>();
  private final List<Front> roots = new ArrayList<>();
  private final double[] work;

  private final TriangularFactors factors;

  private double multiplications;

  /** Makes room for the factors, unless they would take more than so many multiplications. */
  private SparseLu(int[] order, List<Dissection.Node> forest, SparseMatrix graph, double most) {
    this.order = order;
    this.rank = Vectors.inverse(order);
    this.work = new double[order.length];
    int[] seenBy = new int[order.length];
    int[] touched = new int[order.length];
    forest.forEach(root -> roots.add(plan(root, graph, seenBy, touched)));
    List<TriangularFactors.Shape> shapes =
        fronts.stream()
            .map(front -> new TriangularFactors.Shape(front.pivots, front.unknowns))
            .toList();
    long entries = shapes.stream().mapToLong(TriangularFactors.Shape::entries).sum();
    if (multiplications > most
        || entries
            > Math.min(Integer.MAX_VALUE, Runtime.getRuntime().maxMemory() / 2 / Double.BYTES)) {
      throw new SolverException(
          "its factors would take "
              + entries * Double.BYTES / 1_000_000
              + " MB, too much memory or time");
    }
    factors = new TriangularFactors(shapes);
  }

  /**
   * Factorises a square matrix.
   *
   * @throws SolverException if it is singular, or too large for the memory or for any patience
   */
  static SparseLu of(SparseMatrix matrix, Tasks tasks) {
    return of(matrix, MOST_WORK, tasks);
  }

  private static SparseLu of(SparseMatrix matrix, double most, Tasks tasks) {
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
    Dissection dissection = new Dissection(graph, LEAF);
    List<Dissection.Node> forest = dissection.forest();
    return new SparseLu(dissection.order, forest, graph, most).factorise(matrix, transposed, tasks);
  }

  /**
   * Factorises a system of finite elements.
   *
   * @param effort the most multiplications for each entry of the matrix
   * @throws SolverException also if it would take more
   */
  static SparseLu of(LinearSystem system, double effort) {
    return of(system, effort, false);
  }

  /** The same; if asked, with that limit on low degrees too. */
  static SparseLu of(LinearSystem system, double effort, boolean linearToo) {
    SparseMatrix matrix = SparseMatrix.of(system);
    Tasks tasks = system.tasks();
    double most = Math.min(MOST_WORK, effort * matrix.values.length);
    if (system.degree() <= 2) {
      return of(matrix, linearToo ? most : MOST_WORK, tasks);
    }
    VertexDissection dissection =
        new VertexDissection(matrix, system.vertices(), system.degree(), most, tasks);
    return new SparseLu(dissection.order, dissection.forest, matrix, most)
        .factorise(matrix, system.symmetric() ? matrix : null, tasks);
  }

  private SparseLu factorise(SparseMatrix matrix, @Nullable SparseMatrix transposed, Tasks tasks) {
    SparseMatrix columns = transposed == null ? matrix.transpose(tasks) : transposed;
    List<Front> trunk = new ArrayList<>();
    PriorityQueue<Front> branches =
        new PriorityQueue<>(Comparator.comparingDouble(front -> -front.work));
    branches.addAll(roots);
    while (!branches.isEmpty()
        && branches.element().work > Math.max(LEAST_BRANCH, multiplications / BRANCHES)) {
      trunk.add(0, branches.element());
      branches.addAll(branches.remove().children);
    }
    List<Front> apart = List.copyOf(branches);
    Blocks.forEach(
        tasks,
        apart.size(),
        apart.size() / (2 * BRANCHES) + 1,
        (from, to) -> {
          int[] local = new int[matrix.rows];
          for (Front branch : apart.subList(from, to)) {
            for (Front front : fronts.subList(branch.first, branch.last + 1)) {
              assemble(front, matrix, columns, local);
              eliminate(front, matrix, Tasks.SERIAL);
            }
          }
        });
    int[] local = new int[matrix.rows];
    for (Front front : trunk) {
      assemble(front, matrix, columns, local);
      eliminate(front, matrix, tasks);
    }
    roots.forEach(root -> root.rows = new double[0][]);
    return this;
  }

  private Front plan(Dissection.Node node, SparseMatrix graph, int[] seenBy, int[] touched) {
    int first = fronts.size();
    double before = multiplications;
    List<Front> children = new ArrayList<>();
    for (Dissection.Node child : node.children()) {
      children.add(plan(child, graph, seenBy, touched));
    }
    int count = 0;
    for (int pivot = node.from(); pivot < node.to(); pivot++) {
      count = touch(pivot, node, seenBy, touched, count);
    }
    for (int pivot = node.from(); pivot < node.to(); pivot++) {
      int row = order[pivot];
      boolean repeated = pivot > node.from() && Patches.alike(graph, row, order[pivot - 1]);
      for (int k = graph.start[row]; !repeated && k < graph.start[row + 1]; k++) {
        count = touch(rank[graph.columns[k]], node, seenBy, touched, count);
      }
    }
    for (Front child : children) {
      for (int k = child.pivots; k < child.unknowns.length; k++) {
        count = touch(child.unknowns[k], node, seenBy, touched, count);
      }
    }
    Front front = new Front(node.to() - node.from(), Arrays.copyOf(touched, count), children);
    Arrays.sort(front.unknowns, front.pivots, count);
    double size = count;
    double rest = size - front.pivots;

    multiplications += (size * size * size - rest * rest * rest) / 3;
    front.first = first;
    front.last = fronts.size();
    front.work = multiplications - before;
    fronts.add(front);
    return front;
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

  private void assemble(Front front, SparseMatrix matrix, SparseMatrix transposed, int[] local) {
    int size = front.unknowns.length;
    double[][] rows = new double[size][size];
    for (int k = 0; k < size; k++) {
      local[front.unknowns[k]] = k;
    }
    int first = front.unknowns[0];
    for (int pivot = 0; pivot < front.pivots; pivot++) {
      int row = order[first + pivot];
      for (int k = matrix.start[row]; k < matrix.start[row + 1]; k++) {
        if (rank[matrix.columns[k]] >= first) {
          rows[pivot][local[rank[matrix.columns[k]]]] += matrix.values[k];
        }
      }
      for (int k = transposed.start[row]; k < transposed.start[row + 1]; k++) {
        if (rank[transposed.columns[k]] >= first + front.pivots) {
          rows[local[rank[transposed.columns[k]]]][pivot] += transposed.values[k];
        }
      }
    }
    for (Front child : front.children) {
      extend(child, local, rows);
    }
    front.rows = rows;
  }

  /** Adds what a child's elimination has left to its parent's rows. */
  private static void extend(Front child, int[] local, double[][] rows) {
    int[] places = new int[child.unknowns.length];
    for (int k = child.pivots; k < places.length; k++) {
      places[k] = local[child.unknowns[k]];
    }
    for (int i = child.pivots; i < places.length; i++) {
      double[] target = rows[places[i]];
      double[] source = child.rows[i];
      for (int j = child.pivots; j < places.length; j++) {
        target[places[j]] += source[j];
      }
    }
    child.rows = new double[0][];
  }

  /** Eliminates in panels of pivots that stay in the cache while all later rows use them. */
  private void eliminate(Front front, SparseMatrix matrix, Tasks tasks) {
    double[][] rows = front.rows;
    for (int first = 0; first < front.pivots; first += 32) {
      int from = first;
      int to = Math.min(front.pivots, from + 32);
      for (int pivot = from; pivot < to; pivot++) {
        reduce(rows, pivot, from, pivot);
        int original = order[front.unknowns[pivot]];
        double size = Vectors.largest(rows[pivot], pivot, rows.length);
        if (!(Double.isFinite(size)
            && size
                > TINY_PIVOT
                    * Vectors.largest(
                        matrix.values, matrix.start[original], matrix.start[original + 1]))) {
          throw new SolverException("the matrix is singular");
        }
        rows[pivot][pivot] = rows[pivot][pivot] == 0 ? TINY_PIVOT * size : rows[pivot][pivot];
      }
      Blocks.forEach(
          tasks,
          rows.length - to,
          128,
          (low, high) -> {
            for (int row = to + low; row < to + high; row++) {
              reduce(rows, row, from, to);
            }
          });
    }
    factors.keep(front.last, rows);
  }

  /** Eliminates the columns from to to - 1 of one row, four at a time where it can. */
  private static void reduce(double[][] rows, int index, int from, int to) {
    double[] row = rows[index];
    for (int first = from; first < to; first += 4) {
      boolean four = first + 4 <= to;
      int end = four ? first + 4 : row.length;
      for (int pivot = first; pivot < Math.min(to, first + 4); pivot++) {
        double[] source = rows[pivot];
        double factor = row[pivot] / source[pivot];
        row[pivot] = factor;
        for (int j = pivot + 1; j < end; j++) {
          row[j] -= factor * source[j];
        }
      }
      if (four) {
        subtract(row, rows[first], rows[first + 1], rows[first + 2], rows[first + 3], end);
      }
    }
  }

  private static void subtract(
      double[] row, double[] a, double[] b, double[] c, double[] d, int from) {
    double fa = row[from - 4];
    double fb = row[from - 3];
    double fc = row[from - 2];
    double fd = row[from - 1];
    for (int j = from; j < row.length; j++) {
      row[j] -= fa * a[j] + fb * b[j] + fc * c[j] + fd * d[j];
    }
  }

  @Override
  public void apply(double[] b, double[] x) {
    for (int k = 0; k < work.length; k++) {
      work[k] = b[order[k]];
    }
    factors.solve(work);
    for (int k = 0; k < work.length; k++) {
      x[order[k]] = work[k];
    }
  }
}
