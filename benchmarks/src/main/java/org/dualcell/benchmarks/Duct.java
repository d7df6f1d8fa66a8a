package org.dualcell.benchmarks;

import java.util.OptionalInt;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import org.dualcell.Coefficient;
import org.dualcell.Condition;
import org.dualcell.Equation;
import org.dualcell.Goal;
import org.dualcell.Integrand;
import org.dualcell.Problem;

/**
 * A random law of the gradient in a round duct, or between the faces of a cube. The flux there is
 * known, so each law is given by the gradient that a flux needs, or solved for that.
 */
final class Duct {
  /**
   * Simpson's rule takes so many steps in the fourth root of the distance, which smooths any power.
   */
  private static final int STEPS = 20_000;

  private Duct() {}

  static Device of(long seed) {
    SplittableRandom random = new SplittableRandom(seed).split();
    double scale = Math.pow(10, random.nextDouble(-4, 4));
    double power = Math.pow(4, random.nextDouble(-1, 1));
    double load = Math.pow(10, random.nextDouble(-1, 2));
    return switch ((int) (seed % 5)) {
      case 0 -> of("power law " + power, random, scale, load, slope -> Math.pow(slope, power - 1));
      case 1 -> of("Forchheimer", random, scale, load, slope -> 2 / (1 + Math.sqrt(1 + 4 * slope)));
      case 2 ->
          of(
              "Carreau",
              random,
              scale,
              load,
              slope -> 0.01 + Math.pow(1 + slope * slope, (power - 1) / 2));
      case 3 ->
          of("B-H curve", random, scale, load, slope -> 1 + 0.01 * Math.exp(2 * slope * slope));
      default ->
          of(
              "minimal surface",
              random,
              scale,
              random.nextDouble(0.1, 0.95),
              slope -> 1 / Math.hypot(1, slope));
    };
  }

  /** The flux through the wall is the load. */
  private static Device of(
      String name, SplittableRandom random, double scale, double load, DoubleUnaryOperator law) {
    boolean round = random.nextInt(4) > 0;
    Problem problem =
        Problem.of(
            Equation.create()
                .diffusion(Coefficient.ofSlope(slope -> scale * law.applyAsDouble(slope)))
                .source(scale * load * (round ? 2 : 1)));
    double sum = 0;
    for (int k = 1; k <= STEPS; k++) {
      double root = (double) k / STEPS;
      double r = Math.pow(root, 4);
      sum +=
          (k == STEPS ? 1 : 2 + 2 * (k % 2))
              * 4
              * Math.pow(root, 3)
              * (round ? Math.PI * r * r : r)
              * slope(law, load * r);
    }
    return new Device(
        name,
        round ? "cases/laws/disc" : "cases/cube",
        OptionalInt.empty(),
        round
            ? problem
            : problem
                .boundary("wall", (x, y, z) -> x > 1 - 1e-9, Condition.value(0))
                .boundary(Problem.DEFAULT, Condition.flux(0)),
        Goal.integral(Integrand.solution()),
        sum / (3 * STEPS));
  }

  /** By bisection of its logarithm. */
  private static double slope(DoubleUnaryOperator law, double flux) {
    double low = 1e-30;
    double high = 1e30;
    while (high > low * (1 + 1e-14)) {
      double middle = Math.sqrt(low * high);
      if (middle * law.applyAsDouble(middle) < flux) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
