package org.dualcell.cli.output;

import java.util.Locale;
import java.util.stream.Stream;
import org.dualcell.Level;
import org.dualcell.Result;
import org.dualcell.cases.CaseFile;
import org.dualcell.cases.Sensitivities;
import org.dualcell.cases.fit.FitResult;
import org.dualcell.cli.report.FitWording;
import org.dualcell.cli.report.Report;
import org.dualcell.cli.report.Subject;
import org.dualcell.cli.report.Wording;

/** Words how a run ended, and each goal with the digits that its error justifies. */
final class Answer {

  private Answer() {}

  /** Prints nothing if no level was finished. */
  static void print(Result result, Subject subject, Terminal terminal) {
    if (result.levels().isEmpty()) {
      return;
    }
    Level last = result.levels().get(result.levels().size() - 1);
    terminal.result("");
    terminal.result(
        "Status: "
            + ResultJson.status(result.status())
            + ", on level "
            + last.index()
            + " with "
            + last.vertices()
            + " vertices"
            + (last.steps() > 0 ? " and " + last.steps() + " steps" : ""));
    for (Wording goal : Report.wordings(result.last().orElseThrow(), subject)) {
      terminal.result(goal.goal().name() + " " + goal.headline());
      if (goal.answered()) {
        Stream.of(
                goal.whereabouts().stream(),
                goal.causes().stream(),
                Stream.of(goal.standing()),
                goal
                    .tolerance()
                    .filter(sentence -> result.status() == Result.Status.SOLVED)
                    .stream())
            .flatMap(lines -> lines)
            .forEach(line -> terminal.result("  " + line));
      }
    }
  }

  /** Prints a fit's warnings, its parameters and its predictions. */
  static void print(FitResult fit, CaseFile input, Terminal terminal) {
    FitJson.warnings(fit, input).forEach(terminal::warning);
    terminal.result("");
    terminal.result(
        "Status: "
            + ResultJson.status(fit.status())
            + (fit.residuals().isEmpty() ? "" : ". " + FitWording.misfit(fit)));
    for (FitWording own : FitWording.of(fit, input.presentation())) {
      terminal.result(own.headline());
      terminal.result("  " + own.remark());
    }
  }

  /** Ranks the parameters for each goal. */
  static void print(Result result, Sensitivities sensitivities, Terminal terminal) {
    for (int goal = 0;
        !sensitivities.parameters().isEmpty() && goal < sensitivities.derivatives().size();
        goal++) {
      terminal.result(
          "Sensitivities of " + result.last().orElseThrow().level().goals().get(goal).name() + ":");
      terminal.result(
          String.format(
              Locale.ROOT,
              "  %-20s %15s %12s %15s",
              "parameter",
              "derivative",
              "uncertainty",
              "change per 1%"));
      for (String name : sensitivities.ranked(goal)) {
        terminal.result(
            String.format(
                Locale.ROOT,
                "  %-20s %+15.6e %12.1e %+15.3e",
                name,
                sensitivities.derivatives().get(goal).get(name),
                sensitivities.uncertainty(goal, name),
                sensitivities.perPercent(goal, name)));
      }
    }
  }
}
