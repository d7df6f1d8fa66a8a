package org.dualcell.engine.refine;

import org.dualcell.engine.shape.Point;

/** Keeps thin cells within what the digits of their coordinates can hold. */
final class Slivers {
  /** A cell must be at least this share of its length thick; a mesh refuses one of about 1e-14. */
  private static final double FLATTEST = 1e-11;

  private Slivers() {}

  private static double product(Point[] corners, int corner) {
    double product = 1;
    for (int other = 0; other < corners.length; other++) {
      product *= other == corner ? 1 : corners[other].distance(corners[corner]);
    }
    return product;
  }

  /**
   * The corner with the shortest edges. From any other, a needle's measure is a small difference of
   * large products.
   */
  private static int stoutest(Point[] corners) {
    int best = 0;
    for (int corner = 1; corner < corners.length; corner++) {
      best = product(corners, corner) < product(corners, best) ? corner : best;
    }
    return best;
  }

  /** A cell's vertices with that corner's first. */
  static int[] ordered(int[] vertices, Point[] corners) {
    int best = stoutest(corners);
    int[] ordered = vertices.clone();
    ordered[0] = vertices[best];
    ordered[best] = vertices[0];
    return ordered;
  }

  /** About the least height of a cell; negative if it is turned over. */
  static double thickness(Point[] corners) {
    int best = stoutest(corners);
    double shortest = Double.POSITIVE_INFINITY;
    for (int corner = 0; corner < corners.length; corner++) {
      shortest =
          corner == best ? shortest : Math.min(shortest, corners[corner].distance(corners[best]));
    }
    return shortest * Point.measure(corners) / product(corners, best);
  }

  /**
   * The factor by which a cell could still be thinned; not above 1 if it is too thin, or turned
   * over.
   */
  static double room(Point[] corners) {
    double least = 0;
    for (Point corner : corners) {
      least = Math.max(least, Math.max(corner.finest(), FLATTEST * corner.distance(corners[0])));
    }
    return thickness(corners) / least;
  }
}
