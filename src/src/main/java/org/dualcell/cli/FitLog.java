package org.dualcell.cli;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dualcell.Listener;
import org.dualcell.Result;
import org.dualcell.Snapshot;
import org.dualcell.cases.fit.Fit;
import org.dualcell.cases.fit.FitResult;
import org.dualcell.cli.output.Terminal;
import org.dualcell.cli.report.Digits;

/** Shows a fit as it goes, with a row for each step. */
final class FitLog implements Listener {

  /** More parameters would not fit into a row. */
  private static final int MOST_SHOWN = 6;

  private final Terminal terminal;
  private volatile Optional<Fit.Step> last = Optional.empty();
  private int steps;

  FitLog(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public void started(String phase, int vertices) {
    terminal.progress("step " + steps + ", " + vertices + " vertices: " + phase);
  }

  @Override
  public void finished(Snapshot snapshot) {}

  void took(Fit.Step step) {
    if (steps == 0) {
      row("step", "vertices", "misfit", step.parameters().keySet().stream());
    }
    row(
        steps++,
        step.vertices(),
        Digits.rounded(step.misfit(), 4),
        step.parameters().values().stream().map(value -> Digits.rounded(value, 7)));
    last = Optional.of(step);
  }

  private void row(Object step, Object vertices, String misfit, Stream<String> parameters) {
    terminal.result(
        String.format(Locale.ROOT, "%5s %9s %11s", step, vertices, misfit)
            + parameters
                .limit(MOST_SHOWN)
                .map(cell -> String.format(Locale.ROOT, " %13s", cell))
                .collect(Collectors.joining()));
  }

  /** The last step, as the result of a fit that was cancelled. */
  Optional<FitResult> best() {
    double unknown = Double.POSITIVE_INFINITY;
    return last.map(
        step ->
            new FitResult(
                Result.Status.CANCELLED,
                "the fit was cancelled",
                step.parameters().entrySet().stream()
                    .map(
                        own ->
                            new FitResult.Fitted(
                                own.getKey(), own.getValue(), unknown, unknown, 0, false))
                    .toList(),
                List.of(),
                List.of(),
                step.misfit(),
                List.of(),
                Optional.empty(),
                List.of()));
  }
}
