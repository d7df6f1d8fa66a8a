package org.dualcell.engine.law;

import java.util.Optional;
import org.dualcell.Coefficient;
import org.dualcell.Enclosure;

/**
 * A function of u alone: a coefficient with its place and its inputs held.
 *
 * @param corner as {@link Coefficient#enclose} takes one
 */
record Section(Coefficient function, double[] corner, double[] inputs) {
  double at(double u) {
    return inputs.length == 0
        ? function.at(corner[0], corner[1], corner[2], u)
        : function.given(inputs, corner[0], corner[1], corner[2], u);
  }

  Optional<Enclosure> enclose(double from, double to) {
    double[][] ends = {corner.clone(), corner.clone()};
    ends[0][3] = from;
    ends[1][3] = to;
    return function.enclose(ends);
  }
}
