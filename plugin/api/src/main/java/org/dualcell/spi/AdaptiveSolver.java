package org.dualcell.spi;

import org.dualcell.InputException;
import org.dualcell.Run;
import org.dualcell.Study;

/** The entry point: solves, estimates and adapts. Runs share nothing, so many can go on at once. */
@FunctionalInterface
public interface AdaptiveSolver extends Service {
  /**
   * Checks a study and starts a run of it.
   *
   * @throws InputException if problem, goals, settings and mesh do not fit together
   */
  Run start(Study study);
}
