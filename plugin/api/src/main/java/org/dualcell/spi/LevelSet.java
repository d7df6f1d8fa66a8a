package org.dualcell.spi;

import java.util.Arrays;
import org.dualcell.Field;

/** The shape on which a function is 0. */
record LevelSet(Field level, double size) implements Projection {
  /** Enough for a double root, as of a squared distance, where each step only halves the rest. */
  private static final int MOST_STEPS = 60;

  /** The step of the differences, as a share of the size. Its error only slows the iteration. */
  private static final double DIFFERENCE = 1e-4;

  /** A step below this share of the size is rounding. */
  private static final double SETTLED = 1e-14;

  /** An iteration that ends with steps above this share of the size has found no shape. */
  private static final double LOST = 1e-6;

  @Override
  public double[] project(double[] point) {
    double[] at = Arrays.copyOf(point, 3);
    double rounding = Math.ulp(Math.abs(at[0]) + Math.abs(at[1]) + Math.abs(at[2]));
    double width = Math.max(DIFFERENCE * size, 1e3 * rounding);
    double length = Double.POSITIVE_INFINITY;
    for (int step = 0; step < MOST_STEPS && length > SETTLED * size + rounding; step++) {
      length = newtonStep(at, point.length, width);
    }
    if (!(length <= LOST * size + 100 * rounding)) {
      Arrays.fill(at, Double.NaN);
    }
    return Arrays.copyOf(at, point.length);
  }

  /** Moves the point, and returns how far. */
  private double newtonStep(double[] at, int dimension, double width) {
    double value = level.at(at[0], at[1], at[2]);
    if (value == 0) {
      return 0;
    }
    double[] gradient = new double[dimension];
    double squared = 0;
    for (int axis = 0; axis < dimension; axis++) {
      gradient[axis] = slope(at, axis, width, value);
      squared += gradient[axis] * gradient[axis];
    }
    for (int axis = 0; axis < dimension; axis++) {
      at[axis] -= value * gradient[axis] / squared;
    }
    return Math.abs(value) / Math.sqrt(squared);
  }

  /** A central difference; one-sided at the edge of the function's domain. */
  private double slope(double[] at, int axis, double width, double value) {
    double[] beside = at.clone();
    beside[axis] = at[axis] + width;
    double above = level.at(beside[0], beside[1], beside[2]);
    beside[axis] = at[axis] - width;
    double below = level.at(beside[0], beside[1], beside[2]);
    return Double.isFinite(above - below)
        ? (above - below) / (2 * width)
        : (Double.isFinite(above) ? above - value : value - below) / width;
  }
}
