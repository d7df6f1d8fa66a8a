package org.dualcell.engine.goal;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.dualcell.DerivedGoal;
import org.dualcell.InputException;
import org.dualcell.Study;
import org.dualcell.engine.law.PointState;

/**
 * How a function of some uncertain numbers changes within their bars.
 *
 * @param slopes by number, the function's secant
 * @param steepest by number, the greatest size of a secant from the middle of its bar
 * @param joint by how much more the function may change if several are off at once
 * @param finite whether it has a value throughout
 */
public record Propagation(double[] slopes, double[] steepest, double joint, boolean finite) {

  /** Each side of a bar is sampled so often. */
  private static final int SAMPLES = 4;

  /** Halving the steepest gap between those so often runs into any pole that it has. */
  private static final int HALVINGS = 30;

  /** The corners of the bars' box are all tried for up to so many numbers. */
  private static final int MOST_CORNERED = 10;

  /** For numbers that lie within some radii of a centre. */
  public static Propagation of(
      ToDoubleFunction<double[]> function, double[] centre, double[] radii) {
    double middle = function.applyAsDouble(centre.clone());
    double[] slopes = new double[centre.length];
    double[] steepest = new double[centre.length];
    boolean finite = Double.isFinite(middle);
    double apart = 0;
    for (int k = 0; k < centre.length; k++) {
      double step = Math.max(radii[k], PointState.STEP * Math.abs(centre[k]));
      slopes[k] = slope(function, centre, k, step);
      for (double value : step > 0 ? along(function, centre, k, step) : new double[0]) {
        double secant = Math.abs(value - middle) / step;
        finite &= Double.isFinite(secant);
        steepest[k] = Math.max(steepest[k], Double.isFinite(secant) ? secant : 0);
      }
      apart += steepest[k] * radii[k];
    }
    double farthest = 0;
    int corners = centre.length == 1 ? 0 : centre.length > MOST_CORNERED ? 2 : 1 << centre.length;
    for (int corner = 0; corner < corners; corner++) {
      double[] moved = centre.clone();
      for (int k = 0; k < moved.length; k++) {
        boolean up =
            centre.length > MOST_CORNERED
                ? (slopes[k] > 0) == (corner == 0)
                : (corner >> k & 1) == 1;
        moved[k] += up ? radii[k] : -radii[k];
      }
      farthest = Math.max(farthest, Math.abs(function.applyAsDouble(moved) - middle));
    }
    double hidden = reach(function, centre, radii, middle) - Math.max(apart, farthest);
    if (!finite || !Double.isFinite(farthest) || hidden == Double.POSITIVE_INFINITY) {
      return new Propagation(slopes, steepest, 0, false);
    }
    // Any of the numbers may be the one to refine for.
    long uncertain = Arrays.stream(radii).filter(radius -> radius > 0).count();
    for (int k = 0; hidden > 0 && k < radii.length; k++) {
      steepest[k] += radii[k] > 0 ? hidden / radii[k] / uncertain : 0;
    }
    return new Propagation(slopes, steepest, Math.max(0, farthest - apart), true);
  }

  /** How far a jump, a peak or a kink within the bars may take it; 0 if none is known. */
  private static double reach(
      ToDoubleFunction<double[]> function, double[] centre, double[] radii, double middle) {
    double[] low = new double[centre.length];
    double[] high = new double[centre.length];
    Arrays.setAll(low, k -> centre[k] - radii[k]);
    Arrays.setAll(high, k -> centre[k] + radii[k]);
    return function instanceof DerivedGoal.Enclosing bounded
        ? bounded
            .enclose(low, high)
            .filter(range -> !range.smooth())
            .map(range -> Math.max(range.high() - middle, middle - range.low()))
            .orElse(0.0)
        : 0;
  }

  /**
   * The function's value for the scheme's numbers, which on a coarse mesh may lie outside its
   * domain.
   *
   * @throws InputException if it has none within the bars of the corrected ones either
   */
  public static double value(
      Study.Target target,
      ToDoubleFunction<double[]> function,
      double[] values,
      double[] corrected,
      double[] radii) {
    double value = function.applyAsDouble(values.clone());
    return Double.isFinite(value)
            || IntStream.range(0, values.length)
                .mapToObj(k -> along(function, corrected, k, radii[k]))
                .flatMapToDouble(Arrays::stream)
                .anyMatch(Double::isFinite)
        ? value
        : GoalValue.checked(target, function, corrected);
  }

  /** The function's values across one number's bar, and lastly where it changes fastest. */
  private static double[] along(
      ToDoubleFunction<double[]> function, double[] centre, int index, double radius) {
    DoubleUnaryOperator at =
        sample -> {
          double[] moved = centre.clone();
          moved[index] += radius * (sample / SAMPLES - 1);
          return function.applyAsDouble(moved);
        };
    double[] values = new double[2 * SAMPLES + 2];
    int gap = 0;
    for (int sample = 0; sample <= 2 * SAMPLES; sample++) {
      values[sample] = at.applyAsDouble(sample);
      if (sample > 0
          && Math.abs(values[sample] - values[sample - 1])
              > Math.abs(values[gap + 1] - values[gap])) {
        gap = sample - 1;
      }
    }
    double[] ends = {values[gap], values[gap + 1]};
    double start = gap;
    for (int halving = 1; halving <= HALVINGS; halving++) {
      double width = Math.scalb(1.0, -halving);
      double value = at.applyAsDouble(start + width);
      boolean later = Math.abs(ends[1] - value) > Math.abs(value - ends[0]);
      ends[later ? 0 : 1] = value;
      start += later ? width : 0;
    }
    values[values.length - 1] = ends[0];
    return values;
  }

  /**
   * What a number's errors count by. Where the function has no value, they still guide the marking.
   */
  public double weight(int index) {
    return finite ? steepest[index] : Math.max(1, steepest[index]);
  }

  /** A function's secant along one number, over a step or the part of it on which it is finite. */
  public static double slope(
      ToDoubleFunction<double[]> function, double[] values, int index, double step) {
    double[] above = values.clone();
    double[] below = values.clone();
    above[index] += step / 2;
    below[index] -= step / 2;
    double slope = (function.applyAsDouble(above) - function.applyAsDouble(below)) / step;
    return Double.isFinite(slope)
        ? slope
        : step > Math.ulp(values[index]) ? slope(function, values, index, step / 16) : 0;
  }
}
