package org.dualcell.engine.physics;

import org.dualcell.InputException;
import org.dualcell.engine.linalg.Range;

/** Derivatives of users' functions, by central differences. */
public final class Differences {

  /**
   * A nearly constant function varies by this share of its size, so that steps stay above rounding.
   */
  private static final double LEAST_SPREAD = 1e-2;

  /** The step, as a share of the scale: about the cube root of the rounding unit. */
  public static final double STEP = 6e-6;

  private Differences() {}

  /** How much a function's first {@code count} values vary; never 0, even if they are all equal. */
  public static double scale(double[] values, int count) {
    Range range = Range.of(values, count);
    double scale = Math.max(range.most() - range.least(), LEAST_SPREAD * Math.abs(range.most()));
    return scale > 0 ? scale : 1;
  }

  /**
   * The derivative of a vector function at 0. It is one-sided where the function refuses one side,
   * as a square root does at 0, and it is 0 if the function refuses both.
   */
  public static void derivative(Curve curve, double step, double[] result, double[] scratch) {
    double width = evaluate(curve, step, result) - evaluate(curve, -step, scratch);
    for (int k = 0; k < result.length; k++) {
      result[k] = width == 0 ? 0 : (result[k] - scratch[k]) / width;
    }
  }

  private static double evaluate(Curve curve, double shift, double[] values) {
    try {
      curve.at(shift, values);
      return shift;
    } catch (InputException outOfRange) {
      curve.at(0, values);
      return 0;
    }
  }

  /** A vector function of one number. */
  @FunctionalInterface
  public interface Curve {
    /** Fills in the values, or throws {@link InputException} if there are none. */
    void at(double shift, double[] values);
  }
}
