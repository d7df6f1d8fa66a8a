package org.dualcell.spi;

import org.dualcell.Refinement;

/** Refines a mesh where it is marked. */
@FunctionalInterface
public interface Refiner extends Service {
  /**
   * A conforming mesh of the same domain, regions and boundary parts, in which the marked cells are
   * replaced by smaller ones. Cells too small for the precision of their coordinates stay as they
   * are.
   */
  Refinement refine(RefinementRequest request);

  /** Whether it refines meshes of this dimension; by default, all but lines. */
  default boolean supports(int dimension) {
    return dimension > 1;
  }
}
