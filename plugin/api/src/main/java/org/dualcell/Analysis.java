package org.dualcell;

import java.util.List;
import java.util.Optional;

/**
 * Where one goal's error arises. Its weight is the dual, or adjoint, solution.
 *
 * @param weight the dual solution's linear part, z_T
 * @param indicators the estimate, cell by cell
 * @param nonconformity the paper's Section 6, if {@link Setting#DETAILS} is on
 * @param place the coordinates of a greatest or least value; empty for any other goal
 */
public record Analysis(
    Solution weight,
    Indicators indicators,
    Optional<Nonconformity> nonconformity,
    List<Double> place) {
  /** Copies the list. */
  public Analysis {
    place = List.copyOf(place);
  }

  /** An analysis without a place. */
  public Analysis(Solution weight, Indicators indicators, Optional<Nonconformity> nonconformity) {
    this(weight, indicators, nonconformity, List.of());
  }
}
