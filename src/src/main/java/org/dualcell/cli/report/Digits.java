package org.dualcell.cli.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import org.dualcell.Course;
import org.dualcell.Estimate;
import org.dualcell.Result;

/** Writes numbers for people, in any locale alike. */
public final class Digits {
  private static final int MOST = 15;

  private Digits() {}

  /** A value down to the place of its error's second digit, and that error rounded up. */
  public static String within(double value, double error) {
    if (!Double.isFinite(value + error)) {
      return value + " +/- " + error;
    }
    BigDecimal bound = BigDecimal.valueOf(error).round(new MathContext(2, RoundingMode.UP));
    BigDecimal shown = BigDecimal.valueOf(value);
    if (error > 0) {
      shown = shown.setScale(bound.scale() - bound.precision() + 2, RoundingMode.HALF_EVEN);
    }
    shown = shown.round(new MathContext(MOST));
    return (shown.signum() == 0 ? "0" : shown.toString().replace('E', 'e'))
        + String.format(Locale.ROOT, " +/- %.1e", bound.doubleValue());
  }

  /** A value to so many digits, without trailing zeros, and with an exponent if that is shorter. */
  static String rounded(double value, int digits) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    BigDecimal shown =
        BigDecimal.valueOf(value)
            .round(new MathContext(Math.min(MOST, digits)))
            .stripTrailingZeros();
    int exponent = shown.precision() - shown.scale() - 1;
    return exponent > -3 && exponent < 6
        ? shown.toPlainString()
        : shown.movePointLeft(exponent).toPlainString() + "e" + exponent;
  }

  /** Whether a goal's error bar is proved or estimated, as a sentence or two. */
  public static String standing(Estimate goal) {
    if (!goal.proved()) {
      return goal.reliable()
          ? "The error bar is estimated. The estimate is reliable."
          : "The error bar is estimated. The estimate is not yet reliable: it needs a finer mesh.";
    }
    // The ends are rounded outward, at the second digit of their distance.
    BigDecimal width = BigDecimal.valueOf(goal.upper() - goal.lower()).round(new MathContext(2));
    int scale = width.signum() == 0 ? MOST : width.scale() - width.precision() + 2;
    return "The error bar is proved: the true value lies between "
        + end(goal.lower(), scale, RoundingMode.FLOOR)
        + " and "
        + end(goal.upper(), scale, RoundingMode.CEILING)
        + ".";
  }

  private static String end(double value, int scale, RoundingMode direction) {
    BigDecimal shown =
        BigDecimal.valueOf(value)
            .setScale(scale, direction)
            .round(new MathContext(MOST, direction));
    return shown.signum() == 0 ? "0" : shown.toString().replace('E', 'e');
  }

  /** That a goal's value is never reached, if so, to follow its name. */
  public static Optional<String> unreached(Estimate goal) {
    return goal.course()
        .flatMap(Course::nearest)
        .map(
            nearest ->
                "is not reached. The nearest approach is "
                    + within(nearest.corrected(), nearest.uncertainty())
                    + ", at t = "
                    + rounded(nearest.time(), 6)
                    + ".");
  }

  /** What there is to say of a goal in time, in sentences. */
  public static List<String> course(Estimate goal) {
    List<String> lines = new ArrayList<>();
    goal.course()
        .ifPresent(
            course -> {
              course
                  .time()
                  .ifPresent(time -> lines.add("It occurs at about t = " + rounded(time, 5) + "."));
              if (!course.series().isEmpty()) {
                lines.add(
                    String.format(
                        Locale.ROOT,
                        "It is the last of %d entries, whose greatest uncertainty is %.1e.",
                        course.series().size(),
                        course.series().stream()
                            .mapToDouble(Course.Entry::uncertainty)
                            .max()
                            .orElseThrow()));
              }
              lines.add(
                  String.format(
                      Locale.ROOT,
                      "The steps in time add %+.1e to that error, and the mesh the rest.",
                      course.temporal()));
            });
    return lines;
  }

  /** Where a goal's extreme value lies on a result's last level, if it is one. */
  public static Optional<String> place(Result result, Estimate goal) {
    return result
        .last()
        .map(last -> last.analyses().get(last.level().goals().indexOf(goal)).place())
        .filter(place -> !place.isEmpty())
        .map(
            place ->
                place.stream()
                    .map(coordinate -> rounded(coordinate, 7))
                    .collect(Collectors.joining(", ", "(", ")")));
  }
}
