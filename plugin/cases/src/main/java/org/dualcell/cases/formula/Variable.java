package org.dualcell.cases.formula;

import java.util.Locale;
import java.util.Optional;
import org.dualcell.Integrand;

/** What a formula can depend on, in the order of {@link Integrand#at}'s arguments. */
enum Variable {
  X,
  Y,
  Z,
  U,
  UX,
  UY,
  UZ;

  static final int POSITION = X.bit() | Y.bit() | Z.bit();

  /** The bit of all that the solver supplies but for the normal, and that of the normal. */
  static final int INPUT = 1 << 7;

  static final int NORMAL = 1 << 8;

  static final int GRADIENT = UX.bit() | UY.bit() | UZ.bit();

  static Optional<Variable> named(String name) {
    for (Variable variable : values()) {
      if (variable.symbol().equals(name)) {
        return Optional.of(variable);
      }
    }
    return Optional.empty();
  }

  /** Its place among the arguments, from 0. */
  @SuppressWarnings("EnumOrdinal") // the order is that of the arguments
  int position() {
    return ordinal();
  }

  /** Its bit in a set of variables. */
  int bit() {
    return 1 << position();
  }

  String symbol() {
    return name().toLowerCase(Locale.ROOT);
  }
}
