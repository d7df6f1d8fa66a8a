package org.dualcell.cases.formula;

import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;

/**
 * All that a formula can do. Each is one instruction, one static method on doubles, or the call of
 * a {@link Callee}.
 */
enum Operation {
  ADD(2),
  SUBTRACT(2),
  MULTIPLY(2),
  DIVIDE(2),
  NEGATE(1),
  POWER(2, Math.class, "pow"),
  LESS(2, Arithmetic.class, "less"),
  AT_MOST(2, Arithmetic.class, "atMost"),
  EQUAL(2, Arithmetic.class, "equal"),
  NOT(1, Arithmetic.class, "not"),
  AND(2, Arithmetic.class, "and"),
  OR(2, Arithmetic.class, "or"),
  IF(3, Arithmetic.class, "choose"),
  SIN(1, Math.class, "sin"),
  COS(1, Math.class, "cos"),
  TAN(1, Math.class, "tan"),
  ASIN(1, Math.class, "asin"),
  ACOS(1, Math.class, "acos"),
  ATAN(1, Math.class, "atan"),
  ATAN2(2, Math.class, "atan2"),
  SINH(1, Math.class, "sinh"),
  COSH(1, Math.class, "cosh"),
  TANH(1, Math.class, "tanh"),
  EXP(1, Math.class, "exp"),
  LOG(1, Math.class, "log"),
  LOG10(1, Math.class, "log10"),
  SQRT(1, Math.class, "sqrt"),
  ABS(1, Math.class, "abs"),
  SIGN(1, Math.class, "signum"),
  FLOOR(1, Math.class, "floor"),
  MIN(2, Math.class, "min"),
  MAX(2, Math.class, "max"),
  HYPOT(2, Arithmetic.class, "hypot"),
  DATA(3),
  TABLE(1);

  /** Those that are written as calls, by name. */
  static final Map<String, Operation> FUNCTIONS = functions();

  private final int arity;
  private final Class<?> owner;
  private final String method;

  Operation(int arity) {
    this(arity, void.class, "");
  }

  Operation(int arity, Class<?> owner, String method) {
    this.arity = arity;
    this.owner = owner;
    this.method = method;
  }

  private static Map<String, Operation> functions() {
    Map<String, Operation> functions = new LinkedHashMap<>();
    for (Operation function : EnumSet.range(IF, HYPOT)) {
      functions.put(function.name().toLowerCase(Locale.ROOT), function);
    }
    return Collections.unmodifiableMap(functions);
  }

  int arity() {
    return arity;
  }

  /** Whether a call may have more than two arguments, which are then combined from the left. */
  boolean variadic() {
    return this == MIN || this == MAX || this == HYPOT;
  }

  /** The method that computes it, unless it is an instruction. */
  Method method() {
    Class<?>[] types = new Class<?>[arity];
    Arrays.fill(types, double.class);
    try {
      return owner.getDeclaredMethod(method, types);
    } catch (NoSuchMethodException fault) {
      throw new IllegalStateException(fault);
    }
  }

  /** What the compiled code would compute. */
  double apply(Double... values) {
    try {
      return switch (this) {
        case ADD -> values[0] + values[1];
        case SUBTRACT -> values[0] - values[1];
        case MULTIPLY -> values[0] * values[1];
        case DIVIDE -> values[0] / values[1];
        case NEGATE -> -values[0];
        default -> (Double) method().invoke(null, (Object[]) values);
      };
    } catch (ReflectiveOperationException fault) {
      throw new IllegalStateException(fault);
    }
  }
}
