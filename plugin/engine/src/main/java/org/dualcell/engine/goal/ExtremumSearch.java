package org.dualcell.engine.goal;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.Rule;

/** Finds where a polynomial is highest or lowest in one cell, or on one of its facets. */
final class ExtremumSearch {
  /** The search ends with steps this small; the value is then off by their square. */
  private static final double FINEST_STEP = 1e-7;

  /**
   * An isolated peak takes about 30 rounds; on a ridge, further ones change nothing that counts.
   */
  private static final int MOST_ROUNDS = 60;

  private final Element element;
  private final int sign;

  /** The best point so far, and the function there times the sign. */
  double[] lambda = new double[4];

  double top = Double.NEGATIVE_INFINITY;

  /** Moves along the edges' directions from the best point of a lattice, in ever shorter steps. */
  ExtremumSearch(Element element, int opposite, int sign) {
    this.element = element;
    this.sign = sign;
    int corners = element.simplex.corners;
    int parts = 2 * element.space.degree;
    Rule lattice = Rule.lattice(corners - 1, parts);
    for (int point = 0; point < lattice.size(); point++) {
      if (opposite < 0 || lattice.points()[4 * point + opposite] == 0) {
        accept(Arrays.copyOfRange(lattice.points(), 4 * point, 4 * point + 4));
      }
    }
    double step = 0.5 / parts;
    double[] earlier = lambda;
    for (int round = 0; round < MOST_ROUNDS && step > FINEST_STEP; round++) {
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
    element.moveTo(trial, 0);
    boolean higher = sign * element.value - 4 * Math.ulp(element.value) > top;
    if (higher) {
      top = sign * element.value;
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
