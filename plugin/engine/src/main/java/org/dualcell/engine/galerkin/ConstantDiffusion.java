package org.dualcell.engine.galerkin;

import org.dualcell.engine.geometry.Simplex;

/**
 * The integrals of constant diffusion over a cell, in closed form. All are sums of the linear
 * stiffness entries G_ab = |T| grad lambda_a . A grad lambda_b.
 */
final class ConstantDiffusion {
  private final Simplex simplex;
  private final int corners;
  private final double[] stiffness = new double[16];
  private final double[] flux = new double[3];

  /** The mean of 4 lambda_a. */
  private final double edgeSlope;

  /** The mean of 4 lambda_a lambda_b, for two corners. */
  private final double edgeMean;

  ConstantDiffusion(Simplex simplex) {
    this.simplex = simplex;
    corners = simplex.corners;
    edgeSlope = 4.0 / corners;
    edgeMean = edgeSlope / (corners + 1);
  }

  /** Fills a block, by rows of {@code size}, with the matrix of the linear or quadratic basis. */
  void matrix(double[] diffusion, int size, double[] block) {
    for (int a = 0; a < corners; a++) {
      apply(diffusion, simplex.slope, a);
      for (int b = 0; b < corners; b++) {
        stiffness[4 * a + b] = Simplex.dot(flux, 0, simplex.slope, b);
        block[a * size + b] = stiffness[4 * a + b];
      }
    }
    for (int row = corners; row < size; row++) {
      edgeRow(row, size, block);
    }
  }

  private void edgeRow(int row, int size, double[] block) {
    int a = Simplex.from(row - corners);
    int b = Simplex.to(row - corners);
    for (int corner = 0; corner < corners; corner++) {
      double entry = edgeSlope * (stiffness[4 * a + corner] + stiffness[4 * b + corner]);
      block[row * size + corner] = entry;
      block[corner * size + row] = entry;
    }
    for (int column = corners; column <= row; column++) {
      int c = Simplex.from(column - corners);
      int d = Simplex.to(column - corners);
      double entry =
          4
              * edgeMean
              * ((a == c ? 2 : 1) * stiffness[4 * b + d]
                  + (a == d ? 2 : 1) * stiffness[4 * b + c]
                  + (b == c ? 2 : 1) * stiffness[4 * a + d]
                  + (b == d ? 2 : 1) * stiffness[4 * a + c]);
      block[row * size + column] = entry;
      block[column * size + row] = entry;
    }
  }

  /** The residuals of a linear function with this gradient, for a constant source. */
  void residual(
      double[] diffusion, double[] gradient, double source, double[] vector, double[] sources) {
    apply(diffusion, gradient, 0);
    double load = source * simplex.measure;
    for (int corner = 0; corner < corners; corner++) {
      stiffness[corner] = Simplex.dot(flux, 0, simplex.slope, corner);
      sources[corner] = load / corners;
      vector[corner] = sources[corner] - stiffness[corner];
    }
    for (int edge = 0; edge < simplex.edges; edge++) {
      vector[corners + edge] =
          edgeMean * load
              - edgeSlope * (stiffness[Simplex.from(edge)] + stiffness[Simplex.to(edge)]);
    }
  }

  private void apply(double[] diffusion, double[] vectors, int index) {
    flux[0] = simplex.measure * Simplex.dot(diffusion, 0, vectors, index);
    flux[1] = simplex.measure * Simplex.dot(diffusion, 1, vectors, index);
    flux[2] = simplex.measure * Simplex.dot(diffusion, 2, vectors, index);
  }
}
