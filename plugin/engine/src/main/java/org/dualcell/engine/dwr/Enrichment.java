package org.dualcell.engine.dwr;

import org.dualcell.TargetValue;
import org.dualcell.engine.law.Environment;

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

  /**
   * A relaxation that no finite volume value shows, and which leaves a law that is infinite at 0 a
   * contrast that solvers can take.
   */
  private static final double MOST_RELAXED = 1e-8;

  /**
   * How far laws that degenerate are {@linkplain Environment#relaxation relaxed}. Less than is
   * needed would only make their matrices worse.
   */
  public double relaxation() {
    return accuracy == 0 ? MOST_RELAXED : Math.min(MOST_RELAXED, MARGIN * accuracy);
  }

  /** This degree with solvers as tight as they can be, for values that are to be differenced. */
  public Enrichment tightest() {
    return new Enrichment(TargetValue.CORRECTED, degree, TIGHTEST * TIGHTEST);
  }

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
        ? Math.max(
            TIGHTEST, Math.min(degree > 2 ? (pointwise ? 10 : 100) * LOOSEST : LOOSEST, wanted))
        : LOOSEST;
  }
}
