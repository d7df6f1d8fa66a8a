package org.dualcell;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/** A function of u that is linear between rows, and constant beyond them for a solver's trials. */
final class Table implements Coefficient {
  /**
   * A solution may overshoot an end by this share of the range, as boundary values there make it.
   */
  private static final double OVERSHOOT = 1e-4;

  private final String name;
  private final double[] arguments;
  private final double[] values;

  /** Takes over the arrays. */
  Table(String name, double[] arguments, double[] values) {
    int rows = arguments.length;
    if (rows < 2) {
      throw new InputException(name + " needs at least two rows; for a constant, give a number");
    }
    boolean rising = arguments[rows - 1] > arguments[0];
    for (int row = 1; row < rows; row++) {
      if (rising ? arguments[row] <= arguments[row - 1] : arguments[row] >= arguments[row - 1]) {
        throw new InputException(
            name
                + ": "
                + Box.number(arguments[row])
                + " follows "
                + Box.number(arguments[row - 1])
                + " in row "
                + (row + 1)
                + "; sort the rows, and give each argument once");
      }
    }
    this.name = name;
    this.arguments = rising ? arguments : reversed(arguments);
    this.values = rising ? values : reversed(values);
  }

  private static double[] reversed(double[] numbers) {
    return IntStream.rangeClosed(1, numbers.length)
        .mapToDouble(k -> numbers[numbers.length - k])
        .toArray();
  }

  /** The number of rows whose argument is at most u. */
  private int passed(double u) {
    int found = Arrays.binarySearch(arguments, u);
    return found >= 0 ? found + 1 : -found - 1;
  }

  @Override
  public double at(double x, double y, double z, double u) {
    int row = passed(u);
    if (row == 0 || row == values.length) {
      return Double.isNaN(u) ? u : values[Math.max(0, row - 1)];
    }
    double share = (u - arguments[row - 1]) / (arguments[row] - arguments[row - 1]);
    return values[row - 1] + share * (values[row] - values[row - 1]);
  }

  @Override
  public Optional<Coefficient> derivative() {
    return Optional.of(
        (x, y, z, u) -> {
          // The last row counts with the piece before it, so that the whole range has a slope.
          int row = u == arguments[values.length - 1] ? values.length - 1 : passed(u);
          return row == 0 || row == values.length
              ? 0
              : (values[row] - values[row - 1]) / (arguments[row] - arguments[row - 1]);
        });
  }

  @Override
  public boolean dependsOnPosition() {
    return false;
  }

  @Override
  public Optional<Enclosure> enclose(double[][] corners) {
    Box box = Box.around(corners, 4);
    double first = at(0, 0, 0, box.low()[3]);
    double last = at(0, 0, 0, box.high()[3]);
    double low = Math.min(first, last);
    double high = Math.max(first, last);
    int knots = 0;
    for (int row = passed(box.low()[3]);
        row < values.length && arguments[row] < box.high()[3];
        row++, knots++) {
      low = Math.min(low, values[row]);
      high = Math.max(high, values[row]);
    }
    // Between two knots it may rise as steeply as a jump does.
    double rough = high - low - (knots < 2 ? Math.abs(last - first) : 0);
    return Optional.of(new Enclosure(low, high, rough, knots == 0));
  }

  @Override
  public Optional<String> objection(double[][] corners) {
    double first = arguments[0];
    double last = arguments[arguments.length - 1];
    double slack = OVERSHOOT * (last - first);
    for (double[] corner : corners) {
      if (corner[3] < first - slack || corner[3] > last + slack) {
        return Optional.of(
            name
                + " is needed at "
                + Box.number(corner[3])
                + ", but runs from "
                + Box.number(first)
                + " to "
                + Box.number(last)
                + "; add rows, or check the units");
      }
    }
    return Optional.empty();
  }
}
