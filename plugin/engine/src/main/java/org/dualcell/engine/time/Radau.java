package org.dualcell.engine.time;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dualcell.engine.fem.JacobiPolynomial;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.linalg.Dense;

/**
 * Discontinuous Galerkin in time on the unit interval, with Radau's quadrature. That is the
 * Runge-Kutta method Radau IIA: a function is given by its values at the nodes, of which the last
 * is 1.
 */
final class Radau {
  /** Beyond so many nodes the iteration on a slab slows more than its order gains. */
  static final int MOST_STAGES = 6;

  /** One node and no derivative: a steady state. */
  static final Radau STEADY = new Radau(0);

  private static final List<Radau> ALL =
      IntStream.rangeClosed(1, MOST_STAGES).mapToObj(Radau::new).toList();

  final int stages;
  final double[] nodes;
  final double[] weights;

  /** The rate at each node, from the changes at all nodes since the slab's start. */
  final double[][] derivative;

  /**
   * Crout's lower factor of that, with which stages can be solved for in turn: exactly for the
   * stiffest modes, and off by a nilpotent matrix for the slowest.
   */
  final double[][] triangular;

  /** By degree and node, Legendre's orthonormal polynomials. */
  final double[][] legendre;

  /** The nodes after 0. */
  private final double[] continued;

  private Radau(int count) {
    stages = Math.max(1, count);
    nodes =
        DoubleStream.concat(
                Arrays.stream(new JacobiPolynomial(stages - 1, 1, 0).roots())
                    .map(root -> (1 + root) / 2)
                    .sorted(),
                DoubleStream.of(1))
            .toArray();
    continued = DoubleStream.concat(DoubleStream.of(0), Arrays.stream(nodes)).toArray();
    weights = new double[stages];
    Rule gauss = Rule.of(1, 2 * stages);
    for (int point = 0; point < gauss.size(); point++) {
      Dense.subtract(weights, -gauss.weights()[point], lagrange(nodes, gauss.points()[4 * point]));
    }
    derivative = new double[stages][stages];
    legendre = new double[stages][stages];
    for (int i = 0; i < stages; i++) {
      for (int j = 0; j < stages; j++) {
        derivative[i][j] = count == 0 ? 0 : slope(j + 1, i + 1);
        legendre[j][i] = Math.sqrt(2 * j + 1) * new JacobiPolynomial(j, 0, 0).at(2 * nodes[i] - 1);
      }
    }
    triangular = new double[stages][stages];
    double[][] rest = Arrays.stream(derivative).map(double[]::clone).toArray(double[][]::new);
    for (int j = 0; j < stages; j++) {
      triangular[j][j] = rest[j][j];
      for (int i = j + 1; i < stages; i++) {
        triangular[i][j] = rest[i][j];
        Dense.subtract(rest[i], rest[i][j] / rest[j][j], rest[j]);
      }
    }
  }

  /** The geometric mean of the sizes of the derivative's eigenvalues. */
  double typicalRate() {
    return Math.pow(
        IntStream.range(0, stages).mapToDouble(k -> triangular[k][k]).reduce(1, (a, b) -> a * b),
        1.0 / stages);
  }

  /** That of a degree. */
  static Radau of(int degree) {
    return ALL.get(degree);
  }

  boolean steady() {
    return derivative[0][0] == 0;
  }

  /** That of one continued node's polynomial at another. */
  private double slope(int own, int at) {
    double sum = 0;
    double product = 1 / (continued[own] - continued[at]);
    for (int k = 0; k < continued.length; k++) {
      sum += k == own ? 0 : 1 / (continued[own] - continued[k]);
      product *=
          k == own || k == at
              ? 1
              : (continued[at] - continued[k]) / (continued[own] - continued[k]);
    }
    return own == at ? sum : product;
  }

  private static double[] lagrange(double[] points, double at) {
    double[] shares = new double[points.length];
    for (int own = 0; own < points.length; own++) {
      shares[own] = 1;
      for (int k = 0; k < points.length; k++) {
        shares[own] *= k == own ? 1 : (at - points[k]) / (points[own] - points[k]);
      }
    }
    return shares;
  }

  /** The share of each node's value in the value at a point. */
  double[] shares(double at) {
    return lagrange(nodes, at);
  }

  /**
   * The same for the polynomial that also passes through the value before the slab, which comes
   * first. It gains an order.
   */
  double[] continuedShares(double at) {
    return lagrange(continued, at);
  }

  /** The sum of some vectors, each times a factor. */
  static double[] combine(double[] factors, List<double[]> vectors) {
    double[] sum = new double[vectors.get(0).length];
    for (int k = 0; k < factors.length; k++) {
      if (factors[k] != 0) {
        Dense.subtract(sum, -factors[k], vectors.get(k));
      }
    }
    return sum;
  }
}
