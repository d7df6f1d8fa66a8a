package org.dualcell.engine.linalg;

/** A fixed linear approximation to a matrix's inverse. */
@FunctionalInterface
interface Preconditioner {
  /** Overwrites x with about the solution for the right-hand side b, which is another array. */
  void apply(double[] b, double[] x);
}
