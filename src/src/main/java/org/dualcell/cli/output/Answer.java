package org.dualcell.cli.output;

import java.util.Locale;
import org.dualcell.Estimate;
import org.dualcell.Level;
import org.dualcell.Result;
import org.dualcell.TargetValue;
import org.dualcell.cases.CaseFile;
import org.dualcell.cases.Sensitivities;
import org.dualcell.cli.report.Digits;

/** Words how a run ended, and each goal with the digits that its error justifies. */
public final class Answer {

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
            + " vertices"
            + (last.steps() > 0 ? " and " + last.steps() + " steps" : ""));
    for (Estimate goal : last.goals()) {
      if (Digits.unreached(goal).isPresent()) {
        terminal.result(goal.name() + " " + Digits.unreached(goal).get());
        continue;
      }
      terminal.result(goal.name() + " = " + Digits.within(goal.answer(), goal.answerBound()));
      terminal.result(
          goal.target() == TargetValue.VALUE
              ? String.format(
                  Locale.ROOT,
                  "  corrected by the estimated error of %+.1e: %s",
                  goal.error(),
                  Digits.within(goal.corrected(), goal.uncertainty()))
              : String.format(
                  Locale.ROOT,
                  "  That is the finite volume value, %s, corrected by its estimated error of"
                      + " %+.1e.",
                  Digits.within(goal.value(), goal.bound()),
                  goal.error()));
      Digits.place(result, goal).ifPresent(place -> terminal.result("  It lies at " + place + "."));
      Digits.course(goal).forEach(line -> terminal.result("  " + line));
      if (goal.geometry() != 0 || goal.shapeUncertainty() > 0) {
        terminal.result(
            String.format(
                Locale.ROOT,
                "  Of that error, %+.1e is geometry: straight cells on curved parts.",
                goal.geometry()));
      }
      goal.fieldShares()
          .forEach(
              (name, share) ->
                  terminal.result(
                      String.format(
                          Locale.ROOT,
                          "  Of that error, %+.1e comes from the field %s.",
                          share,
                          name)));
      goal.shares()
          .forEach(
              (name, share) ->
                  terminal.result(
                      String.format(
                          Locale.ROOT,
                          "  Of that error, %+.1e comes from the upstream equation %s.",
                          share,
                          name)));
      if (goal.shapeUncertainty() > 0) {
        terminal.result(
            String.format(
                Locale.ROOT,
                "  Of the uncertainty, %.1e is what the mesh file leaves unknown of the shape.",
                goal.shapeUncertainty()));
      }
      terminal.result("  " + Digits.standing(goal));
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

  /** Ranks the parameters for each goal. */
  public static void print(Result result, Sensitivities sensitivities, Terminal terminal) {
    for (int goal = 0;
        !sensitivities.parameters().isEmpty() && goal < sensitivities.derivatives().size();
        goal++) {
      terminal.result(
          "Sensitivities of "
              + result.last().orElseThrow().level().goals().get(goal).name()
              + " (they have no error bound; check them with a tighter tolerance):");
      terminal.result(
          String.format(
              Locale.ROOT, "  %-20s %15s %15s", "parameter", "derivative", "change per 1%"));
      for (String name : sensitivities.ranked(goal)) {
        terminal.result(
            String.format(
                Locale.ROOT,
                "  %-20s %+15.4e %+15.3e",
                name,
                sensitivities.derivatives().get(goal).get(name),
                sensitivities.perPercent(goal, name)));
      }
    }
  }
}
