package org.dualcell.cases.datafile;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Which rows of a text are headings, data or neither, if one separator parts its cells. */
final class Layout {
  private static final Pattern TOTAL =
      Pattern.compile(
          "(?i)((grand |sub-?)?total[es]?|sum(me|a)?|somme|gesamt(summe)?|\u03a3)\\s*+:?");

  final Separator separator;

  /** The columns that mostly hold numbers. */
  final BitSet numeric = new BitSet();

  final Headings headings;
  final List<Row> data = new ArrayList<>();

  /** The rows above the data that are no headings. */
  final List<Row> titles = new ArrayList<>();

  /** The rows that are left out, though they have numbers or stand among the data. */
  final List<Row> omitted = new ArrayList<>();

  /** Rows of the data that may as well be comments. */
  final List<Row> doubtful = new ArrayList<>();

  final Optional<Integer> unclosedQuote;

  private final List<String> lines;
  private final TableFormat format;
  private final List<Row> rows;

  /** Whether any row with numbers is surely no comment, and any such has a label with a digit. */
  private final boolean anyPlain;

  private final boolean numberedLabels;

  /** The usual and the greatest number of cells in a row with numbers. */
  final int width;

  private final int widest;

  /** How far any row of the data has numbers. */
  final int widthOfNumbers;

  /** Whether the rows start with "1", "2" and so on, over which R writes no heading. */
  private final boolean rowNames;

  Layout(String text, Separator separator, TableFormat format) {
    lines = separator == Separator.BLANKS ? text.lines().toList() : List.of();
    this.separator = separator;
    this.format = format;
    Separator.Split split = separator.split(text);
    rows = split.rows();
    unclosedQuote = split.unclosed();
    List<Row> below =
        rows.stream()
            .filter(row -> row.line() > format.header().orElse(0) && !isTotal(row))
            .toList();
    List<Row> plain = richestRun(below.stream().filter(row -> !row.hashed()).toList());
    anyPlain = !plain.isEmpty();
    numberedLabels = plain.stream().anyMatch(row -> row.cell(0).matches("(?s)\\d.*"));
    List<Row> sample = anyPlain ? plain : richestRun(below);
    width = usualWidth(sample);
    rowNames =
        separator != Separator.COMMA
            && IntStream.range(0, sample.size())
                .allMatch(
                    k ->
                        sample.get(k).quoted()
                            && sample.get(k).cell(0).equals(Integer.toString(k + 1)));
    int[] counts = new int[sample.stream().mapToInt(row -> row.cells().size()).max().orElse(0)];
    sample.forEach(row -> row.numbers().stream().forEach(column -> counts[column]++));
    int most = IntStream.of(counts).max().orElse(0);
    IntStream.range(0, counts.length)
        .filter(column -> 2 * counts[column] > most)
        .forEach(numeric::set);
    widest =
        sample.stream()
            .filter(row -> row.measures(numeric))
            .mapToInt(row -> row.cells().size())
            .max()
            .orElse(0);

    int anchor = firstFullRow();
    List<Integer> header = anchor < 0 ? List.of() : headerRows(anchor);
    headings = new Headings(withoutUnits(header.stream().map(k -> names(rows.get(k))).toList()));
    if (anchor >= 0) {
      sort(header, header.isEmpty() ? startWithoutHeader(anchor) : header.get(0) + 1);
    }
    widthOfNumbers = data.stream().mapToInt(row -> row.numbers().length()).max().orElse(0);
  }

  /** Of the runs of rows with numbers, the best likeness of data: titles have fewer to a row. */
  private static List<Row> richestRun(List<Row> rows) {
    List<List<Row>> runs = new ArrayList<>();
    for (int start = 0, end = 0; end <= rows.size(); end++) {
      if (end == rows.size() || rows.get(end).numbers().isEmpty()) {
        runs.add(rows.subList(start, end));
        start = end + 1;
      }
    }
    return runs.stream()
        .max(
            Comparator.comparingDouble(
                run ->
                    run.stream()
                        .mapToDouble(row -> Math.pow(row.numbers().cardinality(), 2))
                        .sum()))
        .orElse(List.of());
  }

  private static boolean isTotal(Row row) {
    return TOTAL.matcher(row.cell(row.filled().findFirst().orElse(0))).matches();
  }

  private static int usualWidth(List<Row> sample) {
    Map<Integer, Long> counts =
        sample.stream()
            .map(row -> row.cells().size())
            .collect(Collectors.groupingBy(Function.identity(), Collectors.counting()));
    return counts.entrySet().stream()
        .max(Map.Entry.<Integer, Long>comparingByValue().thenComparing(entry -> -entry.getKey()))
        .map(Map.Entry::getKey)
        .orElse(0);
  }

  /** A row that starts with # is data only if that starts a label, and numbers follow. */
  private boolean isComment(Row row) {
    return row.hashed()
        && format
            .comments()
            .orElseGet(
                () ->
                    numeric.get(0)
                        || !row.cell(0).matches("#\\S.*")
                        || !row.numbers().intersects(numeric));
  }

  private int first(Predicate<Row> test, int from) {
    return IntStream.range(from, rows.size())
        .filter(k -> rows.get(k).line() > format.header().orElse(0))
        .filter(k -> !isComment(rows.get(k)) && test.test(rows.get(k)))
        .findFirst()
        .orElse(-1);
  }

  /** A row that is surely data. With one column of numbers, "Year,2024" looks like one too. */
  private int firstFullRow() {
    if (numeric.isEmpty()) {
      return -1;
    }
    int named = numeric.cardinality() == 1 ? first(this::canName, 0) : -1;
    int full = first(row -> row.fills(numeric), named + 1);
    return full >= 0 ? full : first(row -> row.numbers().intersects(numeric), 0);
  }

