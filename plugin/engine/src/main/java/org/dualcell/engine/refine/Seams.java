package org.dualcell.engine.refine;

import java.util.function.IntUnaryOperator;
import org.dualcell.Refinement;

/**
 * Where the data of a mesh may change, beside what its tags say.
 *
 * @param zones a number for each cell; the sides between different ones must be kept
 * @param origins for each facet, the one of the first mesh that holds it, and whose condition it
 *     has
 */
public record Seams(IntUnaryOperator zones, IntUnaryOperator origins) {
  /** Those of a refinement's mesh. */
  public Seams after(Refinement refinement) {
    return new Seams(
        cell -> zones.applyAsInt(refinement.cellParent(cell)),
        facet -> origins.applyAsInt(refinement.facetParent(facet)));
  }
}
