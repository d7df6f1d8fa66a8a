package org.dualcell.engine.linalg;

import java.util.Optional;

/**
 * Finds out whether a matrix has a mode far slower than diffusion, as behind a barrier of drift or
 * near resonance. The error in such a mode leaves next to no residual, so an iteration would stop
 * too early.
 *
 * <p>The solution of A y = diag(A) counts the steps that a random walk takes until it is absorbed.
 * That right-hand side excites every slow mode, and without a trap y is at most about the number of
 * vertices.
 */
final class Trapping {
  /** Longer walks than so many steps per vertex are trapped. A slender part gets near this. */
  private static final double TRAPPED = 10;

  /**
   * A preconditioner knows the time of the flow, which may be this much shorter than diffusion's.
   */
  private static final double MARGIN = 100;

  /** The share of the right-hand side that may be left, so a smaller trap may go unseen. */
  private static final double LEFT = 1e-3;

  /** A row's sum below this share of its diagonal counts as 0. */
  private static final double ROUNDING = 1e-11;

  private final int vertices;
  private final double[] diagonal;

  private Trapping(SparseMatrix matrix, int vertices) {

    this.vertices = vertices;
    diagonal = new double[matrix.rows];
    for (int row = 0; row < vertices; row++) {
      // Rows of the identity stand for given values, and have no scale of their own.
      for (int k = matrix.start[row]; k < matrix.start[row + 1]; k++) {
        if (matrix.columns[k] != row && matrix.values[k] != 0) {
          diagonal[row] = Math.abs(matrix.values[matrix.find(row, row)]);
          break;
        }
      }
    }
  }

  /**
   * Whether a reaction feeds u somewhere: only then can a symmetric matrix be near to resonance.
   */
  static boolean gains(SparseMatrix matrix, int vertices) {
    double[] diagonal = new Trapping(matrix, vertices).diagonal;
    for (int row = 0; row < vertices; row++) {
      double sum = 0;
      boolean inner = true;
      for (int k = matrix.start[row];
          k < matrix.start[row + 1] && matrix.columns[k] < vertices;
          k++) {
        sum += matrix.values[k];
        inner &= diagonal[matrix.columns[k]] > 0;
      }
      if (inner && sum < -ROUNDING * diagonal[row]) {
        return true;
      }
    }
    return false;
  }

  /** The factor by which a preconditioned residual may understate the error; mostly 1. */
  static double understatement(SparseMatrix matrix, int vertices, PreconditionerFallback solver) {
    Trapping trapping = new Trapping(matrix, vertices);
    double[] steps = new double[matrix.rows];
    // The tolerance is relative to the solution, whose size is found on the way.
    for (double assumed = 1, found = Math.sqrt(vertices);
        found > 2 * assumed;
        found = trapping.mean(steps)) {
      assumed = found;
      solver.solve(trapping.diagonal, steps, LEFT / assumed);
    }
    double mean = trapping.mean(steps);
    Optional<Double> foreseen =
        solver
            .multigrid()
            .map(
                cycle -> {
                  cycle.apply(trapping.diagonal, steps);
                  return trapping.mean(steps);
                });
    return mean > TRAPPED * Math.max(vertices, foreseen.orElse(0.0)) ? MARGIN * mean / vertices : 1;
  }

  private double mean(double[] steps) {
    double sum = 0;
    for (int row = 0; row < vertices; row++) {
      sum += diagonal[row] * Math.abs(steps[row]);
    }
    return sum / (Vectors.sum(diagonal) + Double.MIN_NORMAL);
  }
}
