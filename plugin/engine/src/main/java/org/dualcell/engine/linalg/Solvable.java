package org.dualcell.engine.linalg;

/** A linear system in which some unknowns are given. */
public interface Solvable {
  /** Improves x, to a tolerance relative to its size. Its given entries stay. */
  void solve(double[] rightHandSide, double[] x, double tolerance);

  /** Whether a solver must be expected to reach only a few digits. */
  boolean illConditioned();

  /** The uniform sink that kept a mean in the last solve; 0 if there is no single one. */
  default double multiplier() {
    return 0;
  }
}
