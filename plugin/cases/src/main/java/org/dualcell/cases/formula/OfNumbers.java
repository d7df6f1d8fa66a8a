package org.dualcell.cases.formula;

import java.util.Arrays;
import java.util.Optional;
import org.dualcell.DerivedGoal;
import org.dualcell.Enclosure;
import org.dualcell.Field;

/**
 * A formula whose inputs are some numbers.
 *
 * @param order by input, its place among those
 */
record OfNumbers(Field formula, int[] order) implements DerivedGoal.Enclosing {

  /** A box of more dimensions has too many corners. */
  private static final int MOST_ENCLOSED = 10;

  @Override
  public double applyAsDouble(double[] values) {
    return formula.given(Arrays.stream(order).mapToDouble(k -> values[k]).toArray(), 0, 0, 0, 0);
  }

  @Override
  public Optional<Enclosure> enclose(double[] low, double[] high) {
    if (order.length > MOST_ENCLOSED) {
      return Optional.empty();
    }
    double[][] corners = new double[1 << order.length][Enclosure.FIRST_INPUT + order.length];
    for (int corner = 0; corner < corners.length; corner++) {
      for (int k = 0; k < order.length; k++) {
        corners[corner][Enclosure.FIRST_INPUT + k] =
            ((corner >> k & 1) == 0 ? low : high)[order[k]];
      }
    }
    return formula.enclose(corners);
  }
}
