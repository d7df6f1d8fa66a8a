package org.dualcell.engine.fem;

import java.util.Arrays;

/**
 * The part of a curved cell's displacement that belongs to one of its faces or its inside, and is
 * shared by all cells that have it. With the barycentric coordinates a, b, c of its vertices, it is
 *
 * <pre>
 * vertex:    a c0
 * edge:      a b (c0 + (b - a) c1 + (b - a)^2 c2)
 * triangle:  a b c (a c0 + b c1 + c c2)
 * inside:    a b c d c0
 * </pre>
 *
 * <p>So cells are mapped by polynomials of degree 4, whose k-th derivatives fall like h^k.
 */
public final class Bubble {
  /** Ascending. */
  public final int[] vertices;

  /** The vectors c0, c1 and c2. */
  public final double[] coefficients = new double[9];

  /** A bubble that displaces nothing yet. */
  public Bubble(int... vertices) {
    this.vertices = vertices.clone();
    Arrays.sort(this.vertices);
  }

  /**
   * Adds the displacement to the first three entries of {@code jet}, and its derivative by each
   * barycentric coordinate to the next three.
   *
   * @param corners the corner of the cell at which each of the vertices stands
   */
  void addTo(double[] jet, int[] corners, double[] lambda, int start) {
    int i = corners[0];
    double a = lambda[start + i];
    if (corners.length == 1) {
      for (int axis = 0; axis < 3; axis++) {
        jet[axis] += a * coefficients[axis];
        jet[3 + 3 * i + axis] += coefficients[axis];
      }
      return;
    }
    int j = corners[1];
    double b = lambda[start + j];
    if (corners.length == 2) {
      for (int axis = 0; axis < 3; axis++) {
        double value =
            coefficients[axis]
                + (b - a) * (coefficients[3 + axis] + (b - a) * coefficients[6 + axis]);
        double slope = coefficients[3 + axis] + 2 * (b - a) * coefficients[6 + axis];
        jet[axis] += a * b * value;
        jet[3 + 3 * i + axis] += b * (value - a * slope);
        jet[3 + 3 * j + axis] += a * (value + b * slope);
      }
      return;
    }
    int k = corners[2];
    double c = lambda[start + k];
    if (corners.length == 4) {
      double d = lambda[start + corners[3]];
      for (int axis = 0; axis < 3; axis++) {
        jet[axis] += a * b * c * d * coefficients[axis];
        jet[3 + 3 * i + axis] += b * c * d * coefficients[axis];
        jet[3 + 3 * j + axis] += a * c * d * coefficients[axis];
        jet[3 + 3 * k + axis] += a * b * d * coefficients[axis];
        jet[3 + 3 * corners[3] + axis] += a * b * c * coefficients[axis];
      }
      return;
    }
    for (int axis = 0; axis < 3; axis++) {
      double value =
          a * coefficients[axis] + b * coefficients[3 + axis] + c * coefficients[6 + axis];
      jet[axis] += a * b * c * value;
      jet[3 + 3 * i + axis] += b * c * (value + a * coefficients[axis]);
      jet[3 + 3 * j + axis] += a * c * (value + b * coefficients[3 + axis]);
      jet[3 + 3 * k + axis] += a * b * (value + c * coefficients[6 + axis]);
    }
  }
}
