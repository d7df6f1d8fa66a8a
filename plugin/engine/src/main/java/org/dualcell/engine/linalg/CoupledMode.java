package org.dualcell.engine.linalg;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The function that the coupling of some fields amplifies most, by power iteration: each iterate is
 * the system's answer to what the last one drives.
 *
 * @param load that which it answers
 * @param growth over the fields, the factor of the last step
 */
public record CoupledMode(double[] function, double[] load, DoubleSummaryStatistics growth) {
  /**
   * The first step smooths the start, the second finds the mode, and the third makes it the load.
   */
  private static final int STEPS = 3;

  /** Only its shape counts. */
  private static final double TOLERANCE = 1e-3;

  /**
   * Solving in turn that shrinks every error by this factor shows that none is more than doubled.
   */
  private static final double WEAK = 0.5;

  /** Whether the coupling may be too strong for that. It costs far less than the mode. */
  public static boolean strong(BlockSystem system) {
    CoupledMode mode = iterate(system.operator, STEPS - 1, system::inTurn);
    return !(mode.growth().getMax() < WEAK);
  }

  /** That of a system. */
  public static CoupledMode of(BlockSystem system) {
    return iterate(
        system.operator,
        STEPS,
        load -> {
          double[] next = new double[load.length];
          system.solve(load, next, TOLERANCE);
          return next;
        });
  }

  /** It starts from a rough linear function, which has every mode. */
  private static CoupledMode iterate(
      BlockOperator operator, int steps, UnaryOperator<double[]> solver) {
    int size = operator.size();
    double[] units = operator.units();
    SplittableRandom random = new SplittableRandom(0);
    double[] start = new double[units.length * size];
    Arrays.setAll(
        start,
        k ->
            k % size < operator.diagonal().get(0).constraints.vertices()
                    && !operator.diagonal().get(k / size).fixed[k % size]
                ? units[k / size] * random.nextDouble()
                : 0);
    CoupledMode mode = new CoupledMode(start, start, new DoubleSummaryStatistics());
    for (int step = 0; step < steps; step++) {
      double[] last = mode.function;
      double[] load = operator.driven(last);
      double[] next = solver.apply(load);
      mode =
          new CoupledMode(
              next,
              load,
              IntStream.range(0, units.length)
                  .filter(field -> Vectors.largest(last, field * size, (field + 1) * size) > 0)
                  .mapToDouble(
                      field ->
                          Vectors.largest(next, field * size, (field + 1) * size)
                              / Vectors.largest(last, field * size, (field + 1) * size))
                  .summaryStatistics());
    }
    return mode;
  }
}
