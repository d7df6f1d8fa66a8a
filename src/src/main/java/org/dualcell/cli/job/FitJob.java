package org.dualcell.cli.job;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dualcell.Listener;
import org.dualcell.Result;
import org.dualcell.Setting;
import org.dualcell.Snapshot;
import org.dualcell.cases.CaseFile;
import org.dualcell.cases.fit.Fit;
import org.dualcell.cases.fit.FitResult;
import org.dualcell.cli.output.Findings;
import org.dualcell.cli.output.Terminal;
import org.dualcell.cli.report.Digits;

/** A fit of a case, shown with a row for each step. */
public final class FitJob {

  /** More parameters would not fit into a row. */
  private static final int MOST_SHOWN = 6;

  private final CaseFile input;
  private final Fit fit;
  private final Workplace place;
  private final Terminal terminal;
  private volatile Optional<Fit.Step> last = Optional.empty();
  private int steps;

  /** Reads the case's tables for a fit. */
  public FitJob(CaseFile input, Workplace place) {
    this.input = input;
    this.place = place;
    terminal = place.terminal();
    fit = input.fit();
    input.notes().forEach(terminal::note);
  }

  /** Fits, until that is done or cancelled. */
  public Findings solve() {
    Listener phases =
        new Listener() {
          @Override
          public void started(String phase, int vertices) {
            terminal.progress("step " + steps + ", " + vertices + " vertices: " + phase);
          }

          @Override
          public void finished(Snapshot snapshot) {}
        };
    return Findings.of(
        input,
        input.locating(
            fit.with(Setting.THREADS, place.threads())
                    .with(Setting.CANCELLED, place.cancelled())
                    .with(Setting.LISTENER, phases)
                    .listening(this::took)
                ::solve));
  }

  private void took(Fit.Step step) {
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

  /** The last step, as the findings of a fit that was cancelled. Any thread may ask. */
  public Optional<Findings> best() {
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
                    List.of()))
        .map(result -> Findings.of(input, result));
  }
}
