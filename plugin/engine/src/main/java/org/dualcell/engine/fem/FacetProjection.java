package org.dualcell.engine.fem;

import java.util.Arrays;

/**
 * Finds the point of a facet, curved or not, that is nearest to another; each thread has its own.
 */
public final class FacetProjection {
  /** Each step gains the factor distance times curvature, and both sides lie on one surface. */
  private static final int MOST_STEPS = 12;

  private static final double SETTLED = 1e-13;

  /** The barycentric coordinates, in the facet's cell, of the point that was last found or set. */
  public final double[] lambda = new double[4];

  private final Grid grid;
  private final Element element;

  private int opposite;

  /** For the facets of a grid with these maps. */
  public FacetProjection(Grid grid, CellMaps maps) {
    this.grid = grid;
    element = new Element(grid, grid.linear(), maps);
  }

  /** Moves to a facet. */
  public void load(int facet) {
    element.load(grid.facetCell(facet));
    opposite = grid.mesh.facetCorner(facet);
  }

  boolean curved() {
    return element.curved();
  }

  /** The image of the point whose coordinates begin at {@code start}. */
  public double[] position(double[] coordinates, int start, Isometry motion) {
    element.moveTo(coordinates, start);
    return motion.apply(new double[] {element.x, element.y, element.z});
  }

  /** Sets {@link #lambda}, which may lie beyond the facet's rim, and returns the distance. */
  public double project(double[] target) {
    Arrays.setAll(lambda, k -> k == opposite || k >= grid.corners ? 0 : 1.0 / grid.dimension);
    double height = 0;
    double change = 1;
    for (int step = 0; step < (element.curved() ? MOST_STEPS : 1) && change > SETTLED; step++) {
      element.moveTo(lambda, 0);
      double[] normal = element.normal(opposite);
      double[] gap = {target[0] - element.x, target[1] - element.y, target[2] - element.z};
      height = Simplex.dot(gap, 0, normal, 0);
      change = 0;
      for (int corner = 0; corner < grid.corners; corner++) {
        double move =
            corner == opposite
                ? 0
                : Simplex.dot(element.slopes, corner, gap, 0)
                    - height * Simplex.dot(element.slopes, corner, normal, 0);
        lambda[corner] += move;
        change += Math.abs(move);
      }
    }
    return Math.abs(height);
  }
}
