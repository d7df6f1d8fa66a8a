package org.dualcell.engine.fem;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Lagrange interpolation on a cell, from a lattice of nodes that is drawn a little inward. It
 * serves the whole cell and its sides.
 */
public final class Interpolation {
  private record Key(int dimension, int degree, double inset) {}

  private static final Map<Key, Interpolation> KNOWN = new ConcurrentHashMap<>();

  /** The nodes. */
  public final Rule nodes;

  private final int corners;
  private final int degree;
  private final double inset;
  private final double[] atNodes;

  /** Each node's four barycentric coordinates on the lattice, times the degree. */
  private final int[] steps;

  private final Map<Rule, double[]> tables = new ConcurrentHashMap<>();

  private Interpolation(Key key) {
    corners = key.dimension + 1;
    degree = key.degree;
    inset = key.inset;
    Rule lattice = Rule.lattice(key.dimension, degree);
    steps = new int[lattice.points().length];
    double[] points = new double[steps.length];
    for (int k = 0; k < steps.length; k++) {
      double lambda = lattice.points()[k];
      steps[k] = (int) Math.round(lambda * degree);
      points[k] = k % 4 < corners ? lambda + inset * (1 - corners * lambda) : 0;
    }
    nodes = new Rule(points, lattice.weights(), true);
    atNodes = tabulate(nodes);
  }

  /** The {@link #jets} at the nodes. */
  public double[] atNodes() {
    return atNodes;
  }

  /** A point of a rule, drawn inward as the nodes are. */
  public double[] drawnIn(Rule rule, int point) {
    double[] lambda = new double[4];
    for (int corner = 0; corner < corners; corner++) {
      double coordinate = rule.points()[4 * point + corner];
      lambda[corner] = coordinate + inset * (1 - corners * coordinate);
    }
    return lambda;
  }

  /** The interpolation whose nodes have no barycentric coordinate below the inset. */
  public static Interpolation of(int dimension, int degree, double inset) {
    return KNOWN.computeIfAbsent(new Key(dimension, degree, inset), Interpolation::new);
  }

  /**
   * For each point of a rule and each node, the jet of the node's polynomial, as in {@link Basis}.
   */
  public double[] jets(Rule rule) {
    return rule.shared() ? tables.computeIfAbsent(rule, this::tabulate) : tabulate(rule);
  }

  private double[] tabulate(Rule rule) {
    double[] table = new double[rule.size() * steps.length];
    double stretch = degree / (1 - corners * inset);
    // By corner, the binomial coefficients of its coordinate on the lattice, and their slopes.
    double[][] values = new double[4][degree + 1];
    double[][] slopes = new double[4][degree + 1];
    for (int point = 0; point < rule.size(); point++) {
      for (int corner = 0; corner < 4; corner++) {
        double coordinate = stretch * (rule.points()[4 * point + corner] - inset);
        values[corner][0] = 1;
        for (int k = 0; k < degree; k++) {
          slopes[corner][k + 1] =
              (slopes[corner][k] * (coordinate - k) + values[corner][k] * stretch) / (k + 1);
          values[corner][k + 1] = values[corner][k] * (coordinate - k) / (k + 1);
        }
      }
      for (int node = 0, at = point * steps.length;
          node < steps.length;
          node += 4, at += Basis.JET) {
        double a = values[0][steps[node]];
        double b = values[1][steps[node + 1]];
        double c = values[2][steps[node + 2]];
        double d = values[3][steps[node + 3]];
        double byFirst = slopes[0][steps[node]] * b * c * d;
        table[at] = a * b * c * d;
        table[at + 1] = a * slopes[1][steps[node + 1]] * c * d - byFirst;
        table[at + 2] = a * b * slopes[2][steps[node + 2]] * d - byFirst;
        table[at + 3] = a * b * c * slopes[3][steps[node + 3]] - byFirst;
      }
    }
    return table;
  }
}
