package org.dualcell.engine.fem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * A quadrature rule on a cell, or on a simplex within it.
 *
 * @param points four barycentric coordinates per point, in the cell
 * @param weights each point's share of the measure
 * @param shared whether one instance serves all runs, so that tables for it may be kept
 */
public record Rule(double[] points, double[] weights, boolean shared) {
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

  private static final int HIGHEST = 2 * Basis.HIGHEST + 3;

  /**
   * The shared rules by degree, and then by two bits for each of their corners after a leading 1.
   */
  private static final AtomicReferenceArray<@Nullable Rule> SHARED =
      new AtomicReferenceArray<>((HIGHEST + 1) << 9);

  /** A rule of one use. */
  public Rule(double[] points, double[] weights) {
    this(points, weights, false);
  }

  /** The rule of degree 2 on the first {@code dimension + 1} corners. */
  public static Rule low(int dimension) {
    return of(dimension, 2);
  }

  /** The rule of degree 5 on the first {@code dimension + 1} corners. */
  public static Rule high(int dimension) {
    return of(dimension, 5);
  }

  /** A rule of at least this degree on the first {@code dimension + 1} corners. */
  public static Rule of(int dimension, int degree) {
    return onCoded(degree, dimension, 0b11_10_01_00 & ((4 << (2 * dimension)) - 1));
  }

  /** The same on the simplex with these corners, in this order. */
  public static Rule onCorners(int degree, int... corners) {
    int code = 0;
    for (int k = 0; k < corners.length; k++) {
      code |= corners[k] << (2 * k);
    }
    return onCoded(degree, corners.length - 1, code);
  }

  private static Rule onCoded(int degree, int dimension, int code) {
    int exact = degree <= 2 ? 2 : Math.max(5, degree | 1);
    int slot = exact << 9 | 4 << (2 * dimension) | code;
    Rule rule = SHARED.get(slot);
    if (rule == null) {
      double[] corners = new double[4 * (dimension + 1)];
      for (int k = 0; k <= dimension; k++) {
        corners[4 * k + (code >> (2 * k) & 3)] = 1;
      }
      Rule made =
          (exact > 5 || dimension == 0
                  ? collapsed(dimension, (exact + 1) / 2)
                  : (exact == 2 ? LOW : HIGH).get(dimension - 1))
              .on(corners, 1);
      SHARED.compareAndSet(slot, null, new Rule(made.points, made.weights, true));
      return onCoded(degree, dimension, code);
    }
    return rule;
  }

  /**
   * Stroud's product of Gauss rules with so many points each, on a cube collapsed to the simplex.
   */
  private static Rule collapsed(int dimension, int count) {
    if (dimension == 0) {
      return single(1, 1);
    }
    Rule base = collapsed(dimension - 1, count);
    JacobiPolynomial polynomial = new JacobiPolynomial(count, dimension - 1, 0);
    double[] roots = polynomial.roots();
    double[] shares = polynomial.weights(roots);
    List<Rule> layers = new ArrayList<>();
    for (int layer = 0; layer < count; layer++) {
      double[] corners = new double[4 * dimension];
      for (int k = 0; k < dimension; k++) {
        corners[4 * k + k] = (1 - roots[layer]) / 2;
        corners[4 * k + dimension] = (1 + roots[layer]) / 2;
      }
      layers.add(base.on(corners, shares[layer]));
    }
    return join(layers);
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

  /**
   * The barycentric coordinates of a cell's centroid, or of that of its facet opposite a corner.
   */
  public static double[] centroid(int dimension, int opposite) {
    double[] lambda = new double[4];
    for (int corner = 0; corner <= dimension; corner++) {
      lambda[corner] = corner == opposite ? 0 : 1.0 / (opposite < 0 ? dimension + 1 : dimension);
    }
    return lambda;
  }

  /** The barycentric coordinates of a corner. */
  public static double[] corner(int corner) {
    double[] lambda = new double[4];
    lambda[corner] = 1;
    return lambda;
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
