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

  /**
   * Whether it follows the {@linkplain org.dualcell.Marks#metric metric} of marks that have one.
   * The default marking asks for directions only if so.
   */
  default boolean stretches() {
    return false;
  }

  /** Whether it refines meshes of this dimension; by default, all but lines. */
  default boolean supports(int dimension) {
    return dimension > 1;
  }
}
