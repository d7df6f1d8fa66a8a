package org.dualcell.engine.linalg;

import java.util.ArrayList;
import java.util.List;
import org.dualcell.SolverException;
import org.dualcell.spi.LinearSolver;
import org.dualcell.spi.LinearSystem;

/**
 * A solver for matrices that serve many loads, as those of time steps do. It applies complete
 * factors once, without iterating; whoever calls it checks the residual.
 *
 * @param effort the most multiplications for each entry that the factors may take
 * @param otherwise takes the matrices that need more
 */
public record Factorising(double effort, LinearSolver otherwise) implements LinearSolver {
  @Override
  public Prepared prepare(LinearSystem system) {
    if (effort == 0) {
      return later(system);
    }
    try {
      SparseLu factors = SparseLu.of(system, effort);
      return (rightHandSide, x, tolerance) -> factors.apply(rightHandSide, x);
    } catch (SolverException refusal) {
      return later(system);
    }
  }

  /**
   * Factors may be made on any thread, but another solver is called only on the one that solves.
   */
  private Prepared later(LinearSystem system) {
    List<Prepared> made = new ArrayList<>(1);
    return (rightHandSide, x, tolerance) -> {
      if (made.isEmpty()) {
        made.add(otherwise.prepare(system));
      }
      made.get(0).solve(rightHandSide, x, tolerance);
    };
  }
}
