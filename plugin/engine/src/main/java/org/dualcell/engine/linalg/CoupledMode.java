package org.dualcell.engine.linalg;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * The function that the coupling of some fields amplifies most, by power iteration: each iterate is
 * the system's answer to what the last one drives.
 *
 * @param load that which it answers
 * @param growth the factor of the last step, in the field that has grown least
 */
public record CoupledMode(double[] function, double[] load, double growth) {
  /**
   * The first step smooths the start, the second finds the mode, and the third makes it the load.
   */
  private static final int STEPS = 3;

  /** Only its shape counts. */
  private static final double TOLERANCE = 1e-3;

  /** It starts from a rough linear function, which has every mode. */
  public static CoupledMode of(BlockSystem system) {
    BlockOperator operator = system.operator;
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
    CoupledMode mode = new CoupledMode(start, start, 0);
    for (int step = 0; step < STEPS; step++) {
      double[] last = mode.function;
      double[] load = operator.driven(last);
      double[] next = new double[load.length];
      system.solve(load, next, TOLERANCE);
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
                  .min()
                  .orElse(0));
    }
    return mode;
  }
}
