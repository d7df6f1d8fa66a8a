package org.dualcell.engine.scheme;

import java.util.Arrays;

/**
 * Bends a Newton step so that each vertex, on its own, changes its balance as the Jacobian
 * predicts.
 *
 * <p>For a diffusion that depends on u this is a step in Kirchhoff's variable, and for a steep
 * source it stops where the source turns. The scalar equations of all vertices are solved side by
 * side.
 */
final class JacobiCorrection {
  /** A vertex has arrived if it misses the predicted change by less than this share. */
  private static final double NEAR = 0.02;

  /** Enough halvings to find a source's window within the range. */
  private static final int MOST_ROUNDS = 40;

  /** A step is lengthened at most so many times, by this factor. */
  private static final int MOST_GROWTHS = 3;

  private static final double GROWTH = 4;

  private JacobiCorrection() {}

  /**
   * The corrected function.
   *
   * @param diagonal that of the Jacobian
   */
  static double[] apply(
      Scheme scheme, AdmissibleRange range, double[] u, double[] change, double[] diagonal) {
    double[] trial = new double[u.length];
    boolean[] active = new boolean[u.length];
    double[] near = u.clone();
    double[] far = new double[u.length];
    Arrays.fill(far, Double.NaN);
    for (int vertex = 0; vertex < u.length; vertex++) {
      trial[vertex] = range.limit(u[vertex], u[vertex] + change[vertex]);
      active[vertex] = diagonal[vertex] > 0 && trial[vertex] != u[vertex];
    }
    for (int round = 0, left = 1; left > 0 && round < MOST_ROUNDS; round++) {
      double[] losses = scheme.lossOfEach(u, trial, active);
      left = 0;
      for (int vertex = 0; vertex < u.length; vertex++) {
        if (!active[vertex]) {
          continue;
        }
        double share = losses[vertex] / (diagonal[vertex] * change[vertex]);
        if (share < 1) {
          near[vertex] = trial[vertex];
        } else {
          far[vertex] = trial[vertex];
        }
        boolean bracketed = !Double.isNaN(far[vertex]);
        double next =
            bracketed
                ? (near[vertex] + far[vertex]) / 2
                : range.limit(
                    u[vertex],
                    u[vertex] + (trial[vertex] - u[vertex]) * Math.min(GROWTH, 1 / share));
        active[vertex] =
            !(Math.abs(share - 1) < NEAR)
                && next != trial[vertex]
                && (bracketed || (share > 0 && round < MOST_GROWTHS));
        trial[vertex] = active[vertex] ? next : trial[vertex];
        left += active[vertex] ? 1 : 0;
      }
    }
    return trial;
  }
}
