package org.dualcell;

import java.util.List;

/**
 * The solution, or a derivative, at several places. The tolerance holds for each, and {@link
 * Estimate#profile()} has them all; the estimate's own figures are the last one's.
 *
 * @param last the point value that is wanted, at the last place
 * @param before the other places, in their order along a path
 */
public record Profile(Quantity last, List<List<Double>> before) implements Goal {

  /**
   * The solution at one place, with the members of an {@link Estimate} that bear these names.
   *
   * @param met whether the answer is reliably within the tolerance
   */
  public record Entry(
      List<Double> place, double value, double corrected, double uncertainty, boolean met) {}

  /** Checks that it is of a point value, and copies the places. */
  public Profile {
    if (!(last.plain() instanceof Quantity.Point) || before.isEmpty()) {
      throw new InputException("a profile takes a point value at two places or more; give those");
    }
    before = before.stream().<List<Double>>map(List::copyOf).toList();
  }

  @Override
  public List<Quantity> quantities() {
    return List.of(last);
  }

  @Override
  public double combine(double[] values) {
    return values[0];
  }
}
