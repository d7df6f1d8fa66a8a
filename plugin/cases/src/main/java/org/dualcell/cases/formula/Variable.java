package org.dualcell.cases.formula;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.dualcell.Input;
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

  /**
   * The bit of all that the solver supplies everywhere, and those of what it supplies in places.
   */
  static final int INPUT = 1 << 7;

  static final int NORMAL = 1 << 8;
  static final int JUMP = 1 << 9;

  /** The gradient as an input, which is how a coefficient reads it. */
  static final int SUPPLIED_GRADIENT = 1 << 10;

  static final int TIME = 1 << 11;

  static final int GRADIENT = UX.bit() | UY.bit() | UZ.bit();

  /** The bit of an input. */
  static int bit(Input input) {
    return input instanceof Input.Normal
        ? NORMAL
        : input instanceof Input.Jump
            ? JUMP
            : input instanceof Input.Gradient
                ? SUPPLIED_GRADIENT
                : input instanceof Input.Time ? TIME : INPUT;
  }

  /** The component of the gradient along an axis. */
  static Variable gradient(int axis) {
    return List.of(UX, UY, UZ).get(axis);
  }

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
