package org.dualcell.adapters.delaunay;

import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;

/** The sizes and shapes that are asked of a refinement, by cell of the given mesh. */
final class Demand {
  /** Into how many pieces each cell is to be cut; 1 asks for no change. */
  final double[] pieces;

  /** The least angle, in degrees. Refinement may not end if it is above 33. */
  final double minAngle;

  /** The cells that must reach that angle. The others must only not fall far below their own. */
  final IntPredicate strict;

  final Limits limits;

  /** Bounds on each edge's length, on each area by given cell, and on the number of cells. */
  record Limits(double length, IntToDoubleFunction area, double cells) {
    static final Limits NONE =
        new Limits(
            Double.POSITIVE_INFINITY, cell -> Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
  }

  Demand(double[] pieces, double minAngle, IntPredicate strict, Limits limits) {
    this.limits = limits;
    this.pieces = pieces;
    this.minAngle = minAngle;
    this.strict = strict;
  }
}
