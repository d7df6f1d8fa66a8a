package org.dualcell.engine.fem;

import java.util.concurrent.atomic.AtomicReferenceArray;
import org.dualcell.engine.linalg.Dense;
import org.jspecify.annotations.Nullable;

/** Means over a cell of a basis and its products, which are all that constant coefficients need. */
public final class Moments {
  private static final int TRIALS = Basis.JET + Basis.HESSIAN;

  /** The mean of each function's jet. */
  public final double[] jets;

  private final Basis basis;
  private final Rule rule;
  private final AtomicReferenceArray<double @Nullable []> products =
      new AtomicReferenceArray<>(Basis.JET * TRIALS);

  private volatile double @Nullable [][] highestModes;

  Moments(Basis basis) {
    this.basis = basis;
    rule = Rule.of(basis.dimension, 2 * basis.degree);
    double[] table = basis.table(rule, false);
    jets = new double[Basis.JET * basis.size];
    for (int point = 0; point < rule.size(); point++) {
      for (int k = 0; k < jets.length; k++) {
        jets[k] += rule.weights()[point] * table[point * jets.length + k];
      }
    }
  }

  /**
   * The matrix of the means of an entry of each row's jet times one of each column's; the latter
   * may go on into the second derivatives. Two different first derivatives count in both orders:
   * added if the test function's is the later, and else subtracted.
   */
  public double[] products(int test, int trial) {
    double[] means = products.get(test * TRIALS + trial);
    if (means == null) {
      int size = basis.size;
      means = new double[size * size];
      Dense.addProducts(samples(test, true), samples(trial, false), rule.size(), means);
      boolean mixed = test != trial && Math.min(test, trial) > 0 && trial < Basis.JET;
      int sign = test > trial ? 1 : -1;
      for (int i = 0; mixed && i < size; i++) {
        for (int j = 0; j <= i; j++) {
          means[i * size + j] += sign * means[j * size + i];
          means[j * size + i] = sign * means[i * size + j];
        }
      }
      products.set(test * TRIALS + trial, means);
    }
    return means;
  }

  /**
   * For each of Dubiner's polynomials of the two degrees below the basis', and each derivative, its
   * mean product with that derivative of each function. The first functions, whose degree is too
   * low to have any, are left out.
   */
  double[][] highestModes() {
    double[][] rows = highestModes;
    if (rows == null) {
      int dimension = basis.dimension;
      int top = Basis.size(dimension, basis.degree - 1);
      int first = basis.degree < 3 ? 0 : Basis.size(dimension, basis.degree - 3);
      int below = Basis.size(dimension, basis.degree - 2);
      DubinerBasis modes = new DubinerBasis(dimension, basis.degree - 1);
      double[] table = basis.table(rule, false);
      rows = new double[(top - first) * dimension][];
      for (int row = 0; row < rows.length; row++) {
        boolean highest = first + row / dimension >= below;
        rows[row] = new double[basis.size - (highest ? top : basis.degree < 3 ? 0 : below)];
      }
      for (int point = 0; point < rule.size(); point++) {
        double[] values = modes.at(rule.points(), 4 * point, new int[] {0, 1, 2, 3});
        for (int row = 0; row < rows.length; row++) {
          double weight = rule.weights()[point] * values[first + row / dimension];
          int at = ((point + 1) * basis.size - rows[row].length) * Basis.JET + 1 + row % dimension;
          for (int k = 0; k < rows[row].length; k++) {
            rows[row][k] += weight * table[at + Basis.JET * k];
          }
        }
      }
      highestModes = rows;
    }
    return rows;
  }

  private double[][] samples(int entry, boolean weighted) {
    boolean second = entry >= Basis.JET;
    double[] table = basis.table(rule, second);
    int stride = second ? Basis.HESSIAN : Basis.JET;
    double[][] samples = new double[basis.size][rule.size()];
    for (int point = 0, at = second ? entry - Basis.JET : entry; point < rule.size(); point++) {
      double weight = weighted ? rule.weights()[point] : 1;
      for (int k = 0; k < samples.length; k++, at += stride) {
        samples[k][point] = weight * table[at];
      }
    }
    return samples;
  }
}
