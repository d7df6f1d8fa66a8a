package org.dualcell.engine.bound;

import java.util.List;
import org.dualcell.engine.dwr.Lagrangian;

/** Bounds one cause of error in the corrected values of a level. {@link ErrorBounds} lists all. */
@FunctionalInterface
public interface ErrorBound {
  /** What it adds for a quantity; nothing if the cause is absent. */
  List<Contribution> of(Lagrangian quantity);
}
