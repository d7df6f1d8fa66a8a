package org.dualcell.cases.datafile;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** What parts the cells of a table. Of two that serve a file equally well, the earlier counts. */
public enum Separator {
  SEMICOLON(";", ";"),
  TAB("tab", "\t"),
  BAR("|", "|"),
  COMMA(",", ","),
  /** Any run of blanks and tabs. */
  BLANKS("blanks", " \t"),
  /** A tab or several blanks, so that a cell may hold single blanks. */
  GAPS("gaps", " \t");

  private static final Pattern OTHER_BLANKS = Pattern.compile("[\u00a0\u2007\u2009\u202f]");
  private static final Pattern INVISIBLE = Pattern.compile("[\u001a\u200b\u200e\u200f\ufeff]");

  private final String key;
  private final String characters;

  Separator(String key, String characters) {
    this.key = key;
    this.characters = characters;
  }

  /** How a case names it. */
  public String key() {
    return key;
  }

  /** Whether cells are aligned by it, so that none can be empty. */
  boolean aligns() {
    return this == BLANKS || this == GAPS;
  }

  boolean occursIn(String text) {
    return this == GAPS
        ? text.contains("  ") || text.contains("\t")
        : characters.chars().anyMatch(character -> text.indexOf(character) >= 0);
  }

  private boolean partsAt(String text, int at) {
    return characters.indexOf(text.charAt(at)) >= 0
        && (this != GAPS
            || text.charAt(at) == '\t'
            || text.startsWith("  ", at)
            || text.startsWith(" \t", at));
  }

  /**
   * The rows of a text.
   *
   * @param unclosed the line of a quote that is never closed, before which the rows end
   */
  record Split(List<Row> rows, Optional<Integer> unclosed) {}

  /** Only a quoted cell of delimited data may span lines. */
  Split split(String text) {
    List<Row> rows = new ArrayList<>();
    List<String> cells = new ArrayList<>();
    StringBuilder cell = new StringBuilder();
    boolean inQuotes = false;
    boolean hadQuotes = false;
    boolean firstQuoted = false;
    int start = 1;
    for (int at = 0, line = 1; at <= text.length(); at++) {
      char next = at < text.length() ? text.charAt(at) : '\n';
      boolean comment = !firstQuoted && !cells.isEmpty() && cells.get(0).startsWith("#");
      inQuotes &= !(next == '\n' && (aligns() || comment));
      if (next == '"' && (inQuotes || (!hadQuotes && blank(cell)))) {
        boolean doubled = inQuotes && text.startsWith("\"", at + 1);
        cell.append(doubled ? "\"" : "");
        at += doubled ? 1 : 0;
        inQuotes = doubled || !inQuotes;
        hadQuotes = true;
        firstQuoted |= cells.isEmpty();
      } else if (inQuotes || (next != '\n' && !partsAt(text, at))) {
        cell.append(next);
      } else {
        if (!aligns() || hadQuotes || !blank(cell)) {
          cells.add(plain(cell.toString()));
        }
        cell.setLength(0);
        hadQuotes = false;
      }
      line += next == '\n' ? 1 : 0;
      if (next == '\n' && !inQuotes) {
        if (!cells.stream().allMatch(String::isEmpty)) {
          rows.add(Row.of(start, cells, firstQuoted));
        }
        cells.clear();
        firstQuoted = false;
        start = line;
      }
    }
    return new Split(rows, inQuotes ? Optional.of(start) : Optional.empty());
  }

  private static boolean blank(StringBuilder cell) {
    for (int at = cell.length() - 1; at >= 0; at--) {
      if (!Character.isWhitespace(cell.charAt(at))) {
        return false;
      }
    }
    return true;
  }

  private static String plain(String cell) {
    return INVISIBLE.matcher(OTHER_BLANKS.matcher(cell).replaceAll(" ")).replaceAll("").strip();
  }
}
