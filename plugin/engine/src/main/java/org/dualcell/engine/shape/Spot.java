package org.dualcell.engine.shape;

/**
 * A place towards which cells shrink in all directions alike, as far as its medium's reach. That is
 * a metric, which adds to any other.
 *
 * @param size that of the feature there
 */
public record Spot(Point centre, double size, Medium medium) {
  /** An edge is to be so many times as long as the size plus its distance. */
  private static final double GROWTH = 2.5;

  /** What multiplies a whitened vector's square at a distance. */
  private double weight(double distance) {
    double length = GROWTH * (size + distance);
    return Math.max(0, 1 / (length * length) - 1 / (medium.reach * medium.reach));
  }

  /** The square of an edge's length, where it is nearest. */
  public double squaredLength(Point from, Point to) {
    Point start = medium.whitened(from.minus(centre));
    Point along = medium.whitened(to.minus(from));
    double square = along.dot(along);
    return square > 0 ? square * weight(Medium.toSegment(start, start.plus(along))) : 0;
  }

  /** The square of a vector's length at a place. */
  public double squaredLength(Point place, Point from, Point to) {
    Point along = medium.whitened(to.minus(from));
    return along.dot(along) * weight(medium.whitened(place.minus(centre)).length());
  }

  /**
   * The factor by which the sum of this metric and another multiplies a measure at a place.
   *
   * @param rows those of the map that makes the other one Euclid's
   * @param determinant that map's
   */
  public double density(Point place, Point[] rows, double determinant) {
    double weight = weight(medium.whitened(place.minus(centre)).length());
    double squares = 0;
    double minors = 0;
    for (int k = 0; k < rows.length; k++) {
      Point row = medium.coloured(rows[k]);
      Point minor = row.cross(medium.coloured(rows[(k + 1) % rows.length]));
      squares += row.dot(row);
      minors += minor.dot(minor);
    }
    // The characteristic polynomial has only positive terms, so thin cells lose no digits.
    double added = weight * (weight + squares);
    return Math.copySign(
        Math.sqrt(
            determinant * determinant + (rows.length < 3 ? added : weight * (added + minors))),
        determinant);
  }
}
