package org.dualcell;

/** The state in which a field begins its {@link Period}. One without storage needs none. */
public enum Start {
  /** That of {@link Equation#initial}. */
  GIVEN,
  /** The steady state for the data at the start. */
  STEADY,
  /** That in which it ends. */
  PERIODIC
}
