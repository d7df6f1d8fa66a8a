package org.dualcell.engine.shape;

import java.util.Arrays;
import java.util.List;
import org.dualcell.engine.linalg.Dense;
import org.dualcell.engine.linalg.Vectors;

/** A surface near one of its points, as a polynomial height over a plane through that point. */
final class HeightFit {
  /** Keeps a fit defined where the points do not fix all its terms, as on a strip. */
  private static final double RIDGE = 1e-11;

  /** The weight of a point falls with this power of its distance. */
  private static final int FALL = 6;

  private final Frame frame;
  private final int degree;
  private final double[] coefficients;

  /** Fits other points by weighted least squares; the frame's origin is the point itself. */
  HeightFit(Frame frame, List<Point> others, int degree) {
    this.frame = frame;
    this.degree = degree;
    int terms = terms(degree);
    double[][] normal = new double[terms][terms + 1];
    for (Point other : others) {
      Point local = frame.local(other);
      double[] row = Arrays.copyOf(monomials(local), terms + 1);
      row[terms] = local.z();
      double weight = Math.pow(0.01 + local.dot(local), -FALL / 2.0);
      for (int i = 0; i < terms; i++) {
        for (int j = i; j <= terms; j++) {
          normal[i][j] += weight * row[i] * row[j];
        }
      }
    }
    double size = normal[0][0] + normal[1][1];
    for (int i = 0, order = 1; i < terms; i++) {
      order += i == terms(order) ? 1 : 0;
      normal[i][i] += RIDGE * size * order * order * order;
    }
    coefficients = Dense.solveSymmetric(normal);
  }

  /** The number of coefficients. */
  static int terms(int degree) {
    return degree * (degree + 3) / 2;
  }

  private double[] monomials(Point local) {
    double[] row = new double[terms(degree)];
    row[0] = local.x();
    row[1] = local.y();
    for (int order = 2; order <= degree; order++) {
      int first = terms(order - 1);
      for (int k = 0; k < order; k++) {
        row[first + k] = row[first - order + k] * local.x();
      }
      row[first + order] = row[first - 1] * local.y();
    }
    return row;
  }

  /** How far a point lies above the surface, along the frame's axis. */
  double height(Point point) {
    Point local = frame.local(point);
    return frame.scale()
        * (local.z() - Vectors.dot(coefficients, monomials(local), 0, coefficients.length));
  }

  /** The unit normal at the point itself. */
  Point normal() {
    return frame.direction(new Point(-coefficients[0], -coefficients[1], 1)).unit();
  }
}
