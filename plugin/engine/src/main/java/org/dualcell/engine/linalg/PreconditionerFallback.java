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
final class PreconditionerFallback implements LinearSolver.Prepared {
  /**
   * One attempt.
   *
   * @param name what a message calls it
   * @param symmetric whether conjugate gradients can use it
   * @param limit the most iterations
   */
  record Attempt(String name, boolean symmetric, int limit, Maker maker) {}

  /** Makes an attempt's preconditioner. */
  @FunctionalInterface
  interface Maker {
    /** It may take over parts of the one that has just failed, if there is one. */
    Preconditioner make(@Nullable Preconditioner failed);
  }

  private final SparseMatrix matrix;
  private final Tasks tasks;
  private final List<Attempt> attempts;
  private final List<String> failures = new ArrayList<>();
  private @Nullable Krylov iteration;
  private @Nullable Preconditioner preconditioner;

  PreconditionerFallback(SparseMatrix matrix, Tasks tasks, List<Attempt> attempts) {
    this.matrix = matrix;
    this.tasks = tasks;
    this.attempts = attempts;
  }

  /**
   * The preconditioner with which the last solve converged, unless it is an unsymmetric multigrid.
   */
  Optional<Preconditioner> current() {
    return Optional.ofNullable(preconditioner)
        .filter(cycle -> !(cycle instanceof Multigrid) || attempts.get(failures.size()).symmetric);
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
    while (failures.size() < attempts.size()) {
      Attempt attempt = attempts.get(failures.size());

      try {
        if (iteration == null) {
          preconditioner = attempt.maker.make(preconditioner);

          iteration = new Krylov(matrix, preconditioner, attempt.limit, tasks);
        }
        boolean converged =
            attempt.symmetric
                ? iteration.conjugateGradients(rightHandSide, x, tolerance)
                : iteration.gmres(rightHandSide, x, tolerance);
        if (converged) {

          return;
        }
        failures.add(attempt.name + " stalled after " + iteration.iterations() + " iterations");
      } catch (SolverException refusal) {
        failures.add(attempt.name + " gave up, as " + refusal.getMessage());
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
