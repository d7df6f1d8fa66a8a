package org.dualcell.cases.datafile;

import java.util.BitSet;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * A line of a table that is not empty.
 *
 * @param cells with any empty ones at the end
 * @param quoted whether the first cell stands in quotes
 * @param numbers the columns in which it has a number
 */
record Row(int line, List<String> cells, boolean quoted, BitSet numbers) {
  /** What spreadsheets and programs write in place of a number. */
  private static final Pattern MISSING =
      Pattern.compile("NA|(?i:n/a|n\\.a\\.?|[-+]?(nan|inf(inity)?)|null|#N/?[AV]|#\\S+[!?]|##+)");

  static Row of(int line, List<String> cells, boolean quoted) {
    BitSet numbers = new BitSet();
    for (int column = 0; column < cells.size(); column++) {
      numbers.set(column, NumberStyle.isNumber(cells.get(column)));
    }
    return new Row(line, List.copyOf(cells), quoted, numbers);
  }

  static boolean marksMissing(String cell) {
    return MISSING.matcher(cell).matches();
  }

  String cell(int column) {
    return column < cells.size() ? cells.get(column) : "";
  }

  /** The columns in which it is not empty. */
  IntStream filled() {
    return IntStream.range(0, cells.size()).filter(column -> !cells.get(column).isEmpty());
  }

  /** Whether it starts as a comment does. */
  boolean hashed() {
    return !quoted && cell(0).startsWith("#") && !(marksMissing(cell(0)) && !numbers.isEmpty());
  }

  /** Whether it has a number, or the mark of a missing one, in any of these columns. */
  boolean measures(BitSet columns) {
    return numbers.intersects(columns)
        || columns.stream().anyMatch(column -> marksMissing(cell(column)));
  }

  /** Whether it has numbers in all of these columns. */
  boolean fills(BitSet columns) {
    return columns.stream().allMatch(numbers::get);
  }

  /** Its cells, short enough for a message. */
  String shown() {
    return shown(String.join(" | ", cells));
  }

  static String shown(String text) {
    return "'" + (text.length() > 60 ? text.substring(0, 60) + "..." : text) + "'";
  }
}
