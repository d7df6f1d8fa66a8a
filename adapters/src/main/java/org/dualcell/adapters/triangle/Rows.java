package org.dualcell.adapters.triangle;

import java.io.IOException;
import java.util.Arrays;
import org.dualcell.InputException;
import org.dualcell.adapters.bytes.Tokenizer;
import org.dualcell.adapters.draft.MeshDraft;
import org.dualcell.spi.MeshReadRequest;

/** The rows of numbers in a Triangle or TetGen file. Words after a row's numbers are a comment. */
final class Rows implements MeshDraft.Place {
  private final Tokenizer text;
  private final String name;
  private final MeshDraft draft;
  private double[] row = new double[16];
  private int width;

  /** The widths of the two rows before this one, the nearer first. */
  private int previous;

  private int earlier;

  Rows(MeshReadRequest source, MeshDraft draft) throws IOException {
    this.text = Tokenizer.withComments(source.input(), source.name()).withCommas();
    this.name = source.name();
    this.draft = draft;
  }

  @Override
  public InputException fault(String message) {
    return text.fault(message);
  }

  /** Reads the next row, which must have at least that many numbers. */
  void next(int least) throws IOException {
    if (width > 0) {
      text.skipLine();
    }
    earlier = previous;
    previous = width;
    width = 0;

    hasRow();
    boolean tight = false;
    boolean loose = false;
    boolean more;
    do {
      if (width == row.length) {
        row = Arrays.copyOf(row, 2 * width);
      }
      row[width++] = text.real();
      boolean comma = text.skip(',');
      boolean blank = text.skipBlanks();
      more = text.hasWordInLine() && (width < least || text.nextMayBeNumber());
      tight |= more && comma && !blank;
      loose |= more && blank;
    } while (more);
    if (tight && loose) {
      throw fault(
          "the row mixes blanks with bare commas, which looks like a decimal comma; write the file"
              + " with decimal points");
    }
    if (width < least) {
      throw fault(
          "expected "
              + least
              + " numbers in the row but found "
              + width
              + "; the file is cut short or damaged, so export it again");
    }
  }

  /**
   * Moves to the next line that starts with a number, since Triangle skips text; false at the end.
   */
  private boolean hasRow() throws IOException {
    while (text.hasWord() && !text.nextMayBeNumber()) {
      text.skipLine();
    }
    return text.hasWord();
  }

  /** The count that starts the next table, or 0 if the file has no more. */
  int optionalCount() throws IOException {
    text.skipLine();
    width = 0;
    if (!hasRow()) {
      return 0;
    }
    next(1);
    if (width > 2) {
      throw fault("expected a count but found a row; correct the count of the table before it");
    }
    return count(0);
  }

  /**
   * Ends a table that other rows may follow. Without a final line break, it refuses a last row that
   * is shorter than the two before it, and else warns that the last number may be cut.
   */
  void endTable() throws IOException {
    boolean shorter = previous == earlier && width < previous;
    width = 0;
    if (!text.skipLine()) {
      if (shorter) {
        throw fault(
            "the file ends inside its last row, which has fewer numbers than the others; copy or"
                + " export it again");
      }
      draft.warn(name + " ends without a line break; check that its last row is not cut short");
    }
  }

  /** Ends a table that no row may follow. */
  void endFile(int count) throws IOException {
    endTable();
    refuseMore(count);
  }

  /** Refuses rows after a last table of so many. */
  void refuseMore(int count) throws IOException {
    if (width > 0) {
      text.skipLine();
    }
    if (hasRow()) {
      throw fault(
          "there are more rows than the "
              + count
              + " that their count announces; correct the count");
    }
  }

  int width() {
    return width;
  }

  /** A column of the current row; 0 if the row is shorter. */
  double real(int column) {
    return column < width ? row[column] : 0;
  }

  /** As {@link #real}, for a column that must hold a whole number. */
  int integer(int column) {
    double value = real(column);
    if (value != (int) value) {
      throw fault(
          "expected a whole number below 2^31 in column "
              + (column + 1)
              + " but found "
              + value
              + "; correct the file");
    }
    return (int) value;
  }

  /** As {@link #integer}, for a column that must not be negative. */
  int count(int column) {
    if (integer(column) < 0) {
      throw fault("the count " + integer(column) + " is negative; correct the file");
    }
    return integer(column);
  }
}
