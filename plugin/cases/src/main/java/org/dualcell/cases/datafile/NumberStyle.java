package org.dualcell.cases.datafile;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * How a table writes numbers. The mark that is not the decimal one may part thousands, as may a
 * blank or an apostrophe in any style.
 */
public enum NumberStyle {
  /** 1,234.5 */
  POINT(".", "\\.\\d*+", ","),
  /** 1.234,5 */
  COMMA(",", ",\\d++", "."),
  /** 1234.5, as programs write it. */
  PLAIN(".", "\\.\\d*+", "");

  /** No number is written with more characters, and the patterns recurse on each group. */
  private static final int LONGEST = 400;

  private static final int FULL_WIDTH_SHIFT = '\uff10' - '0';

  private final String mark;
  private final Pattern pattern;

  NumberStyle(String mark, String fraction, String thousands) {
    this.mark = mark;
    String ungrouped = "\\d*+(?:" + fraction + ")?+(?:[eEdD][-+]?+\\d++)?+";
    // India groups by two above the first thousand.
    String grouped =
        "[1-9]\\d{0,2}+([ '\u2019" + thousands + "])(?:(?:\\d{3}\\1)*|(?:\\d\\d\\1)+)\\d{3}";
    pattern =
        Pattern.compile(
            "[-+]?+(?=[.,]?\\d)(?:" + ungrouped + "|" + grouped + "(?:" + fraction + ")?)( ?%)?");
  }

  /** The decimal mark. */
  public String mark() {
    return mark;
  }

  /** Whether a cell is a number in some style. */
  static boolean isNumber(String cell) {
    return !cell.isEmpty()
        && !Character.isLetter(cell.charAt(0))
        && (POINT.fits(cell) || COMMA.fits(cell));
  }

  boolean fits(String cell) {
    return cell.length() <= LONGEST && pattern.matcher(ascii(cell)).matches();
  }

  /** The value of a cell; NaN if it is no number in this style. */
  double parse(String cell) {
    String text = ascii(cell);
    Matcher number = pattern.matcher(text);
    if (text.length() > LONGEST || !number.matches()) {
      return Double.NaN;
    }
    boolean percent = number.group(2) != null;
    String digits = percent ? text.substring(0, number.start(2)) : text;
    digits = number.group(1) == null ? digits : digits.replace(number.group(1), "");
    double value = Double.parseDouble(digits.replace(',', '.').replace('d', 'e').replace('D', 'e'));
    return percent ? value / 100 : value;
  }

  /** Without typographic minus signs and full-width digits. */
  private static String ascii(String cell) {
    char[] plain = cell.toCharArray();
    for (int k = 0; k < plain.length; k++) {
      if (plain[k] == '\u2212' || plain[k] == '\u2013') {
        plain[k] = '-';
      } else if (plain[k] > '\uff00' && plain[k] <= '\uff5e') {
        plain[k] = (char) (plain[k] - FULL_WIDTH_SHIFT);
      }
    }
    return new String(plain);
  }
}
