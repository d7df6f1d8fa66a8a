package org.dualcell.cases.datafile;

import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** What some columns of a table say of its {@link NumberStyle}. */
final class StyleEvidence {
  /** A cell, and the row that has it. */
  record Witness(Row row, String cell) {}

  /** The first cells that only one style can read. */
  private @Nullable Witness point;

  private @Nullable Witness comma;

  /** The first cells such as 1.200 and 1,200, which the styles read differently. */
  private @Nullable Witness eitherWithPoint;

  private @Nullable Witness eitherWithComma;

  /** Whether any of those ends in a zero, and whether any number has no mark. */
  private boolean round;

  private boolean unmarked;

  /** Whether a whole number has four digits in a row, so that thousands are not parted. */
  private boolean unparted;

  StyleEvidence(List<Row> rows, IntPredicate columns) {
    for (Row row : rows) {
      row.numbers().stream()
          .filter(columns)
          .forEach(column -> take(new Witness(row, row.cell(column))));
    }
  }

  private void take(Witness witness) {
    String cell = witness.cell;
    if (cell.chars().allMatch(next -> next != '.' && next != ',' && next < '\uff00')) {
      unmarked = true;
      unparted |= cell.length() > 3 && cell.matches("-?[1-9]\\d{3,}");
    } else if (!NumberStyle.COMMA.fits(cell)) {
      point = point == null ? witness : point;
    } else if (!NumberStyle.POINT.fits(cell)) {
      comma = comma == null ? witness : comma;
    } else if (cell.contains(",") || cell.contains("\uff0c")) {
      eitherWithComma = eitherWithComma == null ? witness : eitherWithComma;
      round |= cell.endsWith("0");
    } else if (NumberStyle.POINT.parse(cell) != NumberStyle.COMMA.parse(cell)) {
      eitherWithPoint = eitherWithPoint == null ? witness : eitherWithPoint;
    }
  }

  /** The style that alone reads all cells. */
  Optional<NumberStyle> proved() {
    return (point == null) == (comma == null)
        ? Optional.empty()
        : Optional.of(point != null ? NumberStyle.POINT : NumberStyle.COMMA);
  }

  /** Two cells that no style reads both, the later first. */
  List<Witness> conflict() {
    return point == null || comma == null
        ? List.of()
        : point.row.line() > comma.row.line() ? List.of(point, comma) : List.of(comma, point);
  }

  /** A cell with two values. */
  Optional<Witness> doubt() {
    return Optional.ofNullable(eitherWithComma != null ? eitherWithComma : eitherWithPoint);
  }

  /**
   * For a column in which no cell decides. Commas and blanks go with decimal points, and semicolons
   * with decimal commas, though not where 800 stands beside 1,200. Tabs go with either.
   */
  Optional<NumberStyle> customary(Separator separator) {
    if (eitherWithComma == null) {
      boolean usual =
          separator == Separator.COMMA || separator.aligns() || separator == Separator.BAR;
      return eitherWithPoint == null || usual || unparted
          ? Optional.of(NumberStyle.POINT)
          : Optional.empty();
    }
    boolean usual = separator == Separator.SEMICOLON && !(round && unmarked);
    return eitherWithPoint == null && (usual || unparted)
        ? Optional.of(NumberStyle.COMMA)
        : Optional.empty();
  }
}
