package org.dualcell.engine.fem;

import java.util.Arrays;
import org.dualcell.engine.linalg.Vectors;

/** The polynomial of a degree that is orthogonal on [-1, 1] for (1 - x)^alpha (1 + x)^beta. */
public record JacobiPolynomial(int degree, int alpha, int beta) {
  /** Newton's method needs about six steps from Chebyshev's points. */
  private static final int NEWTON_STEPS = 40;

  /** Its value. */
  public double at(double x) {
    double before = 1;
    double value = degree == 0 ? 1 : (alpha - beta + (alpha + beta + 2) * x) / 2;
    for (int n = 2; n <= degree; n++) {
      double c = 2 * n + alpha + beta;
      double next =
          ((c - 1) * (c * (c - 2) * x + alpha * alpha - beta * beta) * value
                  - 2 * (n + alpha - 1) * (n + beta - 1) * c * before)
              / (2 * n * (n + alpha + beta) * (c - 2));
      before = value;
      value = next;
    }
    return value;
  }

  private double slope(double x) {
    return (degree + alpha + beta + 1)
        * new JacobiPolynomial(degree - 1, alpha + 1, beta + 1).at(x)
        / 2;
  }

  /** The roots, by Newton's method with those already found divided out. */
  public double[] roots() {
    double[] roots = new double[degree];
    for (int k = 0; k < degree; k++) {
      double x = -Math.cos(Math.PI * (k + 0.5) / degree);
      x = k == 0 ? x : (x + roots[k - 1]) / 2;
      double change = 1;
      for (int step = 0; step < NEWTON_STEPS && Math.abs(change) > 1e-15; step++) {
        double poles = 0;
        for (int found = 0; found < k; found++) {
          poles += 1 / (x - roots[found]);
        }
        change = at(x) / (slope(x) - poles * at(x));
        x -= change;
      }
      roots[k] = x;
    }
    return roots;
  }

  /** Gauss's weights for the roots; they add up to 1. */
  double[] weights(double[] roots) {
    double[] weights = new double[degree];
    Arrays.setAll(weights, k -> 1 / ((1 - roots[k] * roots[k]) * Math.pow(slope(roots[k]), 2)));
    double sum = Vectors.sum(weights);
    Arrays.setAll(weights, k -> weights[k] / sum);
    return weights;
  }
}
