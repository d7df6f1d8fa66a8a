package org.dualcell.cases.datafile;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.InputException;
import org.dualcell.Spelling;
import org.dualcell.spi.TextEncoding;

/**
 * A table as people, programs and spreadsheets save it. Its separator, header and style of numbers
 * are settled for the whole file, and what has two readings is refused.
 */
public final class Sheet {
  private static final int MOST_MEGABYTES = 50;
  private static final int MOST_LISTED = 10;

  /** Headings of columns that tell rows apart or describe them, and measure nothing. */
  private static final Pattern LABEL =
      Pattern.compile(
          "(?i)#|unnamed: \\d+|(.*[ _.-]|f|o|object|well|point|station)?id|n[or]\\.?|(.*["
              + " _])?(name|number)|index|row"
              + "|label|well|borehole|station|point|sample|site|run|case|scenario|date|notes?"
              + "|remarks?|comments?|description|reference");

  /** A cell that was meant as a number, such as "25 pc" or "<0.1"; a date or a time is none. */
  private static final Pattern MEANT =
      Pattern.compile(
          "(?s)(?!\\d{1,4}[-/.]\\d\\d?[-/.]\\d|\\d\\d?:\\d\\d)[\\p{Punct}\\p{S}\\p{Pd}\\s]*+\\d.*");

  private final Path file;
  private final TableFormat format;
  private final Separator separator;
  private final Headings headings;
  private final List<Row> titles;
  private final List<Row> rows;
  private final int width;

  /** That of the whole file, if the case or the cells settle it. */
  private final Optional<NumberStyle> style;

  Sheet(
      Path file,
      TableFormat format,
      Separator separator,
      Headings headings,
      List<Row> titles,
      List<Row> rows) {
    this.file = file;
    this.format = format;
    this.separator = separator;
    this.headings = headings;
    this.titles = titles;
    this.rows = rows;
    width =
        Math.max(
            headings.width(), rows.stream().mapToInt(row -> row.cells().size()).max().orElse(0));
    boolean[] labels = new boolean[width];
    IntStream.range(0, width).forEach(column -> labels[column] = isLabel(column));
    style = format.decimal().or(() -> new StyleEvidence(rows, column -> !labels[column]).proved());
  }

  /**
   * Reads a file.
   *
   * @param columns how many columns of numbers its use needs
   * @param notes hears of the rows that are left out
   */
  public static Sheet read(Path file, TableFormat format, int columns, Consumer<String> notes) {
    String text = TextEncoding.decode(DataBytes.of(file, MOST_MEGABYTES));
    if (text.startsWith("PK\u0003\u0004") || text.indexOf(0) >= 0) {
      throw new InputException(file + " is no text; save the sheet as CSV");
    }
    Layout layout =
        Layouts.settle(file, text.replace("\r\n", "\n").replace('\r', '\n'), format, columns);
    if (!layout.omitted.isEmpty()) {
      notes.accept(file + ": titles, comments and totals were left out: " + listed(layout.omitted));
    }
    if (layout.headings.rows().stream().flatMap(List::stream).anyMatch(NumberStyle::isNumber)) {
      notes.accept(
          file
              + ": the headings were taken to be "
              + Row.shown(String.join(" | ", layout.headings.rows().get(0))));
    }
    return new Sheet(file, format, layout.separator, layout.headings, layout.titles, layout.data);
  }

  /** A table of plain cells by heading, whose rows count from 1. */
  public static Sheet of(Path name, Map<String, List<String>> columns) {
    int[] lengths = columns.values().stream().mapToInt(List::size).distinct().toArray();
    if (lengths.length != 1 || lengths[0] == 0) {
      throw new InputException(name + " needs columns of one length, and at least one row");
    }
    return of(
        name,
        List.copyOf(columns.keySet()),
        IntStream.range(0, lengths[0])
            .mapToObj(
                row ->
                    Row.of(
                        row + 1, columns.values().stream().map(own -> own.get(row)).toList(), true))
            .toList());
  }

