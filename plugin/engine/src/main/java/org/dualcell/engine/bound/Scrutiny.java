package org.dualcell.engine.bound;

import org.dualcell.TargetValue;
import org.dualcell.engine.equilibration.Equilibration;

/**
 * How closely a level's errors are looked at.
 *
 * @param target the number that the tolerances are for
 * @param decisive whether the run may stop on this level. The others only guide the marking, and
 *     are spared the cost of equilibrated fluxes where those are not needed for that. So are all
 *     levels of several fields for the value, which gains nothing by them.
 */
public record Scrutiny(TargetValue target, boolean decisive) {
  /** The finite volume value's own error is so much larger that a wide bar does no harm. */
  public Equilibration.Effort effort() {
    return target == TargetValue.VALUE ? Equilibration.Effort.QUICK : Equilibration.Effort.SHARP;
  }
}
