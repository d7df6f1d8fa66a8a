package org.dualcell;

import java.util.Optional;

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
   * @param course a function of the {@link Input.Time} that multiplies the total
   */
  record TotalFlux(double total, Optional<Field> course) implements Condition {
    /** With a constant total. */
    public TotalFlux(double total) {
      this(total, Optional.empty());
    }
  }

  /**
   * A grad u . n = transfer (U - u), where U is one unknown constant, as under an electrode with a
   * contact impedance. This is the complete electrode model.
   *
   * @param total the integral of A grad u . n over the part
   * @param transfer the transfer coefficient, at least 0 and not 0 everywhere
   * @param course a function of the {@link Input.Time} that multiplies the total
   */
  record Electrode(double total, Coefficient transfer, Optional<Field> course)
      implements Condition {
    /** With a constant total. */
    public Electrode(double total, Coefficient transfer) {
      this(total, transfer, Optional.empty());
    }
  }

  /**
   * The part is a translate or a rotation of another, which it covers too, and what leaves by one
   * enters by the other. Their vertices need not match.
   *
   * @param other a part of the mesh, or an entry that is periodic with this one
   * @param jump u here less sign times u there
   * @param sign 1, or -1 for antiperiodic parts, between which u and its flux change sign
   */
  record Periodic(String other, Field jump, int sign) implements Condition {
    /** Checks the sign. */
    public Periodic {
      if (Math.abs(sign) != 1) {
        throw new InputException("the sign is " + sign + "; give 1, or -1 for antiperiodic parts");
      }
    }

    /** With the sign 1. */
    public Periodic(String other, Field jump) {
      this(other, jump, 1);
    }
  }

  /**
   * For an interface across which u jumps. A grad u . n on either side is half the source, plus the
   * transfer times the other side's excess. The inverse of the transfer is the contact, or Kapitza,
   * resistance.
   *
   * @param transfer one over the contact resistance; its u is the mean of both sides, and it may
   *     read their {@link Input.Jump}
   * @param source per length or area
   */
  record Contact(Coefficient transfer, Coefficient source) implements Condition {}

  /**
   * For an interface across which u is continuous.
   *
   * @param source per length or area
   */
  record Sheet(Coefficient source) implements Condition {}

  /**
   * With a {@linkplain Problem#carrier(String) carrier}: what enters has this u, what leaves has
   * its own, and nothing diffuses across.
   */
  record Inflow(Coefficient value) implements Condition {}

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

  /** A {@link TotalFlux}. */
  static Condition totalFlux(double total) {
    return new TotalFlux(total);
  }

  /** {@link Periodic} with another part, and no jump. */
  static Condition periodic(String other) {
    return new Periodic(other, Field.constant(0));
  }

  /** A {@link Contact} with this transfer coefficient, which is one over its resistance. */
  static Condition contact(double transfer) {
    return contact(Field.constant(transfer));
  }

  /** The same for one that varies. */
  static Condition contact(Coefficient transfer) {
    return new Contact(transfer, Field.constant(0));
  }

  /** A {@link Sheet} with this source. */
  static Condition sheet(double source) {
    return new Sheet(Field.constant(source));
  }
}
