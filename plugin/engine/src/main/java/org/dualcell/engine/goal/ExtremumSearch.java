package org.dualcell.engine.goal;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.dualcell.engine.fem.Rule;

/** Finds where a function is highest in one cell, or on one of its facets. */
final class ExtremumSearch {
  /** The search ends with steps this small; the value is then off by their square. */
  private static final double FINEST_STEP = 1e-7;

  /** The same on a facet, whose given values may peak far more narrowly than a polynomial. */
  private static final double FINEST_ON_FACET = 1e-13;

  /**
   * An isolated peak takes about 30 rounds; on a ridge, further ones change nothing that counts.
   */
  private static final int MOST_ROUNDS = 60;

  private final ToDoubleFunction<double[]> height;

  /** The best point so far, and the function there. */
  double[] lambda = new double[4];

  double top = Double.NEGATIVE_INFINITY;

  /** Moves along the edges' directions from the best of some points, in ever shorter steps. */
  ExtremumSearch(
      ToDoubleFunction<double[]> height, int corners, int opposite, Rule starts, double step) {
    this.height = height;
    for (int point = 0; point < starts.size(); point++) {
      if (opposite < 0 || starts.points()[4 * point + opposite] == 0) {
        accept(Arrays.copyOfRange(starts.points(), 4 * point, 4 * point + 4));
      }
    }
    double[] earlier = lambda;
    for (int round = 0;
        round < MOST_ROUNDS && step > (opposite < 0 ? FINEST_STEP : FINEST_ON_FACET);
        round++) {
      double before = top;
      double[] start = lambda;
      for (int move = 0; move < corners * corners; move++) {
        tryMove(move / corners, move % corners, opposite, step);
      }
      step *= top > before ? 1 : 0.25;
      // The last two rounds show the direction of a ridge, along which single moves zigzag.
      for (boolean rising = true; rising; ) {
        rising = accept(beyond(earlier, lambda));
      }
      earlier = start;
    }
  }

  private void tryMove(int from, int to, int opposite, double step) {
    if (from != to && to != opposite && lambda[from] > 0) {
      double[] trial = lambda.clone();
      trial[to] += Math.min(step, lambda[from]);
      trial[from] -= Math.min(step, lambda[from]);
      accept(trial);
    }
  }

  /** Moves to a point if that is higher by more than rounding. */
  private boolean accept(double[] trial) {
    double value = height.applyAsDouble(trial);
    boolean higher = value - 4 * Math.ulp(value) > top;
    if (higher) {
      top = value;
      lambda = trial;
    }
    return higher;
  }

  /** The point twice as far from one as another is, or where that way leaves the cell. */
  private static double[] beyond(double[] from, double[] to) {
    double share =
        IntStream.range(0, 4)
            .filter(k -> to[k] < from[k])
            .mapToDouble(k -> to[k] / (from[k] - to[k]))
            .reduce(1, Math::min);
    return IntStream.range(0, 4)
        .mapToDouble(k -> Math.max(0, to[k] + share * (to[k] - from[k])))
        .toArray();
  }
}
