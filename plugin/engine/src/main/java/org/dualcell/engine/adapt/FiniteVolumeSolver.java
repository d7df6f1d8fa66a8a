package org.dualcell.engine.adapt;

import java.util.ServiceLoader;
import org.dualcell.Run;
import org.dualcell.Study;
import org.dualcell.spi.AdaptiveSolver;

/** Angermann's node-centred finite volumes with dual-weighted residual estimates. */
public final class FiniteVolumeSolver implements AdaptiveSolver {
  /** The constructor that {@link ServiceLoader} calls. */
  public FiniteVolumeSolver() {}

  @Override
  public String id() {
    return "finite-volume";
  }

  @Override
  public Run start(Study study) {
    return new AdaptiveRun(study);
  }
}
