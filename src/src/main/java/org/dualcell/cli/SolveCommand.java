package org.dualcell.cli;

import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.dualcell.MeshFile;
import org.dualcell.Result;
import org.dualcell.Run;
import org.dualcell.Setting;
import org.dualcell.cases.CaseFile;
import org.dualcell.cli.job.ExitStatus;
import org.dualcell.cli.job.RunJob;
import org.dualcell.cli.output.Autosave;
import org.dualcell.cli.output.CheckpointFile;
import org.dualcell.cli.output.Findings;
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
    RunJob job = new RunJob(input, arguments.workplace(interruption::requested), study -> study);
    CheckpointFile checkpoint =
        new CheckpointFile(arguments.out(), input.study().get(Setting.SERVICES));
    Result result;
    Findings findings;
    try (autosave) {
      if (resume.get()) {
        checkpoint.resume(job.run());
      }
      if (folder.mayWrite(CheckpointFile.NAME)) {
        job.afterEachLevel(() -> autosave.offer(writer(job, checkpoint, folder)));
      }
      result = job.step(Run::complete);
      if (interruption.requested()) {
        autosave.flush();
      }
      findings = job.findings(result, refinerFiles.get());
    } catch (RuntimeException | VirtualMachineError | LinkageError fault) {
      job.unfinished(ExitStatus.message(fault)).ifPresent(folder::report);
      throw fault;
    }
    int status = ExitStatus.of(findings.status());
    if (status != ExitStatus.DONE) {
      terminal.error(findings.message());
    }
    if (findings.status() != Result.Status.SOLVED && result.last().isPresent()) {
      folder.addFile(CheckpointFile.NAME, () -> checkpoint.save(job.run().checkpoint()));
    }
    folder.report(findings);
    if (status != ExitStatus.DONE && result.last().isPresent()) {
      terminal.note("to go on from here, run: " + again());
    }
    return status;
  }

  /** Saves the level that has just been finished, whenever it is run. */
  private Runnable writer(RunJob job, CheckpointFile checkpoint, OutputFolder folder) {
    MeshFile state = job.run().checkpoint();
    Findings figures =
        job.unfinished("the run has not ended, or was killed; go on with " + again()).orElseThrow();
    return () -> {
      checkpoint.save(state);
      folder.reportSoFar(figures, CheckpointFile.NAME);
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
}
