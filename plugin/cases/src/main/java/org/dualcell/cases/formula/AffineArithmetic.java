package org.dualcell.cases.formula;

import java.util.DoubleSummaryStatistics;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;

/** Each {@link Operation} on {@link Affine} values. */
final class AffineArithmetic {
  /** Over a wider range of its argument, exp, sin and their kin may peak between samples. */
  private static final double WIDE = 3;

  /** Likewise for powers, logarithms and quotients, by the ratio of the range's ends. */
  private static final double STEEP = 4;

  private AffineArithmetic() {}

  /** Takes the operands in order; an operation with fewer ignores the rest. */
  static Affine apply(Operation operation, Affine a, Affine b, Affine c) {
    return switch (operation) {
      case ADD -> a.plus(b);
      case SUBTRACT -> a.plus(b.negated());
      case MULTIPLY -> a.times(b);
      case DIVIDE -> a.times(reciprocal(b));
      case NEGATE -> a.negated();
      case POWER -> power(a, b);
      case LESS -> truth(a, a.plus(b.negated()).high() < 0, a.plus(b.negated()).low() >= 0);
      case AT_MOST -> truth(a, a.plus(b.negated()).high() <= 0, a.plus(b.negated()).low() > 0);
      case EQUAL -> equal(a.plus(b.negated()));
      case NOT -> truth(a, isFalse(a), isTrue(a));
      case AND -> truth(a, isTrue(a) && isTrue(b), isFalse(a) || isFalse(b));
      case OR -> truth(a, isTrue(a) || isTrue(b), isFalse(a) && isFalse(b));
      case IF -> isTrue(a) ? b : isFalse(a) ? c : either(b, c);
      case SIN -> wave(a, Math::sin, Math.PI / 2);
      case COS -> wave(a, Math::cos, 0);
      case TAN -> wave(a, Math::sin, Math.PI / 2).times(reciprocal(wave(a, Math::cos, 0)));
      case ASIN -> a.throughMonotone(value -> Math.asin(Math.max(-1, Math.min(1, value))), true);
      case ACOS -> a.throughMonotone(value -> Math.acos(Math.max(-1, Math.min(1, value))), true);
      case ATAN -> a.throughMonotone(Math::atan, a.width() < WIDE || !steep(a));
      case ATAN2 -> angle(a, b);
      case SINH -> a.throughMonotone(Math::sinh, a.width() < WIDE);
      case COSH ->
          a.through(Math::cosh, Math.cosh(abs(a).low()), Math.cosh(a.size()), a.width() < WIDE);
      case TANH -> a.throughMonotone(Math::tanh, a.width() < WIDE);
      case EXP -> a.throughMonotone(Math::exp, a.width() < WIDE);
      case LOG -> a.throughMonotone(value -> Math.log(Math.max(0, value)), !steep(a));
      case LOG10 -> a.throughMonotone(value -> Math.log10(Math.max(0, value)), !steep(a));
      case SQRT -> power(a, Affine.constant(a.count(), 0.5));
      case ABS -> abs(a);
      case SIGN -> a.throughMonotone(Math::signum, false);
      case FLOOR -> a.throughMonotone(Math::floor, false);
      case MIN -> max(a.negated(), b.negated()).negated();
      case MAX -> max(a, b);
      case DATA, TABLE ->
          throw new IllegalArgumentException("only its callee can enclose " + operation);
      case HYPOT -> power(a.times(a).plus(b.times(b)), Affine.constant(a.count(), 0.5));
    };
  }

  private static boolean isTrue(Affine test) {
    return test.low() > 0 || test.high() < 0;
  }

  private static boolean isFalse(Affine test) {
    return test.size() == 0;
  }

  private static Affine truth(Affine like, boolean surely, boolean surelyNot) {
    return surely || surelyNot
        ? Affine.constant(like.count(), surely ? 1 : 0)
        : Affine.between(like.count(), 0, 1, 1, false);
  }

