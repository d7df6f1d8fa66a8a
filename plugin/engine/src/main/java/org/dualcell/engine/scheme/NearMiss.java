package org.dualcell.engine.scheme;

/** The cause of a nonlinear iteration's failure: how near it has come to a solution. */
public final class NearMiss extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final double share;

  /** Takes the least residual, as a share of that of a constant. */
  NearMiss(double share) {
    super("the residual has fallen to " + share + " of a constant's", null, false, false);
    this.share = share;
  }

  /** That share for a failure; 1 if it has another cause. */
  public static double of(Throwable failure) {
    Throwable cause = failure.getCause();
    return cause instanceof NearMiss miss ? miss.share : cause == null ? 1 : of(cause);
  }
}
