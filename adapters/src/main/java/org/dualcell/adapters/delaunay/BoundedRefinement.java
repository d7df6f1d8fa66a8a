package org.dualcell.adapters.delaunay;

import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.dualcell.InputException;
import org.dualcell.Mesh;
import org.dualcell.spi.Tasks;

/** Quality refinement to bounds on lengths, areas and angles, as a mesher asks for it. */
public final class BoundedRefinement {
  private static final int MOST_CELLS = 20_000_000;

  /** The mean area, per squared bound on length, at which few edges exceed that bound. */
  private static final double AREA_PER_SQUARED_SIZE = 0.22;

  /** The same per bound on area. */
  private static final double AREA_PER_LIMIT = 0.65;

  /** Narrow features may cost so many times the cells that the sizes need, and the spare ones. */
  private static final int GROWTH = 20;

  private static final int SPARE_CELLS = 2_000_000;

  private BoundedRefinement() {}

  /**
   * A boundary-conforming Delaunay mesh with the vertices and tags of a 2D mesh.
   *
   * @param size the greatest length of an edge, or infinity
   * @param maxArea for each given cell, the greatest area of a cell in it, or infinity
   * @param minAngle the least angle outside sharp corners, in degrees
   * @throws InputException if that takes an absurd number of cells
   */
  public static Mesh refine(Mesh mesh, double size, IntToDoubleFunction maxArea, double minAngle) {
    double[] areas = IntStream.range(0, mesh.cellCount()).mapToDouble(maxArea).toArray();
    double[] pieces = new double[areas.length];
    double cells = 0;
    for (int cell = 0; cell < pieces.length; cell++) {
      double wanted = Math.min(AREA_PER_SQUARED_SIZE * size * size, AREA_PER_LIMIT * areas[cell]);
      pieces[cell] = Math.max(1, mesh.measure(cell) / wanted);
      cells += pieces[cell];
    }
    if (cells - pieces.length > MOST_CELLS) {
      throw new InputException(
          String.format(
              Locale.ROOT,
              "the size or area limit needs about %.1e cells, and the most is %,d; choose a larger"
                  + " one (the domain's area is %.3g)",
              cells,
              MOST_CELLS,
              mesh.measure()));
    }
    Demand.Limits limits =
        new Demand.Limits(
            size,
            cell -> areas[cell],
            SPARE_CELLS + Math.min(GROWTH * cells, MOST_CELLS + 2 * cells));
    return QualityRefinement.refine(
            mesh, new Demand(pieces, minAngle, cell -> true, limits), Tasks.SERIAL)
        .mesh();
  }
}
