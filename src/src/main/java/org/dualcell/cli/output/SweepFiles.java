package org.dualcell.cli.output;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import org.dualcell.cases.CaseFile;
import org.dualcell.cli.report.SweepReport;
import org.dualcell.cli.sweep.RunTable;
import org.dualcell.cli.sweep.Statistics;
import org.dualcell.cli.sweep.Summary;
import org.dualcell.spi.AtomicFile;

/** Prints a sweep's statistics, and writes sweep.json and its report. */
public final class SweepFiles {
  private static final int FORMAT = 1;

  private SweepFiles() {}

  /** Writes into the folder that has the runs. */
  public static void write(Path folder, CaseFile input, Summary summary, Terminal terminal)
      throws IOException {
    summary.warnings().forEach(terminal::warning);
    terminal.result(SweepReport.extent(summary));
    for (Statistics goal : summary.goals()) {
      if (goal.values().length > 0) {
        terminal.result(goal.name() + ":");
        SweepReport.sentences(summary, goal, input.presentation().unit(goal.name()))
            .forEach(sentence -> terminal.result("  " + sentence));
      }
    }
    Json json =
        new Json()
            .with("format", FORMAT)
            .with("runs", summary.runs())
            .with("failed", summary.failed())
            .with("method", summary.method().name().toLowerCase(Locale.ROOT))
            .with("warnings", summary.warnings())
            .with(
                "goals",
                summary.goals().stream()
                    .map(
                        goal ->
                            goal(summary, goal)
                                .withAny("unit", input.presentation().unit(goal.name())))
                    .toList());
    if (summary.weights().length > 0) {
      json.with("weights", Arrays.stream(summary.weights()).boxed().toList());
    }
    write(folder.resolve("sweep.json"), json.text() + "\n");
    if (input.report()) {
      write(folder.resolve("report.html"), SweepReport.of(input.presentation(), summary));
    }
    terminal.result(
        "Files in "
            + folder
            + ": "
            + RunTable.NAME
            + ", sweep.json"
            + (input.report() ? ", report.html" : ""));
  }

  private static Json goal(Summary summary, Statistics goal) {
    Json quantiles = new Json();
    Statistics.SHARES.forEach(share -> quantiles.with(share.toString(), goal.quantile(share)));
    Json importance = new Json();
    summary.importance(goal).forEach(importance::with);
    return new Json()
        .with("name", goal.name())
        .with("mean", goal.mean())
        .with("deviation", goal.deviation())
        .with("quantiles", quantiles)
        .with("samplingError", goal.samplingError())
        .with("discretizationError", goal.discretizationError())
        .with("importance", importance);
  }

  private static void write(Path file, String text) throws IOException {
    AtomicFile.write(file, output -> output.write(text.getBytes(StandardCharsets.UTF_8)));
  }
}
