package org.dualcell.adapters.bytes;

import java.util.Locale;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The spellings of real numbers that are too rare for a fast path, and words for what is none. */
final class NumberSyntax {
  /** Fortran writes D or Q for E, and no letter before an exponent of three digits. */
  private static final Pattern REAL =
      Pattern.compile("([+-]?(?:\\d++\\.?\\d*+|\\.\\d++))(?:[eEdDqQ]([+-]?\\d+)|([+-]\\d{3}))?");

  private static final int MOST_SHOWN = 40;

  private NumberSyntax() {}

  /** The number that a word spells, if any. */
  static OptionalDouble parse(String word) {
    Matcher real = REAL.matcher(word);
    if (real.matches()) {
      String exponent = real.group(2) != null ? real.group(2) : real.group(3);
      return OptionalDouble.of(
          Double.parseDouble(real.group(1) + (exponent == null ? "" : "e" + exponent)));
    }
    return switch (word.toLowerCase(Locale.ROOT)) {
      case "nan", "-nan", "+nan", "-nan(ind)" -> OptionalDouble.of(Double.NaN);
      case "inf", "+inf", "infinity", "+infinity" -> OptionalDouble.of(Double.POSITIVE_INFINITY);
      case "-inf", "-infinity" -> OptionalDouble.of(Double.NEGATIVE_INFINITY);
      default -> OptionalDouble.empty();
    };
  }

  /** Says that a word is not what was expected, with the likely cause. */
  static String mismatch(String expected, String word) {
    String shown = word.length() > MOST_SHOWN ? word.substring(0, MOST_SHOWN) + "..." : word;
    String remedy = "correct the file or export it again";
    if (word.matches("[+-]?\\d*,\\d+([eEdD][+-]?\\d+)?")) {
      remedy = "this looks like a decimal comma, so write the file with decimal points";
    } else if (word.startsWith("$")) {
      remedy = "a count does not match the entries that follow it, so " + remedy;
    }
    return "expected "
        + expected
        + " but found '"
        + shown.replaceAll("\\p{Cc}", "?")
        + "'; "
        + remedy;
  }
}
