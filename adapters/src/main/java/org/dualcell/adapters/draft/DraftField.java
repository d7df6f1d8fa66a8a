package org.dualcell.adapters.draft;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.DoubleStream;

/** Values that a file gives to nodes or elements, by their numbers. */
public final class DraftField {
  /** A wider field must be complete, so that a few entries cannot claim a huge array. */
  private static final int WIDEST_PARTIAL = 9;

  private final int components;
  private final NumberIndex items = new NumberIndex();
  private final DoubleStream.Builder values = DoubleStream.builder();
  private double[] given = new double[0];

  /** A field without entries, of at least one component. */
  public DraftField(int components) {
    this.components = components;
  }

  /** The number of values per entry. */
  public int components() {
    return components;
  }

  /** Starts the entry of a node or element. Its values must follow. */
  public void entry(long number) {
    items.add(number);
  }

  /** Adds the next value of the current entry. */
  public void value(double value) {
    values.add(value);
  }

  /** Adds the entries of consecutive nodes or elements. */
  public void entries(long first, double[] all) {
    for (int k = 0; k < all.length; k++) {
      if (k % components == 0) {
        entry(first + k / components);
      }
      value(all[k]);
    }
  }

  /**
   * The values of the numbered items, with NaN for the missing; empty if it is of no use to them.
   */
  public Optional<double[]> valuesOf(long[] numbers) {
    long found = Arrays.stream(numbers).filter(number -> items.find(number) >= 0).count();
    if (found == 0 || (found < numbers.length && components > WIDEST_PARTIAL)) {
      return Optional.empty();
    }
    if (given.length == 0) {
      given = values.build().toArray();
    }
    double[] picked = new double[numbers.length * components];
    Arrays.fill(picked, Double.NaN);
    for (int item = 0; item < numbers.length; item++) {
      int entry = items.find(numbers[item]);
      if (entry >= 0) {
        System.arraycopy(given, entry * components, picked, item * components, components);
      }
    }
    return Optional.of(picked);
  }
}
