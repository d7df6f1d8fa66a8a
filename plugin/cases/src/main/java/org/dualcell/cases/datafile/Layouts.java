package org.dualcell.cases.datafile;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dualcell.InputException;

/**
 * Reads a text with each separator, takes the {@link Layout} that explains it best, and checks
 * that.
 */
final class Layouts {
  /** Excel's way to name the separator. */
  private static final Pattern STATED = Pattern.compile("(?i)\"?sep=(.)\"?[;,\t]*+\n");

  /** Numbers that a wrong separator has left together, or torn apart. */
  private static final Pattern DEBRIS = Pattern.compile("(?=\\D*+\\d)\\P{L}++");

  private static final Pattern GLUED = Pattern.compile("\\d[;\t|]\\s*+[-+.]?\\d");

  /** The lesser is the better. */
  private static final Comparator<Fit> RANK =
      Comparator.<Fit, Boolean>comparing(fit -> !fit.usable)
          .thenComparing(Fit::glued)
          .thenComparing(fit -> !fit.named)
          .thenComparingLong(Fit::flaws)
          .thenComparing(fit -> fit.layout.headings.width() < 2);

  /**
   * How well a layout explains its text.
   *
   * @param usable whether it has the columns that the table's use needs
   * @param glued whether most rows keep a separator that no number has
   * @param flaws its cells of debris, and its rows of another width than the rest
   */
  private record Fit(Layout layout, boolean usable, boolean glued, boolean named, long flaws) {}

  private final Path file;
  private final TableFormat format;

  private Layouts(Path file, TableFormat format) {
    this.file = file;
    this.format = format;
  }

  /** For a table that needs so many columns of numbers; a single one needs a heading too. */
  static Layout settle(Path file, String content, TableFormat format, int columns) {
    Matcher stated = STATED.matcher(content);
    boolean states = stated.lookingAt();
    String text = states ? content.substring(stated.end() - 1) : content;
    Optional<Separator> given =
        format
            .separator()
            .or(
                () ->
                    Stream.of(Separator.values())
                        .filter(own -> states && own.occursIn(stated.group(1)))
                        .findFirst());
    List<Fit> fits =
        Stream.of(Separator.values())
            .filter(
                own ->
                    given
                        .map(own::equals)
                        .orElseGet(() -> own == Separator.SEMICOLON || own.occursIn(text)))
            .map(own -> fit(new Layout(text, own, format), columns))
            .sorted(RANK)
            .toList();
    Layouts checks = new Layouts(file, format);
    checks.requireOnly(fits);
    checks.requireSound(fits.get(0).layout);
    return fits.get(0).layout;
  }

  private static Fit fit(Layout layout, int columns) {
    long flaws =
        layout.headings.rows().stream()
            .flatMap(List::stream)
            .filter(name -> !Headings.balanced(name))
            .count();
    long glued = 0;
    for (Row row : layout.data) {
      List<String> others =
          row.filled().filter(column -> !row.numbers().get(column)).mapToObj(row::cell).toList();
      flaws += others.stream().filter(DEBRIS.asMatchPredicate()).count();
      flaws += row.cells().size() != layout.width || hasSurplus(layout, row) ? 1 : 0;
      glued += others.stream().anyMatch(GLUED.asPredicate()) ? 1 : 0;
    }
    return new Fit(
        layout,
        layout.numeric.cardinality() >= columns && (columns > 1 || layout.headings.exist()),
        2 * glued > layout.data.size(),
        layout.headings.exist() && (columns == 1 || layout.headings.width() > 1),
        flaws);
  }

  private static boolean hasSurplus(Layout layout, Row row) {
    int width = layout.headings.exist() ? layout.headings.width() : layout.width;
    // A decimal comma pushes the cells behind it to the right, and text with them.
    return (layout.separator == Separator.COMMA && row.cells().size() > layout.width)
        ? row.filled().anyMatch(column -> column >= width)
        : row.numbers().length() > width;
  }

  /** Only commas and blanks stand inside numbers too, so only those can leave two readings. */
  private void requireOnly(List<Fit> fits) {
    Fit best = fits.get(0);
    for (Fit other : fits) {
      if (best.usable
          && best.layout.separator == Separator.COMMA
          && other.layout.separator == Separator.BLANKS
          && RANK.compare(best, other) == 0) {
        Row one = best.layout.data.get(0);
        Row two = other.layout.data.get(0);
        if (!one.cells().equals(two.cells())) {
          throw fault(
              one,
              "this row may be "
                  + one.shown()
                  + " or "
                  + two.shown()
                  + "; "
                  + format.choose("separator", "\",\"", "\"blanks\""));
        }
      }
    }
  }

  private void requireSound(Layout layout) {
    if (layout.unclosedQuote.isPresent()) {
      throw new InputException(
          file + ":" + layout.unclosedQuote.get() + ": a quote is never closed; close it");
    }
    if (layout.data.isEmpty()) {
      throw new InputException(
          file + " has no row of numbers; save the table as CSV, with one number in each cell");
    }
    if (format.header().orElse(0) > 0 && !layout.headings.exist()) {
      throw new InputException(
          file
              + ":"
              + format.header().get()
              + ": this line is empty; give header the line of the headings");
    }
    if (!layout.doubtful.isEmpty()) {
      Row row = layout.doubtful.get(0);
      throw fault(
          row,
          "this line may be a comment, or the row of "
              + Row.shown(row.cell(0))
              + "; "
              + format.choose("comments", "true", "false"));
    }
    for (Row row : layout.data) {
      requireAligned(layout, row);
    }
  }

  private void requireAligned(Layout layout, Row row) {
    if (hasSurplus(layout, row)) {
      throw fault(
          row,
          String.format(
              Locale.ROOT,
              "this row has %d cells, more than %s; %s",
              row.cells().size(),
              layout.headings.exist() ? "the header has" : "the others have",
              layout.separator == Separator.COMMA
                  ? "if its commas are decimal marks or part thousands, save the table with"
                      + " semicolons"
                  : "head each column, or remove the surplus"));
    }
    if (layout.separator.aligns() && row.cells().size() < layout.widthOfNumbers) {
      throw fault(
          row,
          "this row lacks a cell, and blanks do not show which; fill it in, or part the cells with"
              + " semicolons");
    }
  }

  private InputException fault(Row row, String message) {
    return new InputException(file + ":" + row.line() + ": " + message);
  }
}
