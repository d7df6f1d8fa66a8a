package org.dualcell.adapters.bytes;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.dualcell.InputException;
import org.dualcell.spi.TextEncoding;

/**
 * Streams the words and numbers of a text in any encoding that {@link TextEncoding} knows, with any
 * kind of line end. A fault is an {@link InputException} with the file and the line.
 */
public final class Tokenizer extends ByteSource {
  /** The most bytes in a word or a name. */
  private static final int LONGEST = 4096;

  private static final int MOST_DIGITS = 18;

  private final boolean comments;
  private boolean commas;
  private boolean afterComma;
  private long lineOfWord;

  private Tokenizer(InputStream input, String name, boolean comments) throws IOException {
    super(input, name);
    this.comments = comments;
  }

  /** Reads a text without comments. */
  public static Tokenizer of(InputStream input, String name) throws IOException {
    return new Tokenizer(TextEncoding.narrow(input), name, false);
  }

  /** Reads a text in which # starts a comment. */
  public static Tokenizer withComments(InputStream input, String name) throws IOException {
    return new Tokenizer(TextEncoding.narrow(input), name, true);
  }

  /** Reads a file that is binary from its first byte on. */
  public static Tokenizer ofBinary(InputStream input, String name) throws IOException {
    return new Tokenizer(input, name, false);
  }

  /** From now on, commas part words as blanks do. */
  public Tokenizer withCommas() {
    commas = true;
    return this;
  }

  /** Moves past a character if it comes at once. */
  public boolean skip(char wanted) throws IOException {
    boolean found = has(1) && bytes[at] == wanted;
    at += found ? 1 : 0;
    return found;
  }

  /** The first byte of the next word in this line, or a blank. */
  public char peek() throws IOException {
    return hasWordInLine() ? (char) (bytes[at] & 0xff) : ' ';
  }

  /** Whether a comma has been passed since the last word. */
  public boolean afterComma() {
    return afterComma;
  }

  /** Whether a line break has been passed since the last word. */
  public boolean endedLine() {
    return line > lineOfWord;
  }

  /** Whether the next line starts with a text. It moves nowhere. */
  public boolean nextLineStartsWith(String start) throws IOException {
    has(LONGEST);
    return new String(
            bytes, at, Math.min(end - at, 2 * start.length()), StandardCharsets.ISO_8859_1)
        .stripLeading()
        .startsWith(start);
  }

  /** Moves past blanks; false if there are none. */
  public boolean skipBlanks() throws IOException {
    boolean any = false;
    while (skip(' ') || skip('\t')) {
      any = true;
    }
    return any;
  }

  /** Whether the next word in this line starts with a text. */
  public boolean nextStartsWith(String start) throws IOException {
    byte[] sought = start.getBytes(StandardCharsets.UTF_8);
    return hasWordInLine()
        && has(sought.length)
        && Arrays.equals(bytes, at, at + sought.length, sought, 0, sought.length);
  }

  /** The next word as a count. Nothing may be allocated for it before its entries are read. */
  public int count() throws IOException {
    return checked(integer());
  }

  /** Moves to the next word, on whatever line; false if there is none. */
  public boolean hasWord() throws IOException {
    while (!hasWordInLine()) {
      if (!skipLine()) {
        return false;
      }
    }
    return true;
  }

  /** Moves to the next word in this line; false if there is none. */
  public boolean hasWordInLine() throws IOException {
    while (has(1)) {
      byte next = bytes[at];
      if (next != ' ' && next != '\t' && (next != ',' || !commas)) {
        return !endsWord(next);
      }
      afterComma |= next == ',';
      at++;
    }
    return false;
  }

  /** Whether the next word in this line starts with a character. */
  public boolean nextStartsWith(char first) throws IOException {
    return hasWordInLine() && bytes[at] == first;
  }

  /** Whether the next word in this line starts as a number does, or is nan or inf. */
  public boolean nextMayBeNumber() throws IOException {
    if (!hasWordInLine()) {
      return false;
    }
    if (bytes[at] < 'A') {
      return isDigit(bytes[at]) || "+-.,".indexOf(bytes[at]) >= 0;
    }
    startWord();
    int start = at;
    boolean number = NumberSyntax.parse(word()).isPresent();
    at = start;
    return number;
  }

  /** Moves to the start of the next line; false if the text ends without a line break. */
  public boolean skipLine() throws IOException {
    while (has(1)) {
      byte next = bytes[at++];
      if (next == '\n' || next == '\r') {
        if (next == '\r' && has(1) && bytes[at] == '\n') {
          at++;
        }
        line++;
        return true;
      }
    }
    return false;
  }

