package org.dualcell.cases.datafile;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.InputException;
import org.dualcell.Spelling;
import org.dualcell.spi.TextEncoding;

/**
 * A table as spreadsheets save it: with commas, semicolons, tabs or blanks, decimal points or
 * commas, any title and empty rows, and a header that may have a row of units below it.
 */
public final class Sheet {
  private static final int MOST_MEGABYTES = 50;
  private static final Pattern NUMBER =
      Pattern.compile("[-+\u2212]?+(?:\\d++[.,]?+\\d*+|[.,]\\d++)(?:[eEdD][-+\u2212]?+\\d++)?+");

  /** A number whose mark may as well separate thousands. */
  private static final Pattern GROUPED = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");

  private static final Pattern UNIT = Pattern.compile("\\s*+[\\[(/].*+", Pattern.DOTALL);

  private final Path file;
  private final char delimiter;
  private final List<String> names;
  private final List<CsvRows.Row> rows;

  private Sheet(Path file, String text) {
    this.file = file;
    delimiter = CsvRows.delimiter(text);
    List<CsvRows.Row> all = CsvRows.split(text, delimiter, file);
    // A title may hold a year, so data start with the first row that is half as numeric as the
    // last.
    long least = Math.max(1, all.stream().mapToLong(Sheet::numbers).max().orElse(0) / 2 + 1);
    int first =
        IntStream.range(0, all.size())
            .filter(k -> numbers(all.get(k)) >= least)
            .findFirst()
            .orElseThrow(
                () ->
                    new InputException(
                        file
                            + " has no row of numbers; save the table as CSV, with one number in"
                            + " each cell"));
    int width = all.get(first).cells().size();
    // A damaged first row must not pass for a header.
    while (first > 0
        && !all.get(first - 1).cells().isEmpty()
        && isNumber(all.get(first - 1).cell(0))) {
      first--;
    }
    rows =
        all.subList(first, all.size()).stream()
            .filter(row -> !row.cell(0).startsWith("#"))
            .toList();
    names = header(all.subList(0, first), width);
    for (CsvRows.Row row : rows) {
      if (row.cells().size() > Math.max(width, names.size())
          || (!names.isEmpty() && numbers(row) > names.size())) {
        throw fault(
            row,
            "this row has "
                + row.cells().size()
                + " cells, more than the "
                + (names.isEmpty() ? "first has" : "header has")
                + (delimiter == ','
                    ? "; if its commas are decimal marks, save the table with semicolons"
                    : "; remove the surplus"));
      }
    }
  }

  /** Reads a file. */
  public static Sheet read(Path file) {
    String text = TextEncoding.decode(DataBytes.of(file, MOST_MEGABYTES));
    if (text.startsWith("PK\u0003\u0004") || text.indexOf(0) >= 0) {
      throw new InputException(file + " is no text; save the sheet as CSV");
    }
    return new Sheet(file, text.replace("\r\n", "\n").replace('\r', '\n'));
  }

  /** The last row above the data, or the one before if that has only units. */
  private List<String> header(List<CsvRows.Row> above, int width) {
    int last = above.size() - 1;
    if (last >= 1
        && above.get(last - 1).cells().size() >= Math.max(2, width)
        && above.get(last).cells().stream()
            .allMatch(cell -> cell.matches("|-|[\\[(].*|.*[/\u00b0%].*|[a-wA-W]{1,3}\\d?"))) {
      last--;
    }
    if (last < 0) {
      return List.of();
    }
    List<String> cells = new ArrayList<>(above.get(last).cells());
    cells.set(0, cells.get(0).replaceFirst("^#\\s*", ""));
    if (delimiter == CsvRows.BLANKS) {
      cells.remove("");
      return cells.size() == width ? cells : List.of();
    }
    return cells.size() == 1 && width > 2
        ? List.of()
        : cells.size() == 1 && width == 2 && above.size() == 1 && cells.get(0).contains(" ")
            ? List.of()
            : cells;
  }

  private static boolean isNumber(String cell) {
    return NUMBER.matcher(cell).matches();
  }

  private static long numbers(CsvRows.Row row) {
    return row.cells().stream().filter(Sheet::isNumber).count();
  }

  private InputException fault(CsvRows.Row row, String message) {
    return new InputException(file + ":" + row.line() + ": " + message);
  }

  /** A fault in a row of data, from 0. */
  public InputException fault(int row, String message) {
    return fault(rows.get(row), message);
  }

