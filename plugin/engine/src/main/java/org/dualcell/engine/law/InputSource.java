package org.dualcell.engine.law;

import java.util.Arrays;

/**
 * Where a function gets one of its inputs: from a slot of the state, or else from a linear function
 * of the position.
 *
 * @param slot that of a {@link PointState}, or else negative
 * @param constant the value at the origin
 * @param slope empty for a constant
 */
public record InputSource(int slot, double constant, double[] origin, double[] slope) {
  private static final int TIME = -2;
  private static final double[] NONE = new double[0];

  /** From a slot. */
  public static InputSource ofSlot(int slot) {
    return new InputSource(slot, 0, NONE, NONE);
  }

  /** The time, which is a number to all that read it. */
  public static InputSource ofTime(double time) {
    return new InputSource(TIME, time, NONE, NONE);
  }

  boolean timed() {
    return slot == TIME;
  }

  /** A number. */
  public static InputSource of(double constant) {
    return new InputSource(-1, constant, NONE, NONE);
  }

  double at(PointState state, boolean relaxed) {
    if (slot >= 0) {
      return state.read(slot, relaxed);
    }
    return slope.length == 0
        ? constant
        : constant
            + slope[0] * (state.x - origin[0])
            + slope[1] * (state.y - origin[1])
            + slope[2] * (state.z - origin[2]);
  }

  /** Whether it changes within a cell, whatever the solution. */
  boolean varies() {
    return slot >= PointState.NORMAL || slope.length > 0;
  }

  boolean sameAs(InputSource other) {
    return slot == other.slot && constant == other.constant && Arrays.equals(slope, other.slope);
  }
}
