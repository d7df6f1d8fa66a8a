package org.dualcell.engine.refine;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.dualcell.Field;
import org.dualcell.Mesh;
import org.dualcell.Refinement;
import org.dualcell.engine.shape.Edge;
import org.dualcell.engine.shape.Jumps;
import org.dualcell.engine.shape.Point;

/**
 * Puts a vertex wherever a formula jumps or has a kink along a line. Unlike a curve, that is done
 * once.
 */
public final class LineFitter {

  /** A formula that jumps more often than this is left to the quadrature. */
  private static final int MOST_CELLS = 20_000;

  private LineFitter() {}

  /** A line with a vertex at each change of sign of some functions. */
  public static MeshCut fit(MeshCut line, List<Field> switches) {
    Mesh mesh = line.mesh();
    Map<Edge, Double> cuts = new HashMap<>();
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      Edge edge = Edge.of(mesh.vertex(cell, 0), mesh.vertex(cell, 1));
      Point from = Point.of(mesh, edge.low());
      Point to = Point.of(mesh, edge.high());
      switches.stream()
          .mapToDouble(level -> Jumps.crossing(level, from, to))
          .filter(Double::isFinite)
          .findFirst()
          .ifPresent(share -> cuts.put(edge, share));
    }
    if (cuts.isEmpty() || mesh.cellCount() > MOST_CELLS) {
      return line;
    }
    Refinement finer = Bisection.cut(mesh, cuts);
    return fit(
        new MeshCut(
            finer.mesh(),
            IntStream.range(0, finer.mesh().cellCount())
                .map(cell -> line.cellOrigins()[finer.cellParent(cell)])
                .toArray(),
            false),
        switches);
  }
}
