package org.dualcell;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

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

  /**
   * A function of other goals, such as a resistance, with an error and a tolerance of its own. A
   * goal that the study has too is measured only once. Each may have its own time.
   */
  static Goal of(ToDoubleFunction<double[]> function, Goal... goals) {
    return new DerivedGoal(List.of(goals), function);
  }

  /**
   * A point value along a line, at equal steps.
   *
   * @param to a {@link #point} or a {@link #derivative}, at the line's end
   * @param places their number, with both ends
   */
  static Profile along(double[] from, Quantity to, int places) {
    List<Double> end = to.plain() instanceof Quantity.Point point ? point.at() : List.of();
    if (end.size() != from.length) {
      throw new InputException("give the line's two ends as points of the same dimension");
    }
    return new Profile(
        to,
        IntStream.range(0, places - 1)
            .mapToObj(
                step ->
                    IntStream.range(0, from.length)
                        .mapToObj(axis -> between(from[axis], end.get(axis), step / (places - 1.0)))
                        .toList())
            .toList());
  }

  /** Fifteen digits give the round numbers that were meant. */
  private static double between(double from, double to, double share) {
    double place = from + (to - from) * share;
    return share == 0 || from == to || !Double.isFinite(place)
        ? place
        : BigDecimal.valueOf(place).round(new MathContext(15)).doubleValue();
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
