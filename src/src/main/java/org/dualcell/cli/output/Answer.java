package org.dualcell.cli.output;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;
import org.dualcell.Estimate;
import org.dualcell.Level;
import org.dualcell.Result;
import org.dualcell.cli.casefile.CaseFile;

/** Words how a run ended, and each goal with the digits that its error justifies. */
public final class Answer {
  private static final int MOST_DIGITS = 15;

  private Answer() {}

  /** Prints nothing if no level was finished. */
  public static void print(Result result, Terminal terminal) {
    if (result.levels().isEmpty()) {
      return;
    }
    Level last = result.levels().get(result.levels().size() - 1);
    terminal.result("");
    terminal.result(
        "Status: "
            + ResultJson.status(result)
            + ", on level "
            + last.index()
            + " with "
            + last.vertices()
            + " vertices");
    for (Estimate goal : last.goals()) {
      terminal.result(goal.name() + " = " + within(goal.value(), goal.bound()));
      terminal.result(
          String.format(
              Locale.ROOT,
              "  corrected by the estimated error of %+.1e: %s",
              goal.error(),
              within(goal.corrected(), goal.uncertainty())));
      terminal.result(
          goal.reliable()
              ? "  The estimate is reliable."
              : "  The estimate is not yet reliable: more levels are needed to confirm it.");
      if (result.status() == Result.Status.SOLVED && goal.tolerance() > CaseFile.UNREACHABLE) {
        terminal.result(
            String.format(
                Locale.ROOT,
                "  The tolerance of %.2e is %s.",
                goal.tolerance(),
                goal.converged() ? "met" : "not met"));
      }
    }
  }

  /** A value down to the place of its error's second digit, and that error rounded up. */
  static String within(double value, double error) {
    if (!Double.isFinite(value + error)) {
      return value + " +/- " + error;
    }
    BigDecimal bound = BigDecimal.valueOf(error).round(new MathContext(2, RoundingMode.UP));
    BigDecimal shown = BigDecimal.valueOf(value);
    if (error > 0) {
      shown = shown.setScale(bound.scale() - bound.precision() + 2, RoundingMode.HALF_EVEN);
    }
    shown = shown.round(new MathContext(MOST_DIGITS));
    return (shown.signum() == 0 ? "0" : shown.toString().replace('E', 'e'))
        + String.format(Locale.ROOT, " +/- %.1e", bound.doubleValue());
  }
}