  /** One whose numbers a program has written. */
  static Sheet of(Path file, List<String> headings, List<Row> rows) {
    return new Sheet(
        file,
        new TableFormat(
            Optional.empty(),
            Optional.of(NumberStyle.PLAIN),
            Optional.empty(),
            Optional.empty(),
            ""),
        Separator.COMMA,
        new Headings(List.of(headings)),
        List.of(),
        rows);
  }

  private static String listed(List<Row> rows) {
    return rows.stream()
        .limit(MOST_LISTED)
        .map(row -> "line " + row.line() + " " + row.shown())
        .collect(
            Collectors.joining(
                ", ",
                "",
                rows.size() > MOST_LISTED ? ", and " + (rows.size() - MOST_LISTED) + " more" : ""));
  }

  /** The file, as messages call it. */
  public Path file() {
    return file;
  }

  /** The number of rows of data. */
  public int size() {
    return rows.size();
  }

  /** Some rows of data, from 0, for a message. */
  public String listed(IntStream some) {
    return listed(some.mapToObj(rows::get).toList());
  }

  /** The table of some of its rows. */
  public Sheet only(IntStream some) {
    return new Sheet(
        file,
        new TableFormat(
            format.separator(), style, format.header(), format.comments(), format.table()),
        separator,
        headings,
        titles,
        some.mapToObj(rows::get).toList());
  }

  private InputException fault(Row row, String message) {
    return new InputException(file + ":" + row.line() + ": " + message);
  }

  /** The line of a row of data, from 0. */
  public long line(int row) {
    return rows.get(row).line();
  }

  /** A fault in a row of data, from 0. */
  public InputException fault(int row, String message) {
    return fault(rows.get(row), message);
  }

  /** Whether it has a header. */
  public boolean named() {
    return headings.exist();
  }

  /** Whether a column has a heading. */
  public boolean named(int column) {
    return !headings.of(column).isEmpty();
  }

  /** A column's heading, or its number from 1. */
  public String name(int column) {
    return named(column) ? headings.of(column) : Integer.toString(column + 1);
  }

  /** Whether any cell of a column is a number. */
  public boolean hasNumber(int column) {
    return rows.stream().anyMatch(row -> row.numbers().get(column));
  }

  /** Whether a cell is empty. */
  public boolean isEmpty(int row, int column) {
    return rows.get(row).cell(column).isEmpty();
  }

  /** Refuses to go by the columns' order if a line that fits no header has any of these words. */
  void requireNoTitleWith(List<String> words) {
    for (Row title : format.header().isPresent() ? List.<Row>of() : titles) {
      if (Stream.of(String.join(" ", title.cells()).toLowerCase(Locale.ROOT).split("\\P{L}+"))
          .anyMatch(words::contains)) {
        throw fault(
            title,
            "this line may be a title, or headings that do not fit the columns; give each column"
                + " one heading, or say that there are none with header = 0 under ["
                + format.table()
                + "]");
      }
    }
  }

  /** Whether a column numbers the rows from 0 or 1. */
  boolean counts(int column) {
    int first = rows.get(0).cell(column).equals("0") ? 0 : 1;
    return IntStream.range(0, rows.size())
        .allMatch(k -> rows.get(k).cell(column).equals(Integer.toString(first + k)));
  }

  /** Whether a column only tells the rows apart, as the index that pandas and R write does. */
  public boolean isLabel(int column) {
    return named(column) ? LABEL.matcher(headings.of(column)).matches() : named() && counts(column);
  }

  /** The columns that have a heading or any content. */
  public List<Integer> columns() {
    return IntStream.range(0, width)
        .filter(
            column -> named(column) || rows.stream().anyMatch(row -> !row.cell(column).isEmpty()))
        .boxed()
        .toList();
  }

  /**
   * The columns that may be meant to hold values. Those whose numbers are damaged or missing count,
   * so that no other can stand in for them.
   */
  public List<Integer> measured() {
    return columns().stream()
        .filter(column -> !isLabel(column))
        .filter(
            column ->
                rows.stream().allMatch(row -> row.cell(column).matches("|-"))
                    || rows.stream()
                        .map(row -> row.cell(column))
                        .anyMatch(
                            cell ->
                                NumberStyle.isNumber(cell)
                                    || MEANT.matcher(cell).matches()
                                    || Row.marksMissing(cell)))
        .toList();
  }

