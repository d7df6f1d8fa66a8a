package org.dualcell.spi;

import org.dualcell.InputException;

/**
 * The paper's weighting function r(z) of a face's Péclet number. It must be pure, rise from 0 to 1,
 * and satisfy r(z) + r(-z) = 1 and 1 + z r(z) &gt;= 0.
 */
@FunctionalInterface
public interface UpwindWeight extends Service {
  /** r(z), for any z but NaN; infinite where diffusion vanishes. */
  double weight(double peclet);

  /**
   * This weight with another value of the paper's m.
   *
   * @throws InputException if it has no such parameter, or the value is out of range
   */
  default UpwindWeight withWidth(double width) {
    throw new InputException(
        "scheme.upwind-width",
        "the upwind weight '"
            + id()
            + "' has no width; remove upwind-width, or choose linear or step");
  }
}