  /** Moves past the next occurrence of a marker, in text or binary data. */
  public void skipPast(String marker) throws IOException {
    byte[] sought = marker.getBytes(StandardCharsets.UTF_8);
    while (has(sought.length)) {
      if (bytes[at] == sought[0]
          && Arrays.equals(bytes, at, at + sought.length, sought, 0, sought.length)) {
        at += sought.length;
        return;
      }
      line += bytes[at++] == '\n' ? 1 : 0;
    }
    throw truncated();
  }

  /** The next word. */
  public String word() throws IOException {
    startWord();
    int stop = at;
    while (stop < end && !endsWord(bytes[stop])) {
      stop++;
    }
    return text(stop);
  }

  /** Reads a word that must come next. */
  public void expect(String expected) throws IOException {
    String word = word();
    if (!word.equals(expected)) {
      throw has(1) ? fault(NumberSyntax.mismatch(expected, word)) : truncated();
    }
  }

  /** The text from the next word to the end of its line, without trailing blanks. */
  public String restOfLine() throws IOException {
    startWord();
    int stop = at;
    while (stop < end && bytes[stop] != '\n' && bytes[stop] != '\r') {
      stop++;
    }
    return text(stop).stripTrailing();
  }

  /** The next word as a whole number, which may be spelt as a real one. */
  public long integer() throws IOException {
    startWord();
    int first = bytes[at] == '-' ? at + 1 : at;
    int stop = first;
    long value = 0;
    for (; isDigit(bytes[stop]); stop++) {
      value = 10 * value + (bytes[stop] - '0');
    }
    if (stop > first && stop - first <= MOST_DIGITS && endsWord(bytes[stop])) {
      value = first > at ? -value : value;
      at = stop;
      return value;
    }
    String word = word();
    double real = NumberSyntax.parse(word).orElse(Double.NaN);
    if (real != Math.rint(real) || Math.abs(real) >= 0x1p53) {
      throw fault(NumberSyntax.mismatch("a whole number", word));
    }
    return (long) real;
  }

  /** The double nearest to the next word. Fortran's exponents, nan and inf are understood. */
  public double real() throws IOException {
    startWord();
    double value = plainReal();
    if (!Double.isNaN(value)) {
      return value;
    }
    String word = word();
    return NumberSyntax.parse(word)
        .orElseThrow(() -> fault(NumberSyntax.mismatch("a number", word)));
  }

  /** Reads a number in the usual spelling, or stays in place and returns NaN. */
  private double plainReal() {
    boolean negative = bytes[at] == '-';
    int first = negative ? at + 1 : at;
    int stop = first;
    int point = -1;
    int significant = 0;
    long digits = 0;
    for (; ; stop++) {
      byte next = bytes[stop];
      if (isDigit(next)) {
        digits = 10 * digits + (next - '0');
        significant += significant > 0 || next != '0' ? 1 : 0;
      } else if (next == '.' && point < 0) {
        point = stop;
      } else {
        break;
      }
    }
    if (stop - first == (point < 0 ? 0 : 1)
        || significant > MOST_DIGITS + 1
        || stop - first > 2 * MOST_DIGITS) {
      return Double.NaN;
    }
    int exponent = point < 0 ? 0 : point + 1 - stop;
    int letter = bytes[stop] | 0x20;
    if (letter == 'e' || letter == 'd') {
      int sign = bytes[++stop] == '-' ? -1 : 1;
      stop += sign < 0 || bytes[stop] == '+' ? 1 : 0;
      int power = 0;
      int start = stop;
      for (; isDigit(bytes[stop]) && stop < start + 3; stop++) {
        power = 10 * power + (bytes[stop] - '0');
      }
      if (stop == start) {
        return Double.NaN;
      }
      exponent += sign * power;
    }
    double value = endsWord(bytes[stop]) ? Decimals.nearest(digits, exponent) : Double.NaN;
    at = Double.isNaN(value) ? at : stop;
    return negative ? -value : value;
  }

  private void startWord() throws IOException {
    if (end - at > LONGEST + 1 && bytes[at] == ' ' && bytes[at + 1] > ',') {
      at++;
    } else if (hasWord()) {
      has(LONGEST + 1);
    } else {
      throw truncated();
    }
    afterComma = false;
    lineOfWord = line;
  }

  private String text(int stop) {
    if (stop - at > LONGEST) {
      throw fault(
          "a word or name is longer than " + LONGEST + " bytes; check that this is a mesh file");
    }
    int start = at;
    at = stop;
    return TextEncoding.decode(Arrays.copyOfRange(bytes, start, stop));
  }

  private boolean endsWord(byte next) {
    return next == ' '
        || next == '\n'
        || next == '\r'
        || next == '\t'
        || (next == '#' && comments)
        || (next == ',' && commas);
  }

  private static boolean isDigit(byte next) {
    return next >= '0' && next <= '9';
  }
}
