package org.dualcell.engine.fem;

import java.util.List;
import java.util.Optional;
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

  /**
   * The point of the straight cells that the maps take to one of the domain, if they can tell it
   * without a search. Newton's method would not find it in a thin cell.
   *
   * @param subject the setting that gave the point
   */
  default Optional<double[]> straighten(List<Double> at, String subject) {
    return Optional.empty();
  }
}
