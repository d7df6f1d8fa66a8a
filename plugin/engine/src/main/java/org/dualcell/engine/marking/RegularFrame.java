package org.dualcell.engine.marking;

import java.util.Arrays;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.linalg.Dense;

/**
 * The coordinates in which a cell is a regular simplex with edges of length 1. A quadratic form is
 * given by its values on the edges, and has principal axes there. Each axis is a unit vector,
 * followed by its eigenvalue.
 */
final class RegularFrame {
  private static final double[][] CORNERS = {
    {0, 0, 0}, {1, 0, 0}, {0.5, Math.sqrt(0.75), 0}, {0.5, Math.sqrt(1.0 / 12), Math.sqrt(2.0 / 3)}
  };

  final int dimension;
  final int edges;

  /** The gradients of the barycentric coordinates. */
  private final double[][] slopes;

  RegularFrame(int dimension) {
    this.dimension = dimension;
    edges = dimension * (dimension + 1) / 2;
    slopes = new double[dimension + 1][dimension];
    for (int corner = 0; corner <= dimension; corner++) {
      for (int other = 0; other <= dimension; other++) {
        for (int axis = 0; axis < dimension; axis++) {
          slopes[corner][axis] +=
              2 * (CORNERS[corner][axis] - CORNERS[other][axis]) / (dimension + 1);
        }
      }
    }
  }

  /** Those of a form that is nowhere negative, by descending eigenvalue. */
  double[][] axes(double[] onEdges) {
    double[][] matrix = new double[dimension][dimension];
    for (int edge = 0; edge < edges; edge++) {
      double[] from = slopes[Simplex.from(edge)];
      double[] to = slopes[Simplex.to(edge)];
      for (int a = 0; a < dimension; a++) {
        for (int b = 0; b < dimension; b++) {
          matrix[a][b] -= onEdges[edge] * (from[a] * to[b] + from[b] * to[a]) / 2;
        }
      }
    }
    return Dense.eigenvectors(matrix);
  }

  /** The form with some axes and other eigenvalues. */
  double[] onEdges(double[][] axes, double[] eigenvalues) {
    double[] values = new double[edges];
    for (int edge = 0; edge < edges; edge++) {
      for (int k = 0; k < dimension; k++) {
        double component = 0;
        for (int axis = 0; axis < dimension; axis++) {
          component +=
              axes[k][axis] * (CORNERS[Simplex.to(edge)][axis] - CORNERS[Simplex.from(edge)][axis]);
        }
        values[edge] += eigenvalues[k] * component * component;
      }
    }
    return values;
  }

  /** The eigenvalues of some axes. */
  double[] eigenvalues(double[][] axes) {
    double[] values = new double[dimension];
    Arrays.setAll(values, k -> axes[k][dimension]);
    return values;
  }
}
