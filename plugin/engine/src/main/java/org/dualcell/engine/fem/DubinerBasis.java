package org.dualcell.engine.fem;

/**
 * Dubiner's polynomials on a simplex, listed by degree. The mean of a product of two is 1 or 0.
 * Each is a product of Jacobi polynomials in the collapsed coordinates. Each thread has its own.
 */
public final class DubinerBasis {
  public final int size;

  private final int dimension;
  private final int degree;

  /** By function and coordinate, where its factor stands in {@link #factors}. */
  private final int[] places;

  private final double[] norms;

  /** By coordinate, the degree of the factors before it, and its own degree. */
  private final double[] factors;

  /** Those up to a degree. */
  public DubinerBasis(int dimension, int degree) {
    this.dimension = dimension;
    this.degree = degree;
    size = Basis.size(dimension, degree);
    places = new int[size * dimension];
    norms = new double[size];
    factors = new double[dimension * (degree + 1) * (degree + 1)];
    int next = 0;
    for (int total = 0; total <= degree; total++) {
      for (int third = 0; third <= (dimension > 2 ? total : 0); third++) {
        for (int second = 0; second <= (dimension > 1 ? total - third : 0); second++) {
          define(next++, total - second - third, second, third);
        }
      }
    }
  }

  private void define(int function, int... degrees) {
    double squared = 1;
    for (int axis = 0, before = 0; axis < dimension; before += degrees[axis++]) {
      places[function * dimension + axis] = start(axis, before) + degrees[axis];
      squared *= (2.0 * (before + degrees[axis]) + axis + 1) / (axis + 1);
    }
    norms[function] = Math.sqrt(squared);
  }

  private int start(int axis, int before) {
    return (axis * (degree + 1) + before) * (degree + 1);
  }

  /**
   * All functions at a point.
   *
   * @param lambda holds its barycentric coordinates in a cell, from {@code first} on
   * @param corners those of that cell which are the simplex's, in its order
   */
  public double[] at(double[] lambda, int first, int[] corners) {
    double sum = lambda[first + corners[0]];
    for (int axis = 0; axis < dimension; axis++) {
      double own = lambda[first + corners[axis + 1]];
      sum += own;
      for (int before = 0; before <= (axis == 0 ? 0 : degree); before++) {
        tabulate(start(axis, before), degree - before, 2 * before + axis, 2 * own - sum, sum);
      }
    }
    double[] values = norms.clone();
    for (int function = 0, k = 0; function < size; function++) {
      for (int axis = 0; axis < dimension; axis++) {
        values[function] *= factors[places[k++]];
      }
    }
    return values;
  }

  /** s^n P_n(x / s) for the weight (1 - x)^alpha, by the three-term recurrence. */
  private void tabulate(int at, int highest, int alpha, double x, double s) {
    factors[at] = 1;
    if (highest > 0) {
      factors[at + 1] = (alpha * s + (alpha + 2) * x) / 2;
    }
    for (int n = 2; n <= highest; n++) {
      double c = 2 * n + alpha;
      factors[at + n] =
          ((c - 1) * (c * (c - 2) * x + alpha * alpha * s) * factors[at + n - 1]
                  - 2 * (n + alpha - 1) * (n - 1) * c * s * s * factors[at + n - 2])
              / (2 * n * (n + alpha) * (c - 2));
    }
  }
}
