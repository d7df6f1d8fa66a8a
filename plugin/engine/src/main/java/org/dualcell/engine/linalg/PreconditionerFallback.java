package org.dualcell.engine.linalg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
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
   * @param exact whether it is a complete factorisation
   */
  record Attempt(String name, boolean symmetric, int limit, Maker maker, boolean exact) {
    Attempt(String name, boolean symmetric, int limit, Maker maker) {
      this(name, symmetric, limit, maker, false);
    }

    /** This one with so many iterations. */
    Attempt within(int most) {
      return new Attempt(name, symmetric, most, maker, exact);
    }
  }

  /** Makes an attempt's preconditioner. */
  @FunctionalInterface
  interface Maker {
    /** It may take over parts of the one that has just failed, if there is one. */
    Preconditioner make(@Nullable Preconditioner failed);
  }

  /** No iteration can confirm a smaller tolerance in doubles. */
  private static final double TIGHTEST = 1e-13;

  private final SparseMatrix matrix;
  private final Tasks tasks;
  private final List<Attempt> attempts;
  private final List<String> failures = new ArrayList<>();
  private @Nullable Krylov iteration;
  private @Nullable Preconditioner preconditioner;

  /** As {@link Trapping} gives it, once it is known. */
  private OptionalDouble understatement = OptionalDouble.empty();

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

  /** The preconditioner of the last solve, if it is a multigrid cycle. */
  Optional<Preconditioner> multigrid() {
    return Optional.ofNullable(preconditioner).filter(Multigrid.class::isInstance);
  }

  /**
   * Makes all later solves allow for slow modes, which are those of an earlier matrix if that has
   * been probed.
   */
  void allowForTraps(int vertices, Optional<PreconditionerFallback> earlier) {
    understatement =
        earlier
            .map(known -> known.understatement)
            .filter(OptionalDouble::isPresent)
            .orElseGet(() -> OptionalDouble.of(Trapping.understatement(matrix, vertices, this)));
  }

  int rows() {
    return matrix.rows;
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
    double caution = understatement.orElse(1);
    boolean hidden = caution > 1 && tolerance / caution < TIGHTEST;
    double wanted = hidden ? Math.min(tolerance, TIGHTEST) : tolerance / caution;
    while (failures.size() < attempts.size()) {
      Attempt attempt = attempts.get(failures.size());

      try {
        if (hidden && !attempt.exact) {
          throw new SolverException("a very slow mode hides the error from it");
        }
        if (iteration == null) {
          preconditioner = attempt.maker.make(preconditioner);

          iteration = new Krylov(matrix, preconditioner, attempt.limit, tasks);
        }
        boolean converged =
            attempt.symmetric
                ? iteration.conjugateGradients(rightHandSide, x, wanted)
                : iteration.gmres(rightHandSide, x, wanted);

        // Complete factors that leave only rounding in the residual cannot be bettered.
        if (converged || (attempt.exact && iteration.backwardStable(rightHandSide, x))) {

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
