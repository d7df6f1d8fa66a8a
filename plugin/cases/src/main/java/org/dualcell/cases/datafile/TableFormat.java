package org.dualcell.cases.datafile;

import java.util.Optional;

/**
 * What a case says of a table's form. All else is found from the file.
 *
 * @param header the line of the headings, or 0 if there are none
 * @param comments whether a line that starts with # is always a comment, or never
 * @param table the case's table that has these keys, for messages
 */
public record TableFormat(
    Optional<Separator> separator,
    Optional<NumberStyle> decimal,
    Optional<Integer> header,
    Optional<Boolean> comments,
    String table) {

  /** Says nothing. */
  public static TableFormat unstated(String table) {
    return new TableFormat(
        Optional.empty(), Optional.empty(), Optional.empty(), Optional.empty(), table);
  }

  /** The remedy for two readings. */
  String choose(String key, String one, String other) {
    return "say which with %s = %s or %s = %s under [%s]".formatted(key, one, key, other, table);
  }
}
