package org.dualcell.cases.datafile;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.dualcell.InputException;

/** Splits delimited text into rows of cells, and finds the delimiter. */
final class CsvRows {
  /** Stands for any run of blanks. */
  static final char BLANKS = ' ';

  /** A row that is not empty, without its trailing empty cells. */
  record Row(int line, List<String> cells) {
    String cell(int column) {
      return column < cells.size() ? cells.get(column) : "";
    }
  }

  private CsvRows() {}

  /** That of the last lines with a digit, which are data and no title. */
  static char delimiter(String text) {
    String tail =
        text.substring(Math.max(0, text.length() - 2000))
            .replaceAll("\"[^\"\\n]*\"", "q")
            .lines()
            .filter(
                line -> line.chars().anyMatch(Character::isDigit) && !line.strip().startsWith("#"))
            .reduce((earlier, later) -> later)
            .orElse(text.substring(0, Math.min(text.length(), 2000)))
            .strip();
    if (tail.indexOf('\t') >= 0 || tail.indexOf(';') >= 0) {
      return tail.indexOf(';') >= 0 ? ';' : '\t';
    }
    boolean spaced = tail.matches("[-+\\d.,eE ]*\\d +[-+.\\d][-+\\d.,eE ]*");
    return !spaced && (tail.indexOf(',') >= 0 || tail.indexOf(' ') < 0) ? ',' : BLANKS;
  }

  static List<Row> split(String text, char delimiter, Path file) {
    List<Row> rows = new ArrayList<>();
    List<String> cells = new ArrayList<>();
    StringBuilder cell = new StringBuilder();
    boolean quoted = false;
    int start = 1;
    for (int k = 0, line = 1; k <= text.length(); k++) {
      char next = k < text.length() ? text.charAt(k) : '\n';
      if (next == '"' && (quoted || cell.toString().isBlank())) {
        boolean doubled = quoted && text.startsWith("\"", k + 1);
        cell.append(doubled ? "\"" : "");
        k += doubled ? 1 : 0;
        quoted = doubled || !quoted;
      } else if (quoted || (next != delimiter && next != '\n')) {
        cell.append(next);
      } else if (delimiter != BLANKS || !cell.isEmpty()) {
        cells.add(cell.toString().replace('\u00a0', ' ').strip());
        cell.setLength(0);
      }
      line += next == '\n' ? 1 : 0;
      if (next == '\n' && !quoted) {
        while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
          cells.remove(cells.size() - 1);
        }
        if (!cells.isEmpty()) {
          rows.add(new Row(start, List.copyOf(cells)));
        }
        cells.clear();
        start = line;
      }
    }
    if (quoted) {
      throw new InputException(file + ":" + start + ": a quote is never closed; close it");
    }
    return rows;
  }
}
