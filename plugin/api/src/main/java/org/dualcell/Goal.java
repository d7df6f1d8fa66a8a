package org.dualcell;

import java.util.Arrays;
import java.util.List;

/**
 * The number that is wanted, j(u): a smooth function of integrals, point values and fluxes.
 *
 * <p>The factories give the usual goals. Implement this interface for any other, such as a norm, a
 * difference of two temperatures or a ratio of two fluxes. No derivative is needed. It is also
 * called the output functional, or quantity of interest.
 */
public interface Goal {
  /** What must be measured on the solution; the same list at every call. */
  List<Quantity> quantities();

  /** The goal's value, given that of each of {@link #quantities()}. Must be pure. */
  double combine(double[] values);

  /**
   * A goal at some times, or over a window, of a study with a {@link Setting#TIME}. Any other goal
   * is taken at the end.
   */
  static Goal when(Goal goal, Timing timing) {
    return new TimedGoal(goal, timing);
  }

  /** The integral over the domain; {@link Quantity.Integral} can narrow it to a part. */
  static Quantity.Integral integral(Integrand integrand) {
    return new Quantity.Integral(integrand, null, false, false);
  }

  /** The mean over the domain; {@link Quantity.Integral} can narrow it to a part. */
  static Quantity.Integral mean(Integrand integrand) {
    return new Quantity.Integral(integrand, null, false, true);
  }

  /** The solution at a point. */
  static Quantity point(double... at) {
    return derivative(Quantity.Point.VALUE, at);
  }

  /** The derivative along an axis (0 for x) at a point; where cells meet, the mean of theirs. */
  static Quantity derivative(int axis, double... at) {
    return new Quantity.Point(Arrays.stream(at).boxed().toList(), axis);
  }

  /** The integral of A grad u . n over a boundary part, with n outward. */
  static Quantity flux(String part) {
    return new Quantity.Flux(part);
  }

  /**
   * What an interface supplies to both its sides; {@link Quantity.Crossing} can narrow it to one.
   */
  static Quantity.Crossing crossing(String part) {
    return new Quantity.Crossing(part, null, List.of());
  }

  /** The greatest value of u; {@link Quantity.Extremum} can narrow it to a part. */
  static Quantity.Extremum max() {
    return new Quantity.Extremum(true, null, false);
  }

  /** The least value of u. */
  static Quantity.Extremum min() {
    return new Quantity.Extremum(false, null, false);
  }
}
