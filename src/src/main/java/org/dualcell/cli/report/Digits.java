package org.dualcell.cli.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.stream.Collectors;

/** Writes numbers for people, in any locale alike. */
public final class Digits {
  private static final int MOST = 15;

  /** Numbers with a first digit from this place after the point on get an exponent. */
  private static final int SMALLEST = -5;

  /** And so do those with more digits before it than this. */
  private static final int LARGEST = 9;

  private Digits() {}

  /** A value down to the place of its error's second digit, that error rounded up, and any unit. */
  public static String within(double value, double error, String unit) {
    if (!Double.isFinite(value + error)) {
      return with(value + " +/- " + error, unit);
    }
    return with(downTo(value, error) + " +/- " + error(error), unit);
  }

  /** The value alone. */
  public static String downTo(double value, double error) {
    if (!Double.isFinite(value + error)) {
      return Double.toString(value);
    }
    BigDecimal shown = BigDecimal.valueOf(value);
    return written(
        (error > 0
                ? shown.setScale(twoDigits(error).scale(), RoundingMode.HALF_EVEN)
                : shown.stripTrailingZeros())
            .round(new MathContext(MOST)));
  }

  /** The error alone. */
  public static String error(double error) {
    return Double.isFinite(error) ? written(twoDigits(error)) : Double.toString(error);
  }

  private static BigDecimal twoDigits(double error) {
    BigDecimal bound = BigDecimal.valueOf(error).round(new MathContext(2, RoundingMode.UP));
    return bound.setScale(bound.scale() - bound.precision() + 2, RoundingMode.UNNECESSARY);
  }

  /** With all its digits, and an exponent only if it is very small or very large. */
  private static String written(BigDecimal number) {
    int exponent = number.precision() - number.scale() - 1;
    if (number.signum() == 0) {
      return "0";
    }
    return exponent > SMALLEST && exponent < LARGEST
        ? number.toPlainString()
        : number.scaleByPowerOfTen(-exponent).toPlainString() + "e" + exponent;
  }

  /** A number and its unit, if it has one. */
  public static String with(String number, String unit) {
    return unit.isEmpty() ? number : number + " " + unit;
  }

  /** The ends of an interval, rounded outward at the second digit of their distance. */
  static String between(double lower, double upper) {
    int scale = upper > lower ? twoDigits(upper - lower).scale() : MOST;
    return end(lower, scale, RoundingMode.FLOOR)
        + " and "
        + end(upper, scale, RoundingMode.CEILING);
  }

  private static String end(double value, int scale, RoundingMode direction) {
    return written(
        BigDecimal.valueOf(value)
            .setScale(scale, direction)
            .round(new MathContext(MOST, direction)));
  }

  /** A point's coordinates. */
  public static String place(List<Double> point) {
    return place(point, 7);
  }

  /** The same to so many digits. */
  public static String place(List<Double> point, int digits) {
    return point.stream()
        .map(coordinate -> rounded(coordinate, digits))
        .collect(Collectors.joining(", ", "(", ")"));
  }

  /** A value to so many digits, without trailing zeros, and with an exponent if that is shorter. */
  public static String rounded(double value, int digits) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    BigDecimal shown =
        BigDecimal.valueOf(value)
            .round(new MathContext(Math.min(MOST, digits)))
            .stripTrailingZeros();
    int exponent = shown.precision() - shown.scale() - 1;
    return exponent > -4 && exponent < 6
        ? shown.toPlainString()
        : shown.movePointLeft(exponent).toPlainString() + "e" + exponent;
  }
}
