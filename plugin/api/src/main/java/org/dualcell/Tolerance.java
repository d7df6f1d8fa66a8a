package org.dualcell;

/**
 * How wrong a goal may be: the greater of the two bounds counts.
 *
 * @param absolute a bound in the goal's units
 * @param relative a bound as a share of the goal's size
 */
public record Tolerance(double absolute, double relative) {
  /** No tolerance: the goal is estimated, but asks for no refinement. */
  public static final Tolerance NONE = new Tolerance(0, 0);

  /** Refuses a bound that is negative or not finite. */
  public Tolerance {
    if (!(absolute >= 0 && relative >= 0 && Double.isFinite(absolute + relative))) {
      throw new InputException("adapt.tolerance", "a tolerance must be a positive, finite number");
    }
  }

  /** A bound in the goal's units. */
  public static Tolerance absolute(double bound) {
    return new Tolerance(bound, 0);
  }

  /** A bound as a share of the goal's size. */
  public static Tolerance relative(double bound) {
    return new Tolerance(0, bound);
  }

  /** The error allowed in a goal of this value. */
  public double at(double value) {
    return Math.max(absolute, relative * Math.abs(value));
  }
}
