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
      add(jet, 0, a, 0, 0);
      add(jet, 3 + 3 * i, 1, 0, 0);
      return;
    }
    int j = corners[1];
    double b = lambda[start + j];
    if (corners.length == 2) {
      double along = b - a;
      add(jet, 0, a * b, a * b * along, a * b * along * along);
      add(jet, 3 + 3 * i, b, b * (along - a), b * along * (along - 2 * a));
      add(jet, 3 + 3 * j, a, a * (along + b), a * along * (along + 2 * b));
      return;
    }
    int k = corners[2];
    double c = lambda[start + k];
    double abc = a * b * c;
    if (corners.length == 3) {
      add(jet, 0, abc * a, abc * b, abc * c);
      add(jet, 3 + 3 * i, 2 * abc, b * c * b, b * c * c);
      add(jet, 3 + 3 * j, a * c * a, 2 * abc, a * c * c);
      add(jet, 3 + 3 * k, a * b * a, a * b * b, 2 * abc);
      return;
    }
    double d = lambda[start + corners[3]];
    add(jet, 0, abc * d, 0, 0);
    add(jet, 3 + 3 * i, b * c * d, 0, 0);
    add(jet, 3 + 3 * j, a * c * d, 0, 0);
    add(jet, 3 + 3 * k, a * b * d, 0, 0);
    add(jet, 3 + 3 * corners[3], abc, 0, 0);
  }

  /** Adds a combination of c0, c1 and c2 to three entries. */
  private void add(double[] jet, int at, double first, double second, double third) {
    double[] c = coefficients;
    double x = first * c[0] + second * c[3] + third * c[6];
    double y = first * c[1] + second * c[4] + third * c[7];
    double z = first * c[2] + second * c[5] + third * c[8];
    jet[at] += x;
    jet[at + 1] += y;
    jet[at + 2] += z;
  }
}