  /** The column with any of these headings, whatever its letter case and its unit. */
  public OptionalInt find(String... wanted) {
    int[] found = headings.find(wanted);
    if (found.length > 1) {
      throw new InputException(
          String.format(
              Locale.ROOT,
              "%s: columns %d and %d could both be '%s'; rename one",
              file,
              found[0] + 1,
              found[1] + 1,
              wanted[0]));
    }
    return IntStream.of(found).findFirst();
  }

  /** Those of some names that come nearest to a column's heading, if it may be any. */
  public List<String> namesOf(int column, List<String> names) {
    return headings.namesOf(column, names);
  }

  /** The column of a heading, or of a number from 1. */
  public int require(String name) {
    return find(name)
        .orElseGet(
            () ->
                columns().stream()
                    .filter(column -> Integer.toString(column + 1).equals(name))
                    .findFirst()
                    .orElseThrow(
                        () ->
                            new InputException(
                                file + ": " + Spelling.unknown("column", name, names(columns())))));
  }

  /**
   * The only one of some columns.
   *
   * @param key the key that would choose among several
   */
  public int only(List<Integer> candidates, String key) {
    if (candidates.size() != 1) {
      throw new InputException(
          file
              + (candidates.isEmpty()
                  ? " has no column of values among "
                      + String.join(", ", names(columns()))
                      + "; add one, or name it with "
                  : " has the columns "
                      + String.join(", ", names(candidates))
                      + "; choose one with ")
              + key);
    }
    return candidates.get(0);
  }

  private List<String> names(List<Integer> columns) {
    return columns.stream().map(this::name).toList();
  }

  /** The numbers of a column. */
  public double[] column(int column) {
    NumberStyle own = style.orElseGet(() -> styleOf(column));
    double[] numbers = new double[rows.size()];
    boolean percents = rows.stream().anyMatch(row -> row.cell(column).endsWith("%"));
    for (int k = 0; k < numbers.length; k++) {
      String cell = rows.get(k).cell(column);
      numbers[k] = own.parse(cell);
      if (!Double.isFinite(numbers[k]) || (percents && !cell.endsWith("%") && numbers[k] != 0)) {
        throw fault(k, "the column '" + name(column) + "' " + defect(cell, own));
      }
    }
    return numbers;
  }

  private static String defect(String cell, NumberStyle style) {
    if (cell.isEmpty()) {
      return "is empty here; fill it in, or remove the row";
    }
    String has = "has " + Row.shown(cell);
    if (Double.isFinite(style.parse(cell))) {
      return has + " among percentages; give all cells the sign %, or none";
    }
    return NumberStyle.isNumber(cell) && !style.fits(cell)
        ? has + ", but the decimal mark is '" + style.mark() + "'; write all numbers in one style"
        : has + "; give a plain number, without a unit";
  }

  /** Where the file as a whole has no style, as when its columns were pasted together. */
  private NumberStyle styleOf(int column) {
    StyleEvidence evidence = new StyleEvidence(rows, own -> own == column);
    List<StyleEvidence.Witness> conflict = evidence.conflict();
    if (!conflict.isEmpty()) {
      throw fault(
          conflict.get(0).row(),
          Row.shown(conflict.get(0).cell())
              + " and "
              + Row.shown(conflict.get(1).cell())
              + " have different marks for decimals; use one");
    }
    return evidence
        .proved()
        .or(() -> evidence.customary(separator))
        .orElseThrow(() -> twoValues(evidence.doubt().orElseThrow()));
  }

  private InputException twoValues(StyleEvidence.Witness doubt) {
    return fault(
        doubt.row(),
        String.format(
            Locale.ROOT,
            "%s may be %s or %s, as its mark may part thousands or decimals; %s",
            Row.shown(doubt.cell()),
            BigDecimal.valueOf(NumberStyle.POINT.parse(doubt.cell()))
                .stripTrailingZeros()
                .toPlainString(),
            BigDecimal.valueOf(NumberStyle.COMMA.parse(doubt.cell()))
                .stripTrailingZeros()
                .toPlainString(),
            format.choose("decimal", "\".\"", "\",\"")));
  }
}
