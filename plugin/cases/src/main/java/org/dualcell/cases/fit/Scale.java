package org.dualcell.cases.fit;

import java.util.function.DoubleUnaryOperator;

/**
 * What counts as a large change of a parameter: its distance from an origin, but no less than some
 * amount.
 */
record Scale(double origin, double least) {

  /** A unit is fair if its effect is within this factor of the observations' size. */
  private static final double FAIR = 30;

  /** An attempt changes the unit by at most this factor, and there are at most so many. */
  private static final double LEAP = 1e4;

  private static final int ATTEMPTS = 8;

  /** As for most parameters, whose own size is the measure. */
  static Scale of(FitParameter parameter, double start) {
    return new Scale(0, parameter.logarithmic() ? 0 : Math.abs(start));
  }

  /** The large change at a value. */
  double unit(FitParameter parameter, double value) {
    double size = Math.max(least, Math.abs(value - origin));
    double unit =
        Math.min(parameter.to() - parameter.from(), size > 0 ? size : Double.POSITIVE_INFINITY);
    return Double.isFinite(unit) ? unit : 1;
  }

  /**
   * This scale, or one found by trial where the start is no measure: if it is 0, far too small to
   * be felt, or a date or a coordinate on a map.
   *
   * @param effect for a unit, its effect to first order as a share of the observations' size
   */
  Scale tried(FitParameter parameter, double start, DoubleUnaryOperator effect) {
    double unit = unit(parameter, start);
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      double share = effect.applyAsDouble(unit);
      boolean given = attempt == 0 && start != 0;
      if (share <= FAIR && share >= (given ? Linearisation.NOISE : 1 / FAIR)) {
        return given ? this : new Scale(start, unit);
      }
      double next = unit / Math.max(1 / LEAP, Math.min(LEAP, share));
      if (unit >= parameter.to() - parameter.from() && next > unit) {
        break;
      }
      unit = Math.min(parameter.to() - parameter.from(), next);
    }
    return this;
  }
}