  /** Whether it has a header. */
  public boolean named() {
    return !names.isEmpty();
  }

  /** A column's heading, or its number from 1. */
  public String name(int column) {
    return column < names.size() && !names.get(column).isEmpty()
        ? names.get(column)
        : Integer.toString(column + 1);
  }

  /** The columns in which some cell is a number. */
  public List<Integer> numericColumns() {
    int width = rows.stream().mapToInt(row -> row.cells().size()).max().orElse(0);
    return IntStream.range(0, width)
        .filter(column -> rows.stream().anyMatch(row -> isNumber(row.cell(column))))
        .boxed()
        .toList();
  }

  /** The column with any of these headings, whatever its letter case and its unit in brackets. */
  public OptionalInt find(String... wanted) {
    List<UnaryOperator<String>> forms =
        List.of(
            name -> name,
            name -> name.toLowerCase(Locale.ROOT),
            name -> UNIT.matcher(name.toLowerCase(Locale.ROOT)).replaceFirst(""));
    for (UnaryOperator<String> form : forms) {
      List<String> keys = Stream.of(wanted).map(form).toList();
      int[] found =
          IntStream.range(0, names.size())
              .filter(k -> keys.contains(form.apply(names.get(k))))
              .toArray();
      if (found.length > 1) {
        throw new InputException(
            file
                + ": columns "
                + (found[0] + 1)
                + " and "
                + (found[1] + 1)
                + " could both be '"
                + wanted[0]
                + "'; rename one");
      }
      if (found.length == 1) {
        return OptionalInt.of(found[0]);
      }
    }
    return OptionalInt.empty();
  }

  /** The column of a heading or of a number from 1; without one, the only one among some. */
  public int choose(Optional<String> wanted, List<Integer> candidates) {
    List<String> known = candidates.stream().map(this::name).toList();
    if (wanted.isEmpty()) {
      if (candidates.size() != 1) {
        throw new InputException(
            file
                + (known.isEmpty()
                    ? " has no column of values; add one"
                    : " has the columns " + String.join(", ", known) + "; choose one with field"));
      }
      return candidates.get(0);
    }
    String name = wanted.get();
    return find(name)
        .orElseGet(
            () ->
                candidates.stream()
                    .filter(column -> Integer.toString(column + 1).equals(name))
                    .findFirst()
                    .orElseThrow(
                        () ->
                            new InputException(
                                file + ": " + Spelling.unknown("column", name, known))));
  }

  /** The numbers of a column. */
  public double[] column(int column) {
    double[] numbers = new double[rows.size()];
    for (int k = 0; k < numbers.length; k++) {
      String cell = rows.get(k).cell(column);
      numbers[k] =
          isNumber(cell)
              ? Double.parseDouble(
                  cell.replace(',', '.').replace('\u2212', '-').replace('d', 'e').replace('D', 'e'))
              : Double.NaN;
      if (!Double.isFinite(numbers[k])) {
        throw fault(
            k,
            "the column '"
                + name(column)
                + "' "
                + (cell.isEmpty()
                    ? "is empty here; fill it in, or remove the row"
                    : "has '"
                        + cell.substring(0, Math.min(cell.length(), 40))
                        + "'; give a plain number, without units or separators of thousands"));
      }
    }
    checkMarks(column);
    return numbers;
  }

  /** Refuses a column in which 1.200 or 1,200 could mean twelve hundred. */
  private void checkMarks(int column) {
    List<CsvRows.Row> marked =
        rows.stream().filter(row -> row.cell(column).matches(".*[.,].*")).toList();
    if (marked.isEmpty()) {
      return;
    }
    String first = marked.get(0).cell(column);
    boolean comma = first.contains(",");
    for (CsvRows.Row row : marked) {
      if (row.cell(column).contains(",") != comma) {
        throw fault(
            row,
            "'"
                + row.cell(column)
                + "' and '"
                + first
                + "' have different marks, so one may separate thousands; use one decimal mark, and"
                + " no other");
      }
    }
    // Each delimiter has its usual decimal mark; the other is doubtful among whole numbers.
    boolean usual = delimiter == ';' ? comma : !comma;
    if (!usual
        && marked.size() < rows.size()
        && marked.stream().allMatch(row -> GROUPED.matcher(row.cell(column)).matches())) {
      throw fault(
          marked.get(0),
          "the mark in '"
              + first
              + "' may separate thousands or decimals; save the numbers without separators of"
              + " thousands");
    }
  }
}
