package org.dualcell.engine.quadrature;

import java.util.List;
import org.dualcell.engine.fem.Rule;

/** A cell or a facet, cut into simplices that each take a rule. */
record Composite(int dimension, List<Part> parts) {
  /**
   * One simplex.
   *
   * @param corners in the cell's barycentric coordinates
   * @param share of the whole measure
   * @param onJump whether it is small and lies on a jump, where a high degree gains nothing
   */
  record Part(double[] corners, double share, boolean onJump) {}

  /** The rule for products of functions of a degree. */
  Rule rule(int degree) {
    Rule low = Rule.of(dimension, degree);
    Rule high = Rule.of(dimension, 2 * degree + 1);
    return Rule.join(
        parts.stream()
            .map(part -> (part.onJump ? low : high).on(part.corners, part.share))
            .toList());
  }
}
