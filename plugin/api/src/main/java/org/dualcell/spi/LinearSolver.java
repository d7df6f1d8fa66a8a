package org.dualcell.spi;

import org.dualcell.SolverException;

/** Solves sparse systems. A transposed system is handed over as a system of its own. */
@FunctionalInterface
public interface LinearSolver extends Service {
  /** Does the work that all right-hand sides of one matrix share. */
  Prepared prepare(LinearSystem system);

  /** A solver for one matrix, used by one thread at a time. */
  @FunctionalInterface
  interface Prepared {
    /**
     * Improves x in place until its error is about {@code tolerance} times its size. The right-hand
     * side must not be changed.
     *
     * @throws SolverException if it cannot
     */
    void solve(double[] rightHandSide, double[] x, double tolerance);
  }
}
