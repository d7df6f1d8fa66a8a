package org.dualcell.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.dualcell.Marks;
import org.dualcell.Result;
import org.dualcell.Run;
import org.dualcell.Setting;
import org.dualcell.Snapshot;
import org.dualcell.Study;
import org.dualcell.cases.CaseFile;
import org.dualcell.cases.Sensitivities;
import org.dualcell.cli.exchange.RefinerFiles;
import org.dualcell.cli.output.Checkpoints;
import org.dualcell.cli.output.OutputFolder;
import org.dualcell.cli.output.Shell;
import org.dualcell.cli.output.Terminal;

/** Runs a case, and saves the last finished level however the run ends. */
final class SolveCommand extends Command {
  private final CaseArguments arguments = new CaseArguments(this);
  private final Supplier<Boolean> refinerFiles;
  private final Supplier<Boolean> resume;
  private final Interruption interruption;

  SolveCommand(Terminal terminal, Interruption interruption) {
    super(
        terminal,
        "solve",
        "Solve a case, and refine until its goals meet their tolerances.",
        "dualcell solve examples/lshape.toml",
        "dualcell solve case.toml --set adapt.tolerance=1e-6 --out fine",
        "dualcell solve case.toml --set adapt.tolerance=1e-8 --out fine --resume");
    this.interruption = interruption;
    refinerFiles = syntax.flag("--refiner-files", "Also write the files for an outside refiner.");
    resume = syntax.flag("--resume", "Go on from where the run in the output folder stopped.");
  }

  @Override
  int run() {
    CaseFile input = arguments.read();
    OutputFolder folder = arguments.folder(input);
    RunLog log = new RunLog(terminal);
    Study study = arguments.study(input, log).with(Setting.CANCELLED, interruption::requested);
    interruption.guard();
    Checkpoints checkpoints =
        new Checkpoints(
            arguments.out(), study.get(Setting.SERVICES), () -> System.nanoTime() / 1e9);
    Run run;
    Result result;
    Optional<RefinerFiles> advice;
    Sensitivities sensitivities;
    try {
      run = input.locating(study::start);
      if (resume.get()) {
        checkpoints.resume(run);
      }
      if (folder.mayWrite(Checkpoints.NAME)) {
        log.afterEachLevel(
            () ->
                checkpoints.offer(
                    run,
                    () ->
                        folder.reportSoFar(
                            log.failed(
                                    "the run has not ended, or was killed; go on with " + again())
                                .orElseThrow())));
      }
      result = log.completed(input.locating(run::complete));
      sensitivities = arguments.sensitivities(input, run, result);
      result = log.completed(result, sensitivities);
      advice =
          result
              .last()
              .filter(last -> refinerFiles.get() || input.refinerFiles())
              .map(last -> new RefinerFiles(last, marks(run, last, input), input.meshAsRead()));
    } catch (RuntimeException | VirtualMachineError | LinkageError fault) {
      log.failed(ExitStatus.message(fault))
          .ifPresent(
              partial -> folder.report(partial, Sensitivities.NONE, study, Optional.empty()));
      throw fault;
    }
    int status = ExitStatus.of(result.status());
    if (status != ExitStatus.DONE) {
      terminal.error(result.message());
    }
    if (result.status() != Result.Status.SOLVED && result.last().isPresent()) {
      folder.addFile(Checkpoints.NAME, () -> checkpoints.save(run));
    }
    folder.report(result, sensitivities, study, advice);
    if (status != ExitStatus.DONE && result.last().isPresent()) {
      terminal.note("to go on from here, run: " + again());
    }
    return status;
  }

  /** This command, going on from its own checkpoint. */
  private String again() {
    List<String> words =
        new ArrayList<>(syntax.spec().root().commandLine().getParseResult().originalArgs());
    if (!resume.get()) {
      words.add(words.indexOf("solve") + 1, "--resume");
    }
    return Shell.command(words);
  }

  /** The strategy's marks, unless the run has left that level or was interrupted. */
  private Optional<Marks> marks(Run run, Snapshot last, CaseFile input) {
    if (run.mesh() == last.mesh() && !interruption.requested()) {
      try {
        return Optional.of(input.locating(run::mark));
      } catch (IllegalStateException movedOn) {
        // A step that only switches models leaves the level, but may keep its mesh.
      }
    }
    terminal.note("the run ended between two levels, so the marks follow the size field");
    return Optional.empty();
  }
}
