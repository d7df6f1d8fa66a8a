package org.dualcell.engine.problem;

import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.shape.CurvedCells;

/**
 * The mesh of one level, with where its pieces lie in the first mesh.
 *
 * @param maps those of its cells onto the true shape, which the scheme does not use
 * @param facetOrigins for each facet, the facet of the first mesh that holds it
 * @param zones by the mesh's cell numbers, as {@link Inputs} defines them; empty if there are none
 */
public record LevelMesh(Grid grid, CurvedCells maps, int[] facetOrigins, int[] zones) {
  /** A first mesh. */
  public static LevelMesh first(Grid grid, CurvedCells maps, int[] zones) {
    return new LevelMesh(grid, maps, IntStream.range(0, grid.mesh.facetCount()).toArray(), zones);
  }

  /** The zone of a cell, by the mesh's number. */
  public int zone(int cell) {
    return zones.length == 0 ? 0 : zones[cell];
  }

  /** The facets, interior ones too, that lie in some of the first mesh. */
  int[] facetsIn(IntPredicate origins) {
    return IntStream.range(0, facetOrigins.length)
        .filter(facet -> origins.test(facetOrigins[facet]))
        .toArray();
  }

  /** The area or volume of some of the grid's cells, on the true shape. */
  public double measureOfCells(IntPredicate chosen) {
    Element element = new Element(grid, grid.linear(), maps);
    return IntStream.range(0, grid.cellCount)
        .filter(chosen)
        .mapToDouble(cell -> measure(element, cell, -1))
        .sum();
  }

  /** The length or area of a facet, likewise. */
  public double measureOfFacet(int facet) {
    return measure(
        new Element(grid, grid.linear(), maps),
        grid.facetCell(facet),
        grid.mesh.facetCorner(facet));
  }

  private double measure(Element element, int cell, int opposite) {
    element.load(cell);
    // The maps are of degree 4, so this rule is exact for a cell's determinant, even if it is
    // revolved.
    Rule rule =
        Rule.onCorners(
            element.curved() ? 11 : 2,
            IntStream.range(0, grid.corners).filter(corner -> corner != opposite).toArray());
    double stretch = 0;
    for (int point = 0; point < rule.size(); point++) {
      element.moveTo(rule, point);
      stretch +=
          rule.weights()[point] * (opposite < 0 ? element.stretch : element.facetStretch(opposite));
    }
    return stretch
        * (opposite < 0 ? element.simplex.measure : element.simplex.facetMeasure(opposite));
  }
}
