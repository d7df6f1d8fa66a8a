package org.dualcell.engine.problem;

import java.util.DoubleSummaryStatistics;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.dualcell.InputException;
import org.dualcell.Mesh;
import org.dualcell.Setting;
import org.dualcell.Study;
import org.dualcell.engine.fem.Places;

/** The axis of a solid of revolution, in its 2D section. */
public final class Axis {
  /** A vertex lies on the axis within this share of the section's width. */
  public static final double ROUNDING = 1e-9;

  private Axis() {}

  /**
   * The coordinate that measures the distance from a study's axis; -1 if it has none.
   *
   * @throws InputException if the mesh is no section on one side of it
   */
  public static int radial(Study study) {
    Mesh mesh = study.mesh();
    if (study.get(Setting.AXIS).isEmpty()) {
      return -1;
    }
    int radial = 1 - study.get(Setting.AXIS).getAsInt();
    if (mesh.dimension() != 2 || radial < 0 || radial > 1) {
      throw new InputException(
          Setting.AXIS.toString(), "only a 2D mesh can be revolved, about x or y; remove the axis");
    }
    DoubleSummaryStatistics range = range(mesh, radial);
    if (Math.min(-range.getMin(), range.getMax()) > ROUNDING * (range.getMax() - range.getMin())) {
      throw new InputException(
          Setting.AXIS.toString(),
          "the section crosses the axis: "
              + (radial == 0 ? "x" : "y")
              + " runs from "
              + Places.brief(range.getMin())
              + " to "
              + Places.brief(range.getMax())
              + ". Mesh only the half on one side, or choose the other axis");
    }
    return radial;
  }

  private static DoubleSummaryStatistics range(Mesh mesh, int radial) {
    return IntStream.range(0, mesh.vertexCount())
        .mapToDouble(vertex -> mesh.coordinate(vertex, radial))
        .summaryStatistics();
  }

  /** The boundary facets that lie on the axis. */
  static int[] facets(Mesh mesh, int radial) {
    if (radial < 0) {
      return new int[0];
    }
    DoubleSummaryStatistics range = range(mesh, radial);
    IntPredicate on =
        vertex ->
            Math.abs(mesh.coordinate(vertex, radial))
                <= ROUNDING * (range.getMax() - range.getMin());
    return IntStream.range(0, mesh.boundaryFacetCount())
        .filter(facet -> on.test(mesh.facetVertex(facet, 0)) && on.test(mesh.facetVertex(facet, 1)))
        .toArray();
  }
}
