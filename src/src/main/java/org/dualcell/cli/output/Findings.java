package org.dualcell.cli.output;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.dualcell.Estimate;
import org.dualcell.History;
import org.dualcell.MeshFile;
import org.dualcell.Result;
import org.dualcell.Snapshot;
import org.dualcell.cases.CaseFile;
import org.dualcell.cases.Sensitivities;
import org.dualcell.cases.fit.FitResult;
import org.dualcell.cli.exchange.RefinerFiles;
import org.dualcell.cli.picture.Portrait;
import org.dualcell.cli.report.Report;
import org.dualcell.cli.report.Subject;
import org.jspecify.annotations.Nullable;

/** What a run or a fit has found, in each form that it is handed over in. None is made unasked. */
public final class Findings {
  private final Subject subject;
  private final Kind kind;
  private final Optional<RefinerFiles> advice;
  private @Nullable List<Portrait> portraits;

  /** What differs between a run and a fit. */
  private record Kind(
      String stem,
      Result.Status status,
      String message,
      Optional<Snapshot> last,
      List<Estimate> tabulated,
      Consumer<Terminal> answer,
      Function<List<String>, String> figures,
      Function<List<Portrait>, String> report) {}

  private Findings(Subject subject, Kind kind, Optional<RefinerFiles> advice) {
    this.subject = subject;
    this.kind = kind;
    this.advice = advice;
  }

  /** Those of a run. */
  public static Findings of(Subject subject, Result result, Sensitivities sensitivities) {
    return new Findings(
        subject,
        new Kind(
            "result",
            result.status(),
            result.message(),
            result.last(),
            result.last().map(last -> last.level().goals()).orElse(List.of()),
            terminal -> {
              Answer.print(result, subject, terminal);
              Answer.print(result, sensitivities, terminal);
            },
            files -> ResultJson.of(result, subject.presentation(), sensitivities, files),
            fields ->
                Report.of(
                    subject, result, sensitivities, fields, ResultJson.status(result.status()))),
        Optional.empty());
  }

  /** Those of a fit. Its series are in its figures alone, with what the parameters add. */
  public static Findings of(CaseFile input, FitResult fit) {
    CaseFile fitted = input.with(fit.values());
    Subject subject = Subject.of(fitted, fitted.study());
    return new Findings(
        subject,
        new Kind(
            "fit",
            fit.status(),
            fit.message(),
            fit.last().flatMap(Result::last),
            List.of(),
            terminal -> Answer.print(fit, input, terminal),
            files -> FitJson.of(fit, input, files),
            fields ->
                Report.of(
                    subject,
                    fit,
                    FitJson.warnings(fit, input),
                    fields,
                    ResultJson.status(fit.status()))),
        Optional.empty());
  }

  /** These with advice for a refiner. */
  public Findings with(RefinerFiles refinerFiles) {
    return new Findings(subject, kind, Optional.of(refinerFiles));
  }

  /** What they are of. */
  public Subject subject() {
    return subject;
  }

  /** How the work ended. */
  public Result.Status status() {
    return kind.status;
  }

  /** Why it fell short, if it did. */
  public String message() {
    return kind.message;
  }

  /** The last finished level. */
  public Optional<Snapshot> last() {
    return kind.last;
  }

  /** What an outside refiner should do. */
  public Optional<RefinerFiles> advice() {
    return advice;
  }

  /** The name of the figures' file, without its extension. */
  String stem() {
    return kind.stem;
  }

  /** The goals whose series get files. */
  List<Estimate> tabulated() {
    return kind.tabulated;
  }

  /** Words the answer. */
  public void print(Terminal terminal) {
    kind.answer.accept(terminal);
  }

  /** The text of result.json or fit.json, which lists these files. */
  public String figures(List<String> files) {
    return kind.figures.apply(files);
  }

  /** The text of report.html. */
  public String report() {
    return kind.report.apply(portraits());
  }

  /** The content of solution.vtu, if a level was finished. */
  public Optional<MeshFile> solution() {
    return last().map(level -> SolutionFields.of(level, portraits()));
  }

  /** That of improved.vtu, if the level has an improved solution. */
  public Optional<MeshFile> improved() {
    return last().flatMap(level -> SolutionFields.improved(portraits(), !level.fields().isEmpty()));
  }

  /** The fields at the saved times. */
  public List<History.Frame> frames() {
    return last().flatMap(Snapshot::history).map(History::frames).orElse(List.of());
  }

  /** The content of the file of one of those. */
  public MeshFile solution(History.Frame frame) {
    return SolutionFields.of(last().orElseThrow().mesh(), frame);
  }

  private synchronized List<Portrait> portraits() {
    if (portraits == null) {
      portraits = last().map(Portrait::of).orElse(List.of());
    }
    return portraits;
  }
}
