package org.dualcell.engine.quadrature;

import org.dualcell.engine.geometry.Element;

/** A function whose integral must be resolved. */
@FunctionalInterface
public interface Datum {
  /**
   * The value at the element's point, in the cell or facet with this number; 0 where it is absent.
   */
  double at(Element element, int item);

  /**
   * How far jumps and peaks may take it from its samples on a simplex; NaN if that is not known.
   *
   * @param corners as for {@link org.dualcell.Integrand#enclose}
   */
  default double rough(double[][] corners, int item) {
    return Double.NaN;
  }

  /** Whether all that its enclosures show is continuous: no jumps, and no noise of measurements. */
  default boolean continuous(int item) {
    return false;
  }

  /** Whether it is a diffusion, whose inverse counts across a layer. */
  default boolean conducts() {
    return false;
  }

  /** Whether it depends on u in a way that a rule must follow. */
  default boolean followsSolution() {
    return false;
  }
}
