package org.dualcell.engine.bound;

import java.util.Arrays;
import org.dualcell.engine.fem.Simplex;

/**
 * The sizes of one cell at a time as a diffusion and a flow see them; each thread has its own. An
 * anisotropic diffusion stretches a cell just as its own shape does.
 */
final class Stretch {
  /**
   * Sizes count as the diameter until they are below it by this factor. The weights' constants hold
   * for such cells, which every mesher makes.
   */
  private static final double REGULAR = 3;

  /** A diffusion that vanishes in a direction counts as this share of its mean there. */
  private static final double WEAKEST = 1e-12;

  private final Simplex simplex;
  private final double[] diffusion = new double[9];
  private final double[] adjugate = new double[9];
  private final double[] along = new double[3];
  private final double[] normal = new double[3];
  private double determinant;
  private double scale;

  Stretch(Simplex simplex) {
    this.simplex = simplex;
  }

  /** Takes the symmetric part of the matrix that begins at an index, by rows of three. */
  void take(double[] matrices, int first) {
    int dimension = simplex.corners - 1;
    scale = 0;
    for (int axis = 0; axis < dimension; axis++) {
      scale += matrices[first + 4 * axis] / dimension;
    }
    for (int k = 0; k < 9; k++) {
      double entry = (matrices[first + k] + matrices[first + k % 3 * 3 + k / 3]) / 2;
      diffusion[k] =
          (k / 3 < dimension && k % 3 < dimension && scale > 0 ? entry / scale : k % 4 == 0 ? 1 : 0)
              + (k % 4 == 0 ? WEAKEST : 0);
    }
    for (int k = 0; k < 9; k++) {
      int row = (k / 3 + 1) % 3 * 3;
      int next = (k / 3 + 2) % 3 * 3;
      adjugate[k] =
          diffusion[row + (k + 1) % 3] * diffusion[next + (k + 2) % 3]
              - diffusion[row + (k + 2) % 3] * diffusion[next + (k + 1) % 3];
    }
    determinant = Math.max(WEAKEST * WEAKEST, Simplex.dot(diffusion, 0, adjugate, 0));
  }

  /** Takes a scalar diffusion. */
  void take(double scalar) {
    scale = scalar;
    if (determinant != 1 || diffusion[0] != 1) {
      Arrays.setAll(diffusion, k -> k % 4 == 0 ? 1 : 0);
      System.arraycopy(diffusion, 0, adjugate, 0, 9);
      determinant = 1;
    }
  }

  /** The geometric mean of the diffusion's eigenvalues. */
  double mean() {
    return determinant == 1 ? scale : scale * Math.pow(determinant, 1.0 / (simplex.corners - 1));
  }

  /** A / h^2 along an edge. */
  double along(int edge) {
    simplex.edge(edge, along);
    return scale * determinant / Simplex.between(along, 0, adjugate, along, 0);
  }

  /** The least of those. */
  double slowest() {
    double least = Double.POSITIVE_INFINITY;
    for (int edge = 0; edge < simplex.edges; edge++) {
      least = Math.min(least, along(edge));
    }
    return least;
  }

  /** A / h^2 across the cell where it is thinnest; in a regular cell that is below the slowest. */
  double fastest() {
    double most = 0;
    for (int corner = 0; corner < simplex.corners; corner++) {
      most =
          Math.max(most, Simplex.between(simplex.slope, corner, diffusion, simplex.slope, corner));
    }
    return scale * most / (REGULAR * REGULAR);
  }

  /**
   * The same for the cell's shadow along a velocity. A streak is that thick, however short the cell
   * is along the flow.
   */
  double crosswind(double[] velocity) {
    double most = 0;
    for (int edge = 0;
        edge < (simplex.corners == 4 ? simplex.edges : simplex.corners - 2);
        edge++) {
      simplex.edge(edge, along);
      // The shadow is thinnest across one of its edges; in the plane that is the third axis.
      double[] side = simplex.corners == 4 ? along : new double[] {0, 0, 1};
      for (int axis = 0; axis < 3; axis++) {
        normal[axis] =
            velocity[(axis + 1) % 3] * side[(axis + 2) % 3]
                - velocity[(axis + 2) % 3] * side[(axis + 1) % 3];
      }
      double width = 0;
      for (int other = 0; other < simplex.edges; other++) {
        simplex.edge(other, along);
        width = Math.max(width, Math.abs(Simplex.dot(normal, 0, along, 0)));
      }
      most =
          width > 0
              ? Math.max(most, Simplex.between(normal, 0, diffusion, normal, 0) / width / width)
              : most;
    }
    return scale * most / (REGULAR * REGULAR);
  }

  /** |b| / h, with the cell's length along a velocity. */
  double crossing(double[] velocity, double diameter) {
    double sum = 0;
    for (int corner = 0; corner < simplex.corners; corner++) {
      sum += Math.abs(Simplex.dot(velocity, 0, simplex.slope, corner));
    }
    return Math.max(Simplex.length(velocity) / diameter, sum / (2 * REGULAR));
  }
}
