package org.dualcell.engine.geometry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A quadrature rule on a cell, or on a simplex within it.
 *
 * @param points four barycentric coordinates per point, in the cell
 * @param weights each point's share of the measure
 */
public record Rule(double[] points, double[] weights) {
  private static final double ROOT = Math.sqrt(15);

  /** By dimension, exact for degree 2. */
  private static final List<Rule> LOW =
      List.of(
          corners(1, 0.5 - Math.sqrt(3) / 6, 0.5),
          corners(2, 1.0 / 6, 1.0 / 3),
          corners(3, (5 - Math.sqrt(5)) / 20, 0.25));

  /** By dimension, exact for degree 5: Gauss's rule, Radon's, and the 14-point rule. */
  private static final List<Rule> HIGH =
      List.of(
          join(List.of(corners(1, 0.5 - ROOT / 10, 5.0 / 18), single(4.0 / 9, 0.5, 0.5))),
          join(
              List.of(
                  corners(2, (6 - ROOT) / 21, (155 - ROOT) / 1200),
                  corners(2, (6 + ROOT) / 21, (155 + ROOT) / 1200),
                  single(0.225, 1.0 / 3, 1.0 / 3, 1.0 / 3))),
          join(
              List.of(
                  corners(3, 0.3108859192633006, 0.11268792571801585),
                  corners(3, 0.09273525031089122, 0.07349304311636196),
                  edges(0.04550370412564965, 0.042546020777081466))));

  /** The rule of degree 2 on the first {@code dimension + 1} corners. */
  public static Rule low(int dimension) {
    return LOW.get(dimension - 1);
  }

  /** The rule of degree 5 on the first {@code dimension + 1} corners. */
  public static Rule high(int dimension) {
    return HIGH.get(dimension - 1);
  }

  /** The points whose barycentric coordinates are multiples of 1 / degree, without weights. */
  public static Rule lattice(int dimension, int degree) {
    List<Rule> points = new ArrayList<>();
    for (int i = 0; i <= degree; i++) {
      for (int j = 0; j <= (dimension < 2 ? 0 : degree - i); j++) {
        for (int k = 0; k <= (dimension < 3 ? 0 : degree - i - j); k++) {
          points.add(
              single(
                  0,
                  (double) (degree - i - j - k) / degree,
                  (double) i / degree,
                  (double) j / degree,
                  (double) k / degree));
        }
      }
    }
    return join(points);
  }

  /** One point. */
  public static Rule single(double weight, double... lambda) {
    return new Rule(Arrays.copyOf(lambda, 4), new double[] {weight});
  }

  /** The points of all the rules. */
  public static Rule join(List<Rule> rules) {
    int count = 0;
    for (Rule rule : rules) {
      count += rule.size();
    }
    Rule joined = new Rule(new double[4 * count], new double[count]);
    int next = 0;
    for (Rule rule : rules) {
      System.arraycopy(rule.points, 0, joined.points, 4 * next, rule.points.length);
      System.arraycopy(rule.weights, 0, joined.weights, next, rule.size());
      next += rule.size();
    }
    return joined;
  }

  private static Rule corners(int dimension, double others, double weight) {
    List<Rule> orbit = new ArrayList<>();
    for (int corner = 0; corner <= dimension; corner++) {
      double[] lambda = new double[dimension + 1];
      Arrays.fill(lambda, others);
      lambda[corner] = 1 - dimension * others;
      orbit.add(single(weight, lambda));
    }
    return join(orbit);
  }

  private static Rule edges(double others, double weight) {
    List<Rule> orbit = new ArrayList<>();
    for (int edge = 0; edge < 6; edge++) {
      double[] lambda = {others, others, others, others};
      lambda[Simplex.from(edge)] = 0.5 - others;
      lambda[Simplex.to(edge)] = 0.5 - others;
      orbit.add(single(weight, lambda));
    }
    return join(orbit);
  }

  /** The barycentric coordinates of a cell's corners, but for one; -1 leaves out none. */
  public static double[] cornersWithout(int dimension, int omitted) {
    double[] corners = new double[4 * (omitted < 0 ? dimension + 1 : dimension)];
    for (int corner = 0, next = 0; corner <= dimension; corner++) {
      if (corner != omitted) {
        corners[4 * next++ + corner] = 1;
      }
    }
    return corners;
  }

  /** The number of points. */
  public int size() {
    return weights.length;
  }

  /** This rule on the simplex with the given barycentric corners, its weights times a share. */
  public Rule on(double[] corners, double share) {
    Rule mapped = new Rule(new double[points.length], new double[weights.length]);
    for (int point = 0; point < weights.length; point++) {
      mapped.weights[point] = share * weights[point];
      for (int corner = 0; corner < corners.length / 4; corner++) {
        for (int k = 0; k < 4; k++) {
          mapped.points[4 * point + k] += points[4 * point + corner] * corners[4 * corner + k];
        }
      }
    }
    return mapped;
  }
}
