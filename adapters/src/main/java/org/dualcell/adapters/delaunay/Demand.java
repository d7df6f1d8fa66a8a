package org.dualcell.adapters.delaunay;

import java.util.function.IntPredicate;

/** The sizes and shapes that are asked of a refinement, by cell of the given mesh. */
final class Demand {
  /** Into how many pieces each cell is to be cut; 1 asks for no change. */
  final double[] pieces;

  /** The least angle, in degrees. Refinement may not end if it is above 33. */
  final double minAngle;

  /** The cells that must reach that angle. The others must only not fall far below their own. */
  final IntPredicate strict;

  Demand(double[] pieces, double minAngle, IntPredicate strict) {
    this.pieces = pieces;
    this.minAngle = minAngle;
    this.strict = strict;
  }
}
