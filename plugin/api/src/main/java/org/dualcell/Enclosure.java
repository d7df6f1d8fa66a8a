package org.dualcell;

/**
 * What a function can do on a simplex, on which all its arguments vary linearly. It lets the solver
 * find features that lie between its samples. Bounds may be too wide, but must tighten as the
 * simplex shrinks.
 *
 * @param low no value is less; negative infinity if the function may have a pole or no value there
 * @param high no value is greater; positive infinity likewise
 * @param rough how far jumps and narrow peaks may take the function from what a few samples show; 0
 *     if it has none there
 * @param smooth false if it may jump, peak or have a kink there
 */
public record Enclosure(double low, double high, double rough, boolean smooth) {
  /**
   * Where the values of its {@linkplain Input inputs} begin in the corners that a function is
   * given.
   */
  public static final int FIRST_INPUT = 7;

  /** For a function that a few samples describe well on the simplex. */
  public static Enclosure smooth(double low, double high) {
    return new Enclosure(low, high, 0, true);
  }

  /** For a function that may do anything between its bounds. */
  public static Enclosure rough(double low, double high) {
    return new Enclosure(low, high, high - low, low == high);
  }
}
