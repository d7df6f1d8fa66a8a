package org.dualcell;

import java.util.DoubleSummaryStatistics;
import java.util.Optional;

/** The signed distance from the line through a point with a unit normal. */
record Line(double x0, double y0, double nx, double ny) implements Field {
  /** Each costs a pass over the mesh, so data with more are left to the quadrature. */
  static final int MOST_FITTED = 200;

  /** Lines that differ by less, in angle and against a length, are one. */
  private static final double SAME = 1e-10;

  static Line normalTo(double x, double y, double dx, double dy) {
    return new Line(x, y, dx / Math.hypot(dx, dy), dy / Math.hypot(dx, dy));
  }

  boolean coincides(Line other, double length) {
    return Math.abs(nx * other.ny - ny * other.nx) < SAME
        && Math.abs(at(other.x0, other.y0, 0)) < SAME * length;
  }

  @Override
  public double at(double x, double y, double z) {
    return nx * (x - x0) + ny * (y - y0);
  }

  @Override
  public Optional<Enclosure> enclose(double[][] corners) {
    DoubleSummaryStatistics range = new DoubleSummaryStatistics();
    for (double[] corner : corners) {
      range.accept(at(corner[0], corner[1], 0));
    }
    return Optional.of(Enclosure.smooth(range.getMin(), range.getMax()));
  }
}
