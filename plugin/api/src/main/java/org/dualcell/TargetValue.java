package org.dualcell;

/** Which number of a goal its tolerance is for. Marking, refinement and stopping all follow it. */
public enum TargetValue {
  /** {@link Estimate#value()}, the finite volume scheme's. */
  VALUE,
  /**
   * {@link Estimate#corrected()}, with an improved solution and duals of a degree that suits the
   * tolerance. It needs far fewer cells, and reaches far more digits.
   */
  CORRECTED
}
