package org.dualcell.engine.estimate;

import org.dualcell.TargetValue;

/**
 * How good the improved solution and the duals of a level are to be.
 *
 * @param target the number whose error counts
 * @param degree of their polynomials
 * @param accuracy the least tolerance of a goal, as a share of the sizes of its terms; the solvers
 *     keep up with it if the target is the corrected value. It is 0 while unknown.
 */
public record Enrichment(TargetValue target, int degree, double accuracy) {
  /** The loosest tolerance of a solver, and the tightest that it is sure to reach. */
  private static final double LOOSEST = 1e-6;

  private static final double TIGHTEST = 1e-11;

  /** The margin for a preconditioner that understates the error. */
  private static final double MARGIN = 0.01;

  boolean corrected() {
    return target == TargetValue.CORRECTED;
  }

  /**
   * The relative tolerance of the solvers. The corrected value's error is the product of theirs,
   * but the dual of a point value is never accurate at its point.
   */
  double solverTolerance(boolean pointwise) {
    double wanted =
        accuracy == 0
            ? Math.pow(MARGIN, degree + 1)
            : Math.min(pointwise ? accuracy : 1, MARGIN * Math.sqrt(accuracy));
    return corrected()
        ? Math.max(TIGHTEST, Math.min(degree > 2 ? 10 * LOOSEST : LOOSEST, wanted))
        : LOOSEST;
  }
}
