package org.dualcell.engine.bound;

import java.util.List;
import org.dualcell.engine.dwr.Lagrangian;

/**
 * Bounds what Newton's method has left of u+, if it has not settled, by what its last step changed.
 */
final class IterationBound implements ErrorBound {
  @Override
  public List<Contribution> of(Lagrangian quantity) {
    return List.of(Contribution.of(UncertaintyPart.ITERATION, quantity.unsettled()));
  }
}
