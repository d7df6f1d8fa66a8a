package org.dualcell;

/** What holds on a part of the boundary. The normal n points outward. */
public sealed interface Condition {
  /**
   * u = value.
   *
   * @param value the solution there
   */
  record Value(Field value) implements Condition {}

  /**
   * A grad u . n = flux + transfer (ambient - u).
   *
   * @param flux what enters regardless of the surroundings
   * @param transfer the transfer coefficient, at least 0
   * @param ambient the value of the surroundings
   */
  record Exchange(Coefficient flux, Coefficient transfer, Field ambient) implements Condition {}

  /** u = value. */
  static Condition value(double value) {
    return new Value(Field.constant(value));
  }

  /** u = value(x). */
  static Condition value(Field value) {
    return new Value(value);
  }

  /** A grad u . n = flux. */
  static Condition flux(double flux) {
    return flux(Field.constant(flux));
  }

  /** A grad u . n = flux(x). */
  static Condition flux(Field flux) {
    return new Exchange(flux, Field.constant(0), Field.constant(0));
  }

  /** A grad u . n = transfer (ambient - u). */
  static Condition transfer(double transfer, double ambient) {
    return new Exchange(Field.constant(0), Field.constant(transfer), Field.constant(ambient));
  }
}
