package org.dualcell;

/** How the estimate's weights are found. */
public enum Estimator {
  /** Stabilised quadratic elements: the default, and the one to trust. */
  QUADRATIC,
  /** The paper's: a linear Galerkin dual and patchwise quadratic recovery. */
  RECOVERY,
  /** As {@link #RECOVERY}, with the transposed finite volume Jacobian as the dual. */
  RECOVERY_FV
}
