package org.dualcell.engine.linalg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.dualcell.SolverException;
import org.dualcell.spi.LinearSolver;
import org.dualcell.spi.Tasks;
import org.jspecify.annotations.Nullable;

/** Tries ever stronger preconditioners on one matrix, and stays with the first that converges. */
final class Ladder implements LinearSolver.Prepared {
  /**
   * One attempt.
   *
   * @param name what a message calls it
   * @param symmetric whether conjugate gradients can use it
   * @param limit the most iterations
   */
  record Rung(String name, boolean symmetric, int limit, Maker maker) {}

  /** Makes a rung's preconditioner. */
  @FunctionalInterface
  interface Maker {
    /** It may take over parts of the one that has just failed, if there is one. */
    Preconditioner make(@Nullable Preconditioner failed);
  }

  private final SparseMatrix matrix;
  private final Tasks tasks;
  private final List<Rung> rungs;
  private final List<String> failures = new ArrayList<>();
  private @Nullable Krylov iteration;
  private @Nullable Preconditioner preconditioner;

  Ladder(SparseMatrix matrix, Tasks tasks, List<Rung> rungs) {
    this.matrix = matrix;
    this.tasks = tasks;
    this.rungs = rungs;
  }

  /**
   * The preconditioner with which the last solve converged, unless it is an unsymmetric multigrid.
   */
  Optional<Preconditioner> current() {
    return Optional.ofNullable(preconditioner)
        .filter(cycle -> !(cycle instanceof Multigrid) || rungs.get(failures.size()).symmetric);
  }

  /** The iterations of the last solve. */
  int iterations() {
    return iteration == null ? 0 : iteration.iterations();
  }

  @Override
  public void solve(double[] rightHandSide, double[] x, double tolerance) {
    if (Vectors.largest(rightHandSide) == 0) {
      Arrays.fill(x, 0);
      return;
    }
    while (failures.size() < rungs.size()) {
      Rung rung = rungs.get(failures.size());

      try {
        if (iteration == null) {
          preconditioner = rung.maker.make(preconditioner);

          iteration = new Krylov(matrix, preconditioner, rung.limit, tasks);
        }
        boolean converged =
            rung.symmetric
                ? iteration.conjugateGradients(rightHandSide, x, tolerance)
                : iteration.gmres(rightHandSide, x, tolerance);
        if (converged) {

          return;
        }
        failures.add(rung.name + " stalled after " + iteration.iterations() + " iterations");
      } catch (SolverException refusal) {
        failures.add(rung.name + " gave up, as " + refusal.getMessage());
        preconditioner = null;
      }
      iteration = null;
      Arrays.fill(x, 0);
    }
    throw new SolverException(
        "the linear solver failed on "
            + matrix.rows
            + " unknowns: "
            + String.join("; ", failures)
            + ". Check that the problem has a unique solution, or allow more memory");
  }
}
