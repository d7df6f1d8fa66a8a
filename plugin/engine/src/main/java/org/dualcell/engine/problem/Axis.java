package org.dualcell.engine.problem;

import java.util.DoubleSummaryStatistics;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.dualcell.InputException;
import org.dualcell.Mesh;
import org.dualcell.Radial;
import org.dualcell.Setting;
import org.dualcell.Study;
import org.dualcell.engine.fem.Places;
import org.dualcell.engine.fem.Revolution;

/**
 * The axis of a solid of revolution, in its 2D section; or that of a cylinder, or the centre of a
 * sphere, on a line.
 */
public final class Axis {
  /** A vertex lies on the axis within this share of the section's width. */
  public static final double ROUNDING = 1e-9;

  private Axis() {}

  /**
   * How a study's mesh sweeps out its body.
   *
   * @throws InputException if it is no section on one side of the axis
   */
  public static Revolution revolution(Study study) {
    Mesh mesh = study.mesh();
    if (study.get(Setting.RADIAL) != Radial.PLANE && study.get(Setting.AXIS).isEmpty()) {
      if (mesh.dimension() != 1 || range(mesh, 0).getMin() < 0) {
        throw new InputException(
            Setting.RADIAL.toString(),
            mesh.dimension() == 1
                ? "a radius cannot be negative; let x begin at 0 or beyond"
                : "only the x of a line can be a radius; for a section in 2D, give geometry.axis");
      }
      return new Revolution(0, study.get(Setting.RADIAL) == Radial.SPHERE);
    }
    if (study.get(Setting.AXIS).isEmpty()) {
      return Revolution.NONE;
    }
    int radial = 1 - study.get(Setting.AXIS).getAsInt();
    if (mesh.dimension() != 2
        || radial < 0
        || radial > 1
        || study.get(Setting.RADIAL) != Radial.PLANE) {
      throw new InputException(
          Setting.AXIS.toString(),
          "only a 2D mesh can be revolved, about x or y; remove the axis"
              + (mesh.dimension() == 1
                  ? ", and give geometry.radial"
                  : mesh.dimension() == 2 ? " or geometry.radial" : ""));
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
    return new Revolution(radial, false);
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
        .filter(
            facet ->
                on.test(mesh.facetVertex(facet, 0))
                    && on.test(mesh.facetVertex(facet, mesh.dimension() - 1)))
        .toArray();
  }
}
