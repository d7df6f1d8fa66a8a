package org.dualcell.cases;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.apache.commons.math3.special.Erf;

/**
 * A product of Gauss rules for the mean over some standard distributions: Hermite's for a normal
 * one, and Legendre's for one that is uniform between 0 and 1. Its first axis runs fastest.
 */
public final class Cubature {

  /** The corners leave this share of a distribution beyond them: 3.5 deviations of a normal one. */
  private static final double BEYOND = 2e-4;

  private final List<Boolean> normal;
  private final int order;
  private final double[][] nodes;
  private final double[][] weights;

  /** With so many nodes along each axis. */
  Cubature(List<Boolean> normal, int order) {
    this.normal = normal;
    this.order = order;
    nodes = new double[normal.size()][order];
    weights = new double[normal.size()][order];
    for (int axis = 0; axis < nodes.length; axis++) {
      GaussIntegratorFactory rules = new GaussIntegratorFactory();
      GaussIntegrator rule = normal.get(axis) ? rules.hermite(order) : rules.legendre(order, 0, 1);
      double scale = normal.get(axis) ? Math.sqrt(2) : 1;
      double total = IntStream.range(0, order).mapToDouble(rule::getWeight).sum();
      Arrays.setAll(nodes[axis], k -> scale * rule.getPoint(k));
      Arrays.setAll(weights[axis], k -> rule.getWeight(k) / total);
    }
  }

  /** No Gauss rule, but the far corners, at which a threshold shows that the nodes do not reach. */
  static Cubature corners(List<Boolean> normal) {
    Cubature corners = new Cubature(normal, 2);
    double far = Math.sqrt(2) * Erf.erfcInv(2 * BEYOND);
    Arrays.setAll(
        corners.nodes,
        axis -> normal.get(axis) ? new double[] {-far, far} : new double[] {BEYOND, 1 - BEYOND});
    return corners;
  }

  /** A bound of the probability beyond its outermost nodes. */
  public double outside() {
    return IntStream.range(0, nodes.length)
        .mapToDouble(
            axis ->
                normal.get(axis) ? Erf.erfc(-nodes[axis][0] / Math.sqrt(2)) : 2 * nodes[axis][0])
        .sum();
  }

  /** The number of its nodes. */
  public int size() {
    return (int) Math.round(Math.pow(order, nodes.length));
  }

  private double[] pick(double[][] byAxis, int node) {
    double[] own = new double[byAxis.length];
    for (int axis = 0, rest = node; axis < own.length; axis++, rest /= order) {
      own[axis] = byAxis[axis][rest % order];
    }
    return own;
  }

  private double product(double[][] byAxis, int node) {
    return Arrays.stream(pick(byAxis, node)).reduce(1, (a, b) -> a * b);
  }

  /** The standard coordinates of a node. */
  public double[] node(int node) {
    return pick(nodes, node);
  }

  /** Those of the nodes; they add up to 1. */
  public double[] weights() {
    return IntStream.range(0, size()).mapToDouble(node -> product(weights, node)).toArray();
  }

  /** By node, its share in the value at a point of the polynomial through all. */
  public double[] shares(double[] point) {
    double[][] factors = new double[nodes.length][order];
    for (int axis = 0; axis < nodes.length; axis++) {
      double[] own = nodes[axis];
      double place = point[axis];
      Arrays.setAll(
          factors[axis],
          k ->
              IntStream.range(0, order)
                  .filter(other -> other != k)
                  .mapToDouble(other -> (place - own[other]) / (own[k] - own[other]))
                  .reduce(1, (a, b) -> a * b));
    }
    return IntStream.range(0, size()).mapToDouble(node -> product(factors, node)).toArray();
  }
}
