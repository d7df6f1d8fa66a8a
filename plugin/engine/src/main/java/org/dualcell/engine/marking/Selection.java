package org.dualcell.engine.marking;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** Picks the cells with the largest values, in time proportional to their number. */
public final class Selection {
  private Selection() {}

  /**
   * A smallest set of cells whose values add up to at least a bulk; of equal values, the earlier
   * cells. Cells of value 0 are never taken.
   */
  public static int[] bulk(double[] values, double bulk) {
    return largest(values, bulk, value -> value);
  }

  /** So many of the cells with the largest values, as {@link #bulk} would take them. */
  public static int[] count(double[] values, double count) {
    return largest(values, count, value -> 1);
  }

  /** Finds the least value to take byte by byte: the bits of positive doubles sort as they do. */
  private static int[] largest(double[] values, double wanted, DoubleUnaryOperator mass) {
    long least = 0;
    double missing = wanted;
    for (int shift = 56; shift >= 0; shift -= 8) {
      double[] masses = new double[256];
      for (double value : values) {
        long bits = Double.doubleToLongBits(value);
        if (value > 0 && (bits >>> shift >>> 8) == (least >>> shift >>> 8)) {
          masses[(int) (bits >>> shift) & 255] += mass.applyAsDouble(value);
        }
      }
      int digit = 255;
      for (; digit > 0 && masses[digit] < missing; digit--) {
        missing -= masses[digit];
      }
      least |= (long) digit << shift;
    }
    double threshold = Double.longBitsToDouble(least);
    IntStream.Builder cells = IntStream.builder();
    for (int cell = 0; wanted > 0 && cell < values.length; cell++) {
      if (values[cell] > threshold) {
        cells.add(cell);
      } else if (values[cell] == threshold && threshold > 0 && missing > 0) {
        cells.add(cell);
        missing -= mass.applyAsDouble(threshold);
      }
    }
    return cells.build().toArray();
  }
}
