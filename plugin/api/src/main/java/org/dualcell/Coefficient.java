package org.dualcell;

/**
 * A function of position and of the solution. It must be pure: it is called from several threads,
 * in no fixed order. No derivative is needed. In 2D, z is 0.
 */
@FunctionalInterface
public interface Coefficient {
  /** The value at a point where the solution is u. */
  double at(double x, double y, double z, double u);

  /** False promises that u is ignored, which spares the nonlinear iteration. */
  default boolean dependsOnSolution() {
    return true;
  }

  /** False promises that x, y and z are ignored. */
  default boolean dependsOnPosition() {
    return true;
  }
}
