package org.dualcell;

/** A linear or nonlinear iteration did not converge. The message says which, and why. */
public final class SolverException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** A failure with this explanation. */
  public SolverException(String message) {
    super(message);
  }
}
