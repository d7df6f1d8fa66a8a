package org.dualcell.cases.formula;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dualcell.InputException;

/** A cursor over a formula's numbers, names and symbols. */
final class Tokens {
  /** The most characters of a formula. */
  static final int LONGEST = 100_000;

  static final String NAME = "[\\p{L}_][\\p{L}\\p{M}\\p{N}_]*+";

  private static final int EXCERPT = 30;
  private static final Pattern TOKEN =
      Pattern.compile(
          "[\\s\\h]*+(((?:\\d++\\.?\\d*+|\\.\\d++)(?:[eEdD][+-]?\\d++)?)|("
              + NAME
              + ")|\\*\\*|[<>=!]=|.|$)",
          Pattern.DOTALL);

  private final String text;
  private final Matcher matcher;

  Tokens(String text) {
    if (text.length() > LONGEST) {
      throw new InputException(
          "the formula has "
              + text.length()
              + " characters, and the limit is "
              + LONGEST
              + "; shorten it");
    }
    this.text = text;
    matcher = TOKEN.matcher(text);
    seek(0);
  }

  private void seek(int offset) {
    if (!matcher.region(offset, text.length()).lookingAt()) {
      throw new IllegalStateException("the pattern matches any text");
    }
  }

  /** The current token; empty at the end. */
  String peek() {
    return matcher.group(1);
  }

  int offset() {
    return matcher.start(1);
  }

  boolean atNumber() {
    return matcher.start(2) >= 0;
  }

  boolean atName() {
    return matcher.start(3) >= 0;
  }

  String next() {
    String token = peek();
    seek(matcher.end());
    return token;
  }

  double nextNumber() {
    return Double.parseDouble(next().replace('d', 'e').replace('D', 'e'));
  }

  /** Steps over the token if it is this one. */
  boolean accept(String token) {
    boolean found = peek().equals(token);
    if (found) {
      seek(matcher.end());
    }
    return found;
  }

  /** A fault at an offset, with its column and the text around it. */
  InputException fault(int offset, String message) {
    int from = Math.max(0, offset - EXCERPT);
    int to = Math.min(text.length(), offset + EXCERPT);
    String excerpt =
        (from > 0 ? "..." : "") + text.substring(from, to) + (to < text.length() ? "..." : "");
    return new InputException(
        "at column " + (offset + 1) + " of \"" + excerpt.replaceAll("\\s", " ") + "\": " + message);
  }
}
