package org.dualcell.engine.shape;

import java.util.List;

/** Lengths as one cell's diffusion sees them; a volume is the same as in space. */
public final class Medium {
  /** A diffusion that vanishes in a direction counts as this share of its mean there. */
  private static final double WEAKEST = 1e-12;

  /** The length up to which diffusion outweighs flow and reaction. */
  final double reach;

  /** The rows of Cholesky's factor of the diffusion, over their diagonal's geometric mean. */
  private final double[] factor = new double[9];

  /** Takes the diffusion by rows of three, of which the symmetric part counts. */
  public Medium(int dimension, double[] diffusion, double speed, double decay) {
    double trace = Double.MIN_NORMAL;
    for (int axis = 0; axis < dimension; axis++) {
      trace += Math.abs(diffusion[4 * axis]);
    }
    double mean = 1;
    for (int row = 0; row < dimension; row++) {
      for (int column = 0; column <= row; column++) {
        double rest = (diffusion[3 * row + column] + diffusion[3 * column + row]) / 2 / trace;
        for (int k = 0; k < column; k++) {
          rest -= factor[3 * row + k] * factor[3 * column + k];
        }
        factor[3 * row + column] =
            column < row ? rest / factor[4 * column] : Math.sqrt(Math.max(WEAKEST, rest));
      }
      mean *= Math.pow(factor[4 * row], 1.0 / dimension);
    }
    for (int k = 0; k < factor.length; k++) {
      factor[k] = k / 3 < dimension ? factor[k] / mean : k % 4 == 0 ? 1 : 0;
    }
    double scalar = trace * mean * mean;
    reach = Math.min(scalar / speed, Math.sqrt(scalar / Math.max(0, decay)));
  }

  /** A vector in coordinates that make the diffusion isotropic. */
  Point whitened(Point vector) {
    double x = vector.x() / factor[0];
    double y = (vector.y() - factor[3] * x) / factor[4];
    return new Point(x, y, (vector.z() - factor[6] * x - factor[7] * y) / factor[8]);
  }

  /** A gradient in those. */
  Point coloured(Point slope) {
    return new Point(
        factor[0] * slope.x() + factor[3] * slope.y() + factor[6] * slope.z(),
        factor[4] * slope.y() + factor[7] * slope.z(),
        factor[8] * slope.z());
  }

  /** The distance of a point from a triangle or a tetrahedron that it lies outside. */
  double distance(Point from, List<Point> corners) {
    Point[] own = corners.stream().map(to -> whitened(to.minus(from))).toArray(Point[]::new);
    double least = Double.POSITIVE_INFINITY;
    for (int face = 0; face < (own.length < 4 ? 1 : 4); face++) {
      least = Math.min(least, toTriangle(own[face], own[(face + 1) % 4], own[(face + 2) % 4]));
    }
    return least;
  }

  /** The origin's distance. */
  private static double toTriangle(Point a, Point b, Point c) {
    Point normal = b.minus(a).cross(c.minus(a));
    return normal.dot(a.cross(b)) > 0 && normal.dot(b.cross(c)) > 0 && normal.dot(c.cross(a)) > 0
        ? Math.abs(normal.unit().dot(a))
        : Math.min(toSegment(a, b), Math.min(toSegment(b, c), toSegment(c, a)));
  }

  static double toSegment(Point a, Point b) {
    Point along = b.minus(a);
    return a.plus(Math.max(0, Math.min(1, -a.dot(along) / along.dot(along))), along).length();
  }
}
