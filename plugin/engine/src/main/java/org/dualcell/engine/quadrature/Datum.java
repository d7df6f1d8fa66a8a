package org.dualcell.engine.quadrature;

import org.dualcell.engine.geometry.Element;

/** A function whose integral must be resolved. */
@FunctionalInterface
public interface Datum {
  /**
   * The value at the element's point, in the cell or facet with this number; 0 where it is absent.
   */
  double at(Element element, int item);
}
