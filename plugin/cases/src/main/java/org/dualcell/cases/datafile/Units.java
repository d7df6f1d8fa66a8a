package org.dualcell.cases.datafile;

import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Tells units from names. They are never applied. */
final class Units {
  private static final Pattern SYMBOL =
      Pattern.compile(
          "[kMGhdcm\u00b5\u03bcun]?(m|g|s|L|l|Pa|W|J|N|V|A|S|Hz|mol|bar|Wh|Ohm|ohm|\u03a9)|[KCFhd]"
              + "|(?i:deg(rees?)?_?[CFK]?|celsius|kelvin|fahrenheit|ft|feet|in|min|hr|sec|days?|yr"
              + "|years?|ppm|ppb|psi|lb|btu|gpm|met(er|re)s?|m?asl|percent|per)|mK|kgK");
  private static final Pattern BRACKETED = Pattern.compile("\\[.*]|\\(.*\\)", Pattern.DOTALL);
  private static final Pattern NO_LETTERS = Pattern.compile("\\P{L}+");

  /** A unit behind a name: in brackets, after a slash or a comma, or as in "T in K". */
  private static final Pattern SUFFIX =
      Pattern.compile("\\s*+[\\[(/,].*+|\\s++in\\s.*+", Pattern.DOTALL);

  private Units() {}

  /** Whether a cell is a unit and nothing else, such as W/(m K), degC or a dash. */
  static boolean isUnit(String cell) {
    return BRACKETED.matcher(cell).matches()
        || Stream.of(NO_LETTERS.split(cell.replace('\u00ba', '\u00b0')))
            .allMatch(word -> word.isEmpty() || SYMBOL.matcher(word).matches());
  }

  /** A heading without its unit. */
  static String bare(String heading) {
    String name = SUFFIX.matcher(heading).replaceFirst("");
    int end = Math.max(name.lastIndexOf(' '), name.lastIndexOf('_'));
    String last = name.substring(end + 1);
    // The 2 of "k 2" is no unit, and k_m may as well be another quantity than k.
    boolean unit = end > 0 && name.charAt(end) == ' ' && !last.matches("\\d*") && isUnit(last);
    return unit ? name.substring(0, end).strip() : name;
  }
}
