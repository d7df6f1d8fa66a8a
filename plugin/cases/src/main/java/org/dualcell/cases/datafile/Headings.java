package org.dualcell.cases.datafile;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The rows that name a table's columns. A title of several cells or a row of descriptions cannot be
 * told from the names, so a name counts in any of them.
 *
 * @param rows the one nearest to the data first
 */
record Headings(List<List<String>> rows) {
  static final Headings NONE = new Headings(List.of());

  private static final List<UnaryOperator<String>> FORMS =
      List.of(
          name -> name,
          Units::bare,
          name -> name.toLowerCase(Locale.ROOT),
          name -> Units.bare(name).toLowerCase(Locale.ROOT));

  /** Words that blanks have parted, with each unit in brackets joined to its name again. */
  static List<String> joined(List<String> words) {
    List<String> cells = new ArrayList<>();
    for (String word : words) {
      int last = cells.size() - 1;
      if (last >= 0
          && (!balanced(cells.get(last)) || word.startsWith("(") || word.startsWith("["))) {
        cells.set(last, cells.get(last) + " " + word);
      } else {
        cells.add(word);
      }
    }
    return cells;
  }

  static boolean balanced(String cell) {
    return cell.chars().filter(next -> next == '(' || next == '[').count()
        == cell.chars().filter(next -> next == ')' || next == ']').count();
  }

  boolean exist() {
    return !rows.isEmpty();
  }

  int width() {
    return rows.isEmpty() ? 0 : rows.get(0).size();
  }

  /** Empty if the column has none. */
  String of(int column) {
    return column < width() ? rows.get(0).get(column) : "";
  }

  /** The columns with any of these names: as they are, or else in any case and without units. */
  int[] find(String... names) {
    for (UnaryOperator<String> form : FORMS) {
      List<String> keys = Stream.of(names).map(form).toList();
      int[] found =
          rows.stream()
              .flatMapToInt(
                  row ->
                      IntStream.range(0, row.size())
                          .filter(column -> keys.contains(form.apply(row.get(column)))))
              .distinct()
              .sorted()
              .toArray();
      if (found.length > 0) {
        return found;
      }
    }
    return new int[0];
  }

  /** Those of some names that a column has, in the strictest form that it has any. */
  List<String> namesOf(int column, List<String> names) {
    for (UnaryOperator<String> form : FORMS) {
      List<String> own =
          rows.stream()
              .filter(row -> column < row.size())
              .map(row -> form.apply(row.get(column)))
              .toList();
      List<String> found = names.stream().filter(name -> own.contains(form.apply(name))).toList();
      if (!found.isEmpty()) {
        return found;
      }
    }
    return List.of();
  }
}
