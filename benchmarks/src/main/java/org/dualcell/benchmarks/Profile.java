package org.dualcell.benchmarks;

import java.util.function.DoubleUnaryOperator;

/**
 * A function on [0, 1] with its first two derivatives.
 *
 * @param name its kind
 * @param value the function
 * @param slope its derivative
 * @param curvature its second derivative
 */
record Profile(
    String name,
    DoubleUnaryOperator value,
    DoubleUnaryOperator slope,
    DoubleUnaryOperator curvature) {
  /** The factor for an axis that the problem lacks. */
  static final Profile ONE = new Profile("", t -> 1, t -> 0, t -> 0);

  static Profile wave(double number, double phase) {
    return new Profile(
        "wave",
        t -> Math.sin(number * t + phase),
        t -> number * Math.cos(number * t + phase),
        t -> -number * number * Math.sin(number * t + phase));
  }

  static Profile peak(double centre, double width) {
    double rate = 1 / (width * width);
    DoubleUnaryOperator bell = t -> Math.exp(-rate * (t - centre) * (t - centre));
    return new Profile(
        "peak",
        bell,
        t -> -2 * rate * (t - centre) * bell.applyAsDouble(t),
        t -> (4 * rate * (t - centre) * (t - centre) - 2) * rate * bell.applyAsDouble(t));
  }

  static Profile front(double centre, double width) {
    DoubleUnaryOperator step = t -> 1 - 2 / (1 + Math.exp(2 * (t - centre) / width));
    DoubleUnaryOperator slope = t -> (1 - Math.pow(step.applyAsDouble(t), 2)) / width;
    return new Profile(
        "front", step, slope, t -> -2 * step.applyAsDouble(t) * slope.applyAsDouble(t) / width);
  }

  /** Rises from 0, and falls back to it in a layer at 1. */
  static Profile layer(double width) {
    DoubleUnaryOperator rise = t -> Math.exp((Math.min(t, 1) - 1) / width);
    return new Profile(
        "layer",
        t -> t - rise.applyAsDouble(t),
        t -> 1 - rise.applyAsDouble(t) / width,
        t -> -rise.applyAsDouble(t) / width / width);
  }
}
