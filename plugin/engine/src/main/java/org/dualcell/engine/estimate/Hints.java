package org.dualcell.engine.estimate;

import java.util.List;
import java.util.function.UnaryOperator;

/**
 * What one level's estimate passes on to the next.
 *
 * @param duals each quantity's quadratic dual, as a start that may be overwritten; or none
 * @param thoroughInCells whether the cells may still hide narrow features of the data
 * @param thoroughOnFacets the same for the facets
 */
public record Hints(List<double[]> duals, boolean thoroughInCells, boolean thoroughOnFacets) {
  /** For the first level. */
  public static final Hints NONE = new Hints(List.of(), true, true);

  /** These hints with the duals carried to another grid. */
  public Hints map(UnaryOperator<double[]> transfer) {
    return new Hints(duals.stream().map(transfer).toList(), thoroughInCells, thoroughOnFacets);
  }
}
