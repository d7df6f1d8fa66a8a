package org.dualcell.engine.fem;

import java.util.Arrays;
import org.dualcell.engine.linalg.Range;

/**
 * A finite element function. The coefficients are shared, not copied; the first ones are its values
 * at the vertices.
 */
public record FeFunction(Space space, double[] coefficients) {
  /** Checks that there is one coefficient for each unknown. */
  public FeFunction {
    if (coefficients.length != space.size) {
      throw new IllegalArgumentException(
          coefficients.length + " coefficients for " + space.size + " unknowns");
    }
  }

  /**
   * A copy in another space of the same grid: the same function if that is higher, else its lower
   * part.
   */
  public FeFunction in(Space other) {
    return new FeFunction(other, Arrays.copyOf(coefficients, other.size));
  }

  /** The range of its values at the vertices. */
  public Range range() {
    return Range.of(coefficients, space.vertices());
  }

  /** Its product with a vector over the unknowns of a cell, in the order of the basis. */
  public double dot(int cell, double[] local) {
    double sum = 0;
    for (int k = 0, count = Math.min(local.length, space.perCell); k < count; k++) {
      sum += local[k] * coefficients[space.unknowns[cell * space.perCell + k]];
    }
    return sum;
  }
}
