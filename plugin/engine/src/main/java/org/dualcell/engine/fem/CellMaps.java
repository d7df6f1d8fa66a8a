package org.dualcell.engine.fem;

import org.jspecify.annotations.Nullable;

/** The maps of a grid's cells onto the true shape. */
@FunctionalInterface
public interface CellMaps {
  /** Leaves every cell straight. */
  CellMaps NONE = cell -> null;

  /** A cell's map; null if it is straight. */
  @Nullable CellMap of(int cell);

  /** Whether a side of a cell has been bent onto a jump of the diffusion. */
  default boolean alongJump(int cell) {
    return false;
  }
}
