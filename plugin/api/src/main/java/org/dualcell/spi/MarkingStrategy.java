package org.dualcell.spi;

import org.dualcell.InputException;
import org.dualcell.Marks;

/** Chooses the cells to refine. */
@FunctionalInterface
public interface MarkingStrategy extends Service {
  /**
   * Marks cells of the request's mesh: the same ones for the same request, and at least one unless
   * every absolute indicator is 0. A bad option is refused with an {@link InputException}.
   */
  Marks mark(MarkingRequest request);
}
