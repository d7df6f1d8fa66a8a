package org.dualcell;

/** What holds on a part of the boundary. The normal n points outward. */
public sealed interface Condition {
  /**
   * u = value. This is a Dirichlet condition.
   *
   * @param value the solution there
   */
  record Value(Field value) implements Condition {}

  /**
   * A grad u . n = flux + transfer (ambient - u). This is a Robin condition, and without transfer a
   * Neumann condition.
   *
   * @param flux what enters regardless of the surroundings
   * @param transfer the transfer coefficient, at least 0
   * @param ambient the value of the surroundings
   */
  record Exchange(Coefficient flux, Coefficient transfer, Field ambient) implements Condition {}

  /**
   * u is one unknown constant, as on a floating conductor. It is also called a floating potential.
   *
   * @param total the integral of A grad u . n over the part
   */
  record TotalFlux(double total) implements Condition {}

  /**
   * The part is a translate of another, which it covers too, and what leaves by one enters by the
   * other. Their vertices need not match.
   *
   * @param other a part of the mesh, or an entry that is periodic with this one
   * @param jump u here less u there
   */
  record Periodic(String other, Field jump) implements Condition {}

  /**
   * For an interface across which u jumps. A grad u . n on either side is half the source, plus the
   * transfer times the other side's excess. The inverse of the transfer is the contact, or Kapitza,
   * resistance.
   *
   * @param transfer one over the contact resistance; its u is the mean of both sides
   * @param source per length or area
   */
  record Contact(Coefficient transfer, Coefficient source) implements Condition {}

  /**
   * For an interface across which u is continuous.
   *
   * @param source per length or area
   */
  record Sheet(Coefficient source) implements Condition {}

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
