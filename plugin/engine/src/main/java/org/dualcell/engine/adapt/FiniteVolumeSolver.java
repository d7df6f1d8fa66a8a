package org.dualcell.engine.adapt;

import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;
import org.dualcell.CurvedPart;
import org.dualcell.Mesh;
import org.dualcell.Run;
import org.dualcell.ShapeMode;
import org.dualcell.Study;
import org.dualcell.engine.shape.TrueShape;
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
    return AdaptiveRun.of(study, Optional.empty());
  }

  @Override
  public List<CurvedPart> curvedParts(Mesh mesh) {
    return new TrueShape(mesh, mesh.scale(), ShapeMode.AUTO, List.of()).parts(mesh);
  }
}
