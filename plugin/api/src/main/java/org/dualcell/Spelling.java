package org.dualcell;

import java.text.Normalizer;
import java.util.Collection;
import java.util.Comparator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Words an unknown name, with the nearest known one. */
public final class Spelling {
  private static final int MOST_LISTED = 20;

  private Spelling() {}

  /** A message such as: unknown region 'clai'; did you mean 'clay'? Known: clay, sand. */
  public static String unknown(String kind, String name, Collection<String> known) {
    String hint =
        known.stream()
            .min(Comparator.comparingInt(other -> distance(name, other)))
            .filter(other -> distance(name, other) <= Math.max(2, name.length() / 2))
            .map(other -> "; did you mean '" + other + "'?")
            .orElse(".");
    String list =
        known.stream()
            .limit(MOST_LISTED)
            .collect(
                Collectors.joining(", ", " Known: ", known.size() > MOST_LISTED ? ", ..." : "."));
    return "unknown "
        + kind
        + " '"
        + name
        + "'"
        + hint
        + (known.isEmpty() ? " There is none." : list);
  }

  /** The least number of edits from one text to the other, ignoring case. */
  private static int distance(String from, String to) {
    int[] row = IntStream.rangeClosed(0, to.length()).toArray();
    for (int i = 0; i < from.length(); i++) {
      int diagonal = row[0]++;
      for (int j = 1; j < row.length; j++) {
        int replaced = diagonal + (from.regionMatches(true, i, to, j - 1, 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[to.length()];
  }

  /** The known name that equals a name, at least up to Unicode normalisation; else the name. */
  public static String among(String name, Collection<String> known) {
    if (known.contains(name)) {
      return name;
    }
    String composed = Normalizer.normalize(name, Normalizer.Form.NFC);
    return known.stream()
        .filter(other -> Normalizer.normalize(other, Normalizer.Form.NFC).equals(composed))
        .findFirst()
        .orElse(name);
  }
}
