package org.dualcell.engine.goal;

import org.dualcell.engine.fem.BarycentricPoint;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.fem.Simplex;

/**
 * An integral over a facet of a cell, or the value at a point of it.
 *
 * @param opposite the corner opposite the facet; -1 for a point
 * @param facet its number, if this is the cell that the mesh gives it; else -1
 * @param factor of the rule's weights, on the straight cell
 */
record Patch(int cell, int opposite, int facet, Rule rule, double factor, Density density) {
  /** An integral over a facet, from its own cell. */
  static Patch over(Grid grid, int facet, Rule rule, double share, Density density) {
    return new Patch(
        grid.facetCell(facet),
        grid.mesh.facetCorner(facet),
        facet,
        rule,
        share * grid.mesh.facetMeasure(facet),
        density);
  }

  /** A multiple of the value at a point. */
  static Patch at(BarycentricPoint point, double factor, Density density) {
    return new Patch(point.cell(), -1, -1, Rule.single(1, point.lambda()), factor, density);
  }

  /** What multiplies its density on a facet. */
  double share(Simplex simplex) {
    return factor / simplex.facetMeasure(opposite);
  }

  /** This with a multiple of its density. */
  Patch times(double scale) {
    return new Patch(cell, opposite, facet, rule, scale * factor, density);
  }
}
