package org.dualcell.cli;

import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.dualcell.Marks;
import org.dualcell.MeshFile;
import org.dualcell.Result;
import org.dualcell.Run;
import org.dualcell.Setting;
import org.dualcell.Snapshot;
import org.dualcell.Study;
import org.dualcell.cases.CaseFile;
import org.dualcell.cases.Sensitivities;
import org.dualcell.cli.exchange.RefinerFiles;
import org.dualcell.cli.output.Autosave;
import org.dualcell.cli.output.CheckpointFile;
import org.dualcell.cli.output.FolderLock;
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
    try (FolderLock lock = new FolderLock(arguments.out());
        Autosave autosave = new Autosave(Autosave.FIRST_SECONDS, terminal::warning)) {
      interruption.guard(new Interruption.Stake(true, autosave::flush, () -> abandon(lock)));
      return solve(input, autosave);
    }
  }

  private void abandon(FolderLock lock) {
    lock.close();
    terminal.error("the run was cancelled");
    if (Files.exists(arguments.out().resolve(CheckpointFile.NAME))) {
      terminal.note("to go on from here, run: " + again());
    }
  }

  private int solve(CaseFile input, Autosave autosave) {
    OutputFolder folder = arguments.folder(input);
    RunLog log = new RunLog(terminal);
    Study study = arguments.study(input, log).with(Setting.CANCELLED, interruption::requested);
    CheckpointFile checkpoint = new CheckpointFile(arguments.out(), study.get(Setting.SERVICES));
    Run run;
    Result result;
    Optional<RefinerFiles> advice;
    Sensitivities sensitivities;
    try (autosave) {
      run = input.locating(study::start);
      if (resume.get()) {
        checkpoint.resume(run);
      }
      if (folder.mayWrite(CheckpointFile.NAME)) {
        log.afterEachLevel(() -> autosave.offer(writer(run, log, checkpoint, folder)));
      }
      result = log.completed(input.locating(run::complete));
      if (interruption.requested()) {
        autosave.flush();
      }
      sensitivities = arguments.sensitivities(input, study, run, result);
      result = log.completed(result, sensitivities);
      advice =
          result
              .last()
              .filter(last -> refinerFiles.get() || input.refinerFiles())
              .map(last -> new RefinerFiles(last, marks(run, last, input), input.meshAsRead(), 1));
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
      folder.addFile(CheckpointFile.NAME, () -> checkpoint.save(run.checkpoint()));
    }
    folder.report(result, sensitivities, study, advice);
    if (status != ExitStatus.DONE && result.last().isPresent()) {
      terminal.note("to go on from here, run: " + again());
    }
    return status;
  }

  /** Saves the level that has just been finished, whenever it is run. */
  private Runnable writer(Run run, RunLog log, CheckpointFile checkpoint, OutputFolder folder) {
    MeshFile state = run.checkpoint();
    Result figures =
        log.failed("the run has not ended, or was killed; go on with " + again()).orElseThrow();
    return () -> {
      checkpoint.save(state);
      folder.reportSoFar(figures);
    };
  }

  /** This command, going on from its own checkpoint. */
  private String again() {
    List<String> words = new ArrayList<>(syntax.words());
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
