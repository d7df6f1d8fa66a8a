package org.dualcell.cases.datafile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.dualcell.InputException;

/**
 * A table of measurements at places and times, without the rows that have no value.
 *
 * @param coordinates by axis
 * @param times none if it has no such column
 * @param deviations NaN where a row has none
 */
public record Readings(
    Sheet sheet, List<double[]> coordinates, double[] times, double[] values, double[] deviations) {

  private static final String[] TIMES = {"t", "time"};
  private static final String[] VALUES = {"value", "measured", "observed"};
  private static final String[] DEVIATIONS = {"deviation", "sigma", "sd", "std", "stdev"};

  /**
   * Finds the columns: by their headings, or else in the order x, y, z, t, value, deviation.
   *
   * @param axes the number of coordinates that it must have
   * @param timed whether it must have times
   * @param wanted the values' column, if the case names it
   */
  public static Readings of(
      Sheet all, int axes, boolean timed, Optional<String> wanted, Consumer<String> notes) {
    List<Integer> left = new ArrayList<>(all.measured());
    List<Integer> places = new ArrayList<>();
    for (int axis = 0; axis < axes + (timed ? 1 : 0); axis++) {
      places.add(take(all, left, axis < axes ? PointSheet.HEADINGS[axis] : TIMES));
    }
    if (!timed && wanted.isEmpty() && all.find(TIMES).isPresent() && left.size() > 1) {
      throw new InputException(
          all.file()
              + " has times, but the case is steady; add a table [time], or name the column");
    }
    OptionalInt deviation =
        all.named() ? all.find(DEVIATIONS) : left.stream().skip(1).mapToInt(own -> own).findFirst();
    deviation.ifPresent(column -> left.remove(Integer.valueOf(column)));
    int value =
        wanted
            .map(all::require)
            .orElseGet(() -> all.find(VALUES).orElseGet(() -> all.only(left, "column")));
    int[] gaps = IntStream.range(0, all.size()).filter(row -> all.isEmpty(row, value)).toArray();
    if (gaps.length > 0) {
      notes.accept(
          all.file() + ": rows without a value are left out: " + all.listed(IntStream.of(gaps)));
    }
    Sheet sheet = all.only(IntStream.range(0, all.size()).filter(row -> !all.isEmpty(row, value)));
    return new Readings(
        sheet,
        places.stream().limit(axes).map(sheet::column).toList(),
        timed ? sheet.column(places.get(axes)) : new double[0],
        sheet.column(value),
        deviations(sheet, deviation));
  }

  private static int take(Sheet sheet, List<Integer> left, String[] headings) {
    int column =
        (sheet.named() ? sheet.find(headings) : left.stream().mapToInt(own -> own).findFirst())
            .orElseThrow(
                () ->
                    new InputException(
                        sheet.file()
                            + " has no column "
                            + headings[0]
                            + "; head them x, y, z, t and value, as far as the case has those, or"
                            + " give one place as at"));
    left.remove(Integer.valueOf(column));
    return column;
  }

  private static double[] deviations(Sheet sheet, OptionalInt column) {
    double[] deviations = new double[sheet.size()];
    Arrays.fill(deviations, Double.NaN);
    int[] rows =
        IntStream.range(0, column.isEmpty() ? 0 : sheet.size())
            .filter(row -> !sheet.isEmpty(row, column.getAsInt()))
            .toArray();
    double[] stated =
        rows.length == 0 ? new double[0] : sheet.only(IntStream.of(rows)).column(column.getAsInt());
    for (int k = 0; k < rows.length; k++) {
      if (stated[k] <= 0) {
        throw sheet.fault(rows[k], "the deviation is " + stated[k] + "; give one above 0");
      }
      deviations[rows[k]] = stated[k];
    }
    return deviations;
  }

  /** That of a row. */
  public double[] place(int row) {
    return coordinates.stream().mapToDouble(axis -> axis[row]).toArray();
  }
}
