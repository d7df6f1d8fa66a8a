package org.dualcell.engine.linalg;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.dualcell.SolverException;
import org.dualcell.engine.linalg.Elimination.Branch;
import org.dualcell.spi.LinearSystem;
import org.dualcell.spi.Tasks;

/**
 * Multifrontal LU on a nested dissection, at half the cost if the matrix is symmetric. It does not
 * exchange rows, so it serves as the preconditioner of an iteration that mends what small pivots
 * lose.
 */
final class SparseLu implements Preconditioner {
  /** The tree is cut into about so many branches that are factorised at once. */
  private static final int BRANCHES = 16;

  /** Each has this much work at least, and at most so much that a run can soon be cancelled. */
  private static final double LEAST_BRANCH = 1e6;

  private static final double MOST_BRANCH = 1e9;

  final SparseMatrix matrix;
  final double multiplications;
  private final int[] order;
  private final int[] rank;
  private final boolean symmetric;
  private final List<Front> fronts;
  private final double[] work;
  private final TriangularFactors factors;

  /**
   * Factorises a matrix by its plan.
   *
   * @throws SolverException if it is singular
   */
  SparseLu(Elimination plan, SparseMatrix matrix, Tasks tasks) {
    this.matrix = matrix;
    multiplications = plan.multiplications;
    order = plan.order;
    rank = plan.rank;
    symmetric = plan.symmetric;
    fronts = plan.fronts;
    work = new double[order.length];
    factors = new TriangularFactors(fronts, symmetric);
    factorise(plan, symmetric ? matrix : matrix.transpose(tasks), tasks);
  }

  /** Factorises any square matrix. */
  static SparseLu of(SparseMatrix matrix, Tasks tasks) {
    return new SparseLu(Elimination.of(matrix, tasks), matrix, tasks);
  }

  /** Factorises a system of finite elements, within an effort as {@link Elimination} takes it. */
  static SparseLu of(LinearSystem system, double effort) {
    return new SparseLu(Elimination.of(system, effort), SparseMatrix.of(system), system.tasks());
  }

  private void factorise(Elimination plan, SparseMatrix transposed, Tasks tasks) {
    double largest = Math.max(LEAST_BRANCH, Math.min(MOST_BRANCH, plan.multiplications / BRANCHES));
    List<Branch> branches = new ArrayList<>();
    List<Integer> trunk = new ArrayList<>();
    plan.roots.forEach(root -> prune(root, largest, branches, trunk));
    // A front of the trunk follows its branches soon, so that few wait for it with their matrices.
    int[] places = new int[matrix.rows];
    Queue<int[]> idle = new ConcurrentLinkedQueue<>(List.of(places));
    for (int from = 0, to = 0, next = 0; from < branches.size(); from = to) {
      for (double sum = 0; to < branches.size() && sum < BRANCHES * MOST_BRANCH; to++) {
        sum += branches.get(to).work();
      }
      List<Branch> batch = new ArrayList<>(branches.subList(from, to));
      batch.sort(Comparator.comparingDouble(branch -> -branch.work()));
      tasks.run(
          batch.size(),
          k -> {
            int[] own = Objects.requireNonNullElseGet(idle.poll(), () -> new int[matrix.rows]);
            for (int front = batch.get(k).first(); front <= batch.get(k).last(); front++) {
              factorise(front, transposed, own, Tasks.SERIAL);
            }
            idle.add(own);
          });
      int end = to < branches.size() ? branches.get(to).first() : fronts.size();
      for (; next < trunk.size() && trunk.get(next) < end; next++) {
        factorise(trunk.get(next), transposed, places, tasks);
      }
    }
  }

  /** Lists the branches of at most some work and the fronts above them, in their order. */
  private static void prune(Branch tree, double most, List<Branch> branches, List<Integer> trunk) {
    if (tree.work() <= most) {
      branches.add(tree);
      return;
    }
    // Each front of the trunk has a branch before it, if only an empty one.
    branches.add(new Branch(tree.first(), tree.first() - 1, 0, List.of()));
    tree.children().forEach(child -> prune(child, most, branches, trunk));
    trunk.add(tree.last());
  }

  private void factorise(int index, SparseMatrix transposed, int[] places, Tasks tasks) {
    Front front = fronts.get(index);
    front.open(places, tasks);
    for (int pivot = front.rest; pivot < front.unknowns.length; pivot++) {
      add(matrix, front.unknowns[pivot], places, front.rows[pivot]);
      if (!symmetric) {
        add(transposed, front.unknowns[pivot], places, front.columns[pivot]);
      }
    }
    front.eliminate(
        unknown ->
            Vectors.largest(
                matrix.values, matrix.start[order[unknown]], matrix.start[order[unknown] + 1]),
        tasks);
    factors.keep(index);
    if (front.rest == 0) {
      front.close();
    }
  }

  /** Adds the entries of an unknown's row that no earlier front has taken. */
  private void add(SparseMatrix matrix, int unknown, int[] places, double[] target) {
    for (int k = matrix.start[order[unknown]]; k < matrix.start[order[unknown] + 1]; k++) {
      int other = rank[matrix.columns[k]];
      if (other >= unknown) {
        target[places[other]] += matrix.values[k];
      }
    }
  }

  @Override
  public void apply(double[] b, double[] x) {
    solve(b, x, false);
  }

  /** These factors, for a matrix with the same pattern that is near this one or its transpose. */
  Preconditioner lentTo(SparseMatrix other, int vertices) {
    double agreement = 0;
    for (int row = 0; row < vertices; row++) {
      for (int k = matrix.start[row]; matrix.columns[k] < row; k++) {
        agreement +=
            Math.signum(matrix.values[k] - matrix.mirrored(row, k))
                * (other.values[k] - other.mirrored(row, k));
      }
    }
    boolean transposed = agreement < 0;
    return (b, x) -> solve(b, x, transposed);
  }

  private void solve(double[] b, double[] x, boolean transposed) {
    for (int k = 0; k < work.length; k++) {
      work[k] = b[order[k]];
    }
    factors.solve(work, transposed);
    for (int k = 0; k < work.length; k++) {
      x[order[k]] = work[k];
    }
  }
}
