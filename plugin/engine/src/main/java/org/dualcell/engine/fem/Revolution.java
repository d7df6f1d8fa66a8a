package org.dualcell.engine.fem;

/**
 * How a mesh sweeps out its body.
 *
 * @param radial the coordinate that is the distance from the axis or the centre; -1 if none is
 * @param spherical whether a point sweeps out a sphere, and not a circle
 */
public record Revolution(int radial, boolean spherical) {
  /** That of a mesh which is the body itself. */
  public static final Revolution NONE = new Revolution(-1, false);

  /** The divergence of the unit vector along the radius, at a point. */
  public double spreading(double x, double y) {
    return (spherical ? 2 : 1) / (radial == 0 ? x : y);
  }
}
