package org.dualcell.cli.output;

import java.util.Locale;
import java.util.stream.Stream;
import org.dualcell.Level;
import org.dualcell.Result;
import org.dualcell.cases.CaseFile;
import org.dualcell.cases.Sensitivities;
import org.dualcell.cli.report.Report;
import org.dualcell.cli.report.Wording;

/** Words how a run ended, and each goal with the digits that its error justifies. */
public final class Answer {

  private Answer() {}

  /** Prints nothing if no level was finished. */
  public static void print(Result result, CaseFile input, Terminal terminal) {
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
    for (Wording goal : Report.wordings(result.last().orElseThrow(), input)) {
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
