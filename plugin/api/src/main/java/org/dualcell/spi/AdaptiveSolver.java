package org.dualcell.spi;

import java.util.List;
import org.dualcell.CurvedPart;
import org.dualcell.InputException;
import org.dualcell.Mesh;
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

  /** The curves and surfaces that this solver finds in a mesh with default settings. */
  default List<CurvedPart> curvedParts(Mesh mesh) {
    return List.of();
  }
}
