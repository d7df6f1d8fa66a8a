package org.dualcell;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * What a goal's {@link Estimate} has beside, if the study changes in time.
 *
 * @param temporal the part of the discretization error that the time steps cause
 * @param time when a greatest or least value occurs
 * @param series the entries of a series, of which the estimate is the last; else none
 * @param nearest the nearest approach, if the value that is to be reached is not. The estimate's
 *     own figures then are no answer.
 */
public record Course(
    double temporal, OptionalDouble time, List<Entry> series, Optional<Entry> nearest) {
  /**
   * The quantity at one time, with the members of an {@link Estimate} that bear these names.
   *
   * @param met whether the answer is reliably within the tolerance
   */
  public record Entry(
      double time, double value, double corrected, double uncertainty, boolean met) {}

  /** Copies the list. */
  public Course {
    series = List.copyOf(series);
  }

  boolean met() {
    return nearest.isEmpty() && series.stream().allMatch(Entry::met);
  }
}