  /** A smooth function that varies is 0 on no area, but a step function may be. */
  private static Affine equal(Affine difference) {
    return truth(difference, isFalse(difference), isTrue(difference) || difference.smooth());
  }

  private static Affine either(Affine a, Affine b) {
    double low = Math.min(a.low(), b.low());
    double high = Math.max(a.high(), b.high());
    return Affine.between(
        a.count(),
        low,
        high,
        Math.min(high - low, a.plus(b.negated()).size() + a.rough() + b.rough()),
        false);
  }

  private static boolean steep(Affine a) {
    return !isTrue(a) || a.size() > STEEP * abs(a).low();
  }

  private static Affine reciprocal(Affine a) {
    return isTrue(a)
        ? a.throughMonotone(value -> 1 / value, !steep(a))
        : Affine.unbounded(a.count());
  }

  /** A base is taken to be at least 0, since too wide a range must not make a root undefined. */
  private static Affine power(Affine base, Affine exponent) {
    if (exponent.width() > 0) {
      Affine product = exponent.times(apply(Operation.LOG, base, base, base));
      return apply(Operation.EXP, product, product, product);
    }
    double power = exponent.low();
    if (power == Math.rint(power) && base.low() < 0) {
      Affine even = power(abs(base), Affine.constant(base.count(), power - Math.abs(power % 2)));
      return power % 2 == 0 ? even : even.times(base);
    }
    boolean gentle =
        !steep(base) && Math.abs(power) * Math.log(base.size() / abs(base).low()) < WIDE;
    Affine result = base.throughMonotone(value -> Math.pow(Math.max(0, value), power), gentle);
    // A root hides nothing that its argument does not, but has a kink at 0.
    return gentle || power < 0 || power > WIDE || base.rough() > 0
        ? result
        : Affine.between(base.count(), result.low(), result.high(), 0, result.width() == 0);
  }

  private static Affine abs(Affine a) {
    return max(a, a.negated());
  }

  private static Affine max(Affine a, Affine b) {
    Affine difference = a.plus(b.negated());
    if (difference.low() >= 0 || difference.high() <= 0) {
      return difference.low() >= 0 ? a : b;
    }
    // Where one is the greater only in a narrow place, as in max(0, 1 - r / width), it peaks there.
    double low = Math.max(Math.max(a.low(), b.low()), a.plus(b).low() / 2);
    double high = Math.max(a.high(), b.high());
    double hidden =
        Math.min(Math.min(difference.high(), -difference.low()), 2 * difference.radius());
    return Affine.between(
        a.count(), low, high, Math.min(high - low, a.rough() + b.rough() + hidden), false);
  }

  /** A sine or cosine, given where one of its maxima lies. */
  private static Affine wave(Affine a, DoubleUnaryOperator function, double peak) {
    double first = function.applyAsDouble(a.low());
    double last = function.applyAsDouble(a.high());
    return a.through(
        function,
        passes(a, peak + Math.PI) ? -1 : Math.min(first, last),
        passes(a, peak) ? 1 : Math.max(first, last),
        a.width() < WIDE);
  }

  private static boolean passes(Affine angle, double phase) {
    return !(Math.ceil((angle.low() - phase) / (2 * Math.PI))
            > (angle.high() - phase) / (2 * Math.PI))
        || angle.width() > 2 * Math.PI;
  }

  private static Affine angle(Affine y, Affine x) {
    if (x.low() <= 0 && y.low() < 0 && y.high() >= 0) {
      return Affine.between(y.count(), -Math.PI, Math.PI, 2 * Math.PI, false);
    }
    DoubleSummaryStatistics angles =
        DoubleStream.of(
                Math.atan2(y.low(), x.low()),
                Math.atan2(y.low(), x.high()),
                Math.atan2(y.high(), x.low()),
                Math.atan2(y.high(), x.high()))
            .summaryStatistics();
    boolean rough = x.rough() + y.rough() > 0;
    return Affine.between(
        y.count(),
        angles.getMin(),
        angles.getMax(),
        rough ? angles.getMax() - angles.getMin() : 0,
        x.smooth() && y.smooth());
  }
}
