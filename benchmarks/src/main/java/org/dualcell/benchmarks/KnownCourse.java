package org.dualcell.benchmarks;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.apache.commons.math3.analysis.solvers.BrentSolver;

/**
 * A quantity that is known at all times from 0 to 1, of which a random goal is asked.
 *
 * @param marks rising times between which it is smooth; the first and the last are the window
 */
record KnownCourse(String name, DoubleUnaryOperator quantity, List<Double> marks) {
  /** Panels between two marks; a front takes a hundredth of the time or more. */
  private static final int PANELS = 300;

  /** The case, for tables that lack only the goal's timing, and a period of some length. */
  Pitfall asked(String tables, double length, SplittableRandom random) {
    double[] times =
        DoubleStream.concat(
                IntStream.range(0, PANELS * (marks.size() - 1))
                    .mapToDouble(
                        k -> {
                          double from = marks.get(k / PANELS);
                          return from + (marks.get(k / PANELS + 1) - from) * (k % PANELS) / PANELS;
                        }),
                DoubleStream.of(1))
            .toArray();
    double[] values = Arrays.stream(times).map(quantity).toArray();
    int top = 0;
    for (int k = 0; k < values.length; k++) {
      top = Math.abs(values[k]) > Math.abs(values[top]) ? k : top;
    }
    double greatest = Math.abs(values[top]);
    // A quantity that is next to nothing would need an absolute tolerance.
    int[] sizeable =
        IntStream.range(1, times.length).filter(k -> Math.abs(values[k]) > greatest / 10).toArray();
    int chosen = sizeable.length == 0 ? top : sizeable[random.nextInt(sizeable.length)];
    String window = tables + "goal.window = [" + times[0] * length + ", " + length + "]\n";
    double level = values[0] + random.nextDouble(0.1, 0.9) * (values[chosen] - values[0]);
    int kind = random.nextInt(5);
    if (kind == 0 && Math.abs(level - values[0]) > greatest / 50) {
      int after =
          IntStream.range(1, times.length)
              .filter(k -> (values[k] - level) * (values[0] - level) <= 0)
              .findFirst()
              .orElseThrow();
      return posed(
          "reaches",
          window + "goal.reaches = " + level,
          length
              * new BrentSolver(1e-15, 1e-15, 0)
                  .solve(
                      500, s -> quantity.applyAsDouble(s) - level, times[after - 1], times[after]));
    }
    return switch (kind) {
      case 1 ->
          posed("mean", window + "goal.over-time = \"mean\"", integral(times) / (1 - times[0]));
      case 2 ->
          posed(
              "extreme",
              window + "goal.over-time = \"" + (values[top] > 0 ? "max" : "min") + "\"",
              extreme(times[Math.max(0, top - 1)], times[Math.min(times.length - 1, top + 1)]));
      case 3 ->
          posed(
              "series",
              tables
                  + "goal.time = {from = "
                  + (times[0] + times[chosen]) / 2 * length
                  + ", to = "
                  + times[chosen] * length
                  + ", steps = "
                  + random.nextInt(2, 40)
                  + "}",
              values[chosen]);
      default -> posed("instant", tables + "goal.time = " + times[chosen] * length, values[chosen]);
    };
  }

  private Pitfall posed(String kind, String tables, double exact) {
    return new Pitfall(name + " goal=" + kind, "", tables + "\n", exact, !name.endsWith("rough"));
  }

  private double integral(double[] times) {
    GaussIntegratorFactory rules = new GaussIntegratorFactory();
    return IntStream.range(1, times.length)
        .filter(k -> times[k] > times[k - 1])
        .mapToDouble(
            k -> rules.legendre(6, times[k - 1], times[k]).integrate(quantity::applyAsDouble))
        .sum();
  }

  /** The value of greatest size, by trisection. */
  private double extreme(double from, double to) {
    double third = (to - from) / 3;
    return third < 1e-15
        ? quantity.applyAsDouble(from)
        : Math.abs(quantity.applyAsDouble(from + third))
                < Math.abs(quantity.applyAsDouble(to - third))
            ? extreme(from + third, to)
            : extreme(from, to - third);
  }
}
