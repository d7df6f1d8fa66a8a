package org.dualcell.cli.job;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.dualcell.InputException;
import org.dualcell.Marks;
import org.dualcell.Refinement;
import org.dualcell.Result;
import org.dualcell.Run;
import org.dualcell.Setting;
import org.dualcell.Snapshot;
import org.dualcell.Solution;
import org.dualcell.Study;
import org.dualcell.cases.CaseFile;
import org.dualcell.cases.Sensitivities;
import org.dualcell.cli.exchange.RefinerFiles;
import org.dualcell.cli.exchange.SolutionFile;
import org.dualcell.cli.output.Findings;
import org.dualcell.cli.output.Terminal;
import org.dualcell.cli.report.Subject;

/** A run of a case, taken to its end or level by level. Faults name their place in the case. */
public final class RunJob {
  private final CaseFile input;
  private final Workplace place;
  private final Terminal terminal;
  private final RunLog log;
  private final Subject subject;
  private final Run run;

  /** The strategy's for the current mesh, once that has been judged or estimated as a step. */
  private Optional<Marks> advised = Optional.empty();

  /** Starts the case's study, with some changes. */
  public RunJob(CaseFile input, Workplace place, UnaryOperator<Study> changes) {
    this.input = input;
    this.place = place;
    terminal = place.terminal();
    log = new RunLog(terminal);
    input.notes().forEach(terminal::note);
    input.warnings().forEach(log::warned);
    subject =
        Subject.of(
            input,
            changes.apply(
                input
                    .study()
                    .with(Setting.THREADS, place.threads())
                    .with(Setting.EXECUTOR, Helpers.SHARED)
                    .with(Setting.LISTENER, log)
                    .with(Setting.CANCELLED, place.cancelled())));
    run = input.locating(subject.study()::start);
  }

  /** The change for a run that judges another code: its marks must not count on a higher degree. */
  public static Study judging(Study study) {
    return study.get(Setting.DEGREE) == 0 ? study.with(Setting.DEGREE, 2) : study;
  }

  /** The run, for what cannot be the case's fault. */
  public Run run() {
    return run;
  }

  /** Takes a step of the run. */
  public <T> T step(Function<Run, T> step) {
    return input.locating(() -> step.apply(run));
  }

  /** Sets what to do when a level is finished and is not the last. */
  public void afterEachLevel(Runnable action) {
    log.afterEachLevel(action);
  }

  /** What had been finished when something ended the run, if anything. */
  public Optional<Findings> unfinished(String cause) {
    return log.failed(cause).map(partial -> Findings.of(subject, partial, Sensitivities.NONE));
  }

  /** Those of the run's end, with advice for a refiner if that or the case asks for it. */
  public Findings findings(Result result, boolean advice) {
    Findings findings = withSensitivities(result);
    return result
        .last()
        .filter(last -> advice || input.refinerFiles())
        .map(last -> findings.with(new RefinerFiles(last, marks(last), input.meshAsRead(), 1)))
        .orElse(findings);
  }

  /** Judges another code's solution on the case's mesh. */
  public Findings judge(SolutionFile solution, Optional<String> field) {
    return judge(solution.valuesOn(input.mesh(), field, log::warned), Result.Status.SOLVED);
  }

  /**
   * The same for values on the current mesh.
   *
   * @param met the status if they meet the tolerances
   */
  public Findings judge(SolutionFile.Values values, Result.Status met) {
    if (values.degree() > 1) {
      terminal.note(
          "the solution has values in the middle of its edges, and is judged as quadratic");
    }
    return level(
        step(own -> own.judge(Solution.of(own.mesh(), values.atVertices()), values.middles())),
        values.degree(),
        met);
  }

  /** Solves and estimates on the current mesh. */
  public Findings level() {
    return level(step(own -> own.estimate(own.solve())), 1, Result.Status.CONVERGED);
  }

  private Findings level(Snapshot snapshot, int degree, Result.Status met) {
    advised = Optional.of(step(Run::mark));
    Result.Status status = snapshot.level().converged() ? met : Result.Status.SOLVED;
    return withSensitivities(new Result(status, "", log.levels(), Optional.of(snapshot), List.of()))
        .with(new RefinerFiles(snapshot, advised, input.meshAsRead(), degree));
  }

  /** Refines as marked, or else as the strategy advises. */
  public Refinement refine(Optional<Marks> marks) {
    Marks chosen =
        marks
            .or(() -> advised)
            .orElseThrow(
                () ->
                    new InputException(
                        "this mesh has no estimate to refine by; estimate first, or give marks"));
    Refinement refinement = step(own -> own.refine(chosen));
    advised = Optional.empty();
    return refinement;
  }

  private Findings withSensitivities(Result ended) {
    Result result = log.completed(ended);
    Sensitivities sensitivities = sensitivities(result);
    return Findings.of(subject, log.completed(result, sensitivities), sensitivities);
  }

  /** Those that the case asks for, if the run has stayed on its last level. */
  private Sensitivities sensitivities(Result result) {
    if (input.sensitive().isEmpty() || result.last().isEmpty()) {
      return Sensitivities.NONE;
    }
    input.lastEntriesOnly().forEach(terminal::note);
    terminal.progress("sensitivities");
    try {
      return step(
          own -> Sensitivities.of(input, subject.study(), own, result.last().get().level()));
    } catch (IllegalStateException movedOn) {
      terminal.warning("there are no sensitivities, since the run ended between two levels");
      return Sensitivities.NONE;
    }
  }

  /** The strategy's marks, unless the run has left that level or was interrupted. */
  private Optional<Marks> marks(Snapshot last) {
    if (run.mesh() == last.mesh() && !place.cancelled().getAsBoolean()) {
      try {
        return Optional.of(step(Run::mark));
      } catch (IllegalStateException movedOn) {
        // A step that only switches models leaves the level, but may keep its mesh.
      }
    }
    terminal.note("the run ended between two levels, so the marks follow the size field");
    return Optional.empty();
  }
}