  /** A row's cells as headings. */
  private List<String> names(Row row) {
    List<String> cells = new ArrayList<>(row.cells());
    if (row.hashed() && (separator.aligns() || !cells.get(0).equals("#"))) {
      cells.set(0, cells.get(0).replaceFirst("^#+\\s*", ""));
    }
    if (separator.aligns()) {
      cells.remove("");
      if (cells.size() != width) {
        List<String> joined = Headings.joined(cells);
        cells = new ArrayList<>(joined.size() <= width ? joined : byGaps(row, joined));
      }
    }
    if (rowNames && row.quoted() && cells.size() == width - 1) {
      cells.add(0, "");
    }
    return cells;
  }

  /** Headings of several words are often set further apart than their words. */
  private List<String> byGaps(Row row, List<String> otherwise) {
    String line = lines.isEmpty() ? "" : lines.get(row.line() - 1);
    return Separator.GAPS.split(line.replaceFirst("^\\s*#+", "")).rows().stream()
        .map(Row::cells)
        .filter(cells -> cells.size() == width)
        .findFirst()
        .orElse(otherwise);
  }

  /** Whether a row is text with a cell for each column, or at least for two. */
  private boolean canName(Row row) {
    return !row.measures(numeric) && spans(names(row));
  }

  private boolean spans(List<String> names) {
    if (separator.aligns()) {
      return names.size() >= numeric.length() && names.size() <= widest;
    }
    int[] filled = IntStream.range(0, names.size()).filter(k -> !names.get(k).isEmpty()).toArray();
    return filled.length > 1
        || (filled.length == 1 && filled[0] == numeric.length() - 1 && filled[0] <= 1);
  }

  /** The rows that may hold the headings, from the data upwards. */
  private List<Integer> headerRows(int anchor) {
    List<Integer> above = IntStream.iterate(anchor - 1, k -> k >= 0, k -> k - 1).boxed().toList();
    if (format.header().isPresent()) {
      return IntStream.range(0, anchor)
          .filter(k -> rows.get(k).line() == format.header().get())
          .boxed()
          .toList();
    }
    for (boolean comments : new boolean[] {false, true}) {
      List<Integer> found =
          above.stream()
              .filter(k -> comments || !rows.get(k).hashed() || rows.get(k).cell(0).equals("#"))
              .dropWhile(k -> !canName(rows.get(k)))
              .takeWhile(k -> !rows.get(k).measures(numeric))
              .filter(k -> canName(rows.get(k)))
              .toList();
      if (!found.stream().allMatch(k -> isUnits(names(rows.get(k))))
          || (comments && !found.isEmpty())) {
        return found;
      }
    }
    return above.stream().limit(1).filter(k -> namesSomeByNumbers(rows.get(k))).toList();
  }

  /** As in "x, y, 2020, 2021". A damaged row of data has a number first, or a digit in its text. */
  private boolean namesSomeByNumbers(Row row) {
    List<String> names = names(row);
    List<String> words =
        numeric.stream()
            .mapToObj(column -> column < names.size() ? names.get(column) : "")
            .takeWhile(name -> !NumberStyle.isNumber(name))
            .toList();
    return spans(names)
        && !words.isEmpty()
        && words.stream().allMatch(word -> word.matches("\\p{L}\\D*") && !Row.marksMissing(word));
  }

  private boolean isUnits(List<String> names) {
    List<String> own =
        numeric.stream()
            .filter(column -> column < names.size() && !names.get(column).isEmpty())
            .mapToObj(names::get)
            .toList();
    return 2 * own.stream().filter(Units::isUnit).count() > own.size();
  }

  /** Units stand below names, so the top row is never one of them. */
  private List<List<String>> withoutUnits(List<List<String>> upwards) {
    return IntStream.range(0, upwards.size())
        .filter(k -> k == upwards.size() - 1 || !isUnits(upwards.get(k)))
        .mapToObj(upwards::get)
        .toList();
  }

  /** A damaged first row must not pass for a title. */
  private int startWithoutHeader(int anchor) {
    int start = anchor;
    while (start > 0
        && rows.get(start - 1).measures(numeric)
        && (!separator.aligns() || rows.get(start - 1).numbers().get(numeric.nextSetBit(0)))) {
      start--;
    }
    return start;
  }

  private void sort(List<Integer> header, int start) {
    int last = rows.size() - 1;
    while (last > start && !rows.get(last).measures(numeric)) {
      last--;
    }
    for (int k = 0; k < rows.size(); k++) {
      Row row = rows.get(k);
      if (k >= start && k <= last && isData(row, header)) {
        data.add(row);
      } else if (!header.contains(k)) {
        boolean among = !data.isEmpty() && !isComment(row);
        if (among || row.numbers().intersects(numeric)) {
          omitted.add(row);
        }
        if (data.isEmpty()) {
          titles.add(row);
        }
      }
    }
    if (format.comments().isEmpty() && anyPlain) {
      data.stream()
          .filter(row -> row.hashed() && (numberedLabels || !row.cell(0).matches("#\\d.*")))
          .forEach(doubtful::add);
    }
  }

  /** Text amid the data is kept if it fills their columns, so that reading those refuses it. */
  private boolean isData(Row row, List<Integer> header) {
    if (isComment(row) || isTotal(row)) {
      return false;
    }
    return row.measures(numeric)
        || (!data.isEmpty()
            && numeric.stream().allMatch(column -> !row.cell(column).isEmpty())
            && header.stream().noneMatch(k -> rows.get(k).cells().equals(row.cells())));
  }
}
