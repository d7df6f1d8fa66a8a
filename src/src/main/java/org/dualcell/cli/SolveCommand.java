package org.dualcell.cli;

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
import org.dualcell.cli.output.OutputFolder;
import org.dualcell.cli.output.Terminal;

/** Runs a case, and saves the last finished level however the run ends. */
final class SolveCommand extends Command {
  private final CaseArguments arguments = new CaseArguments(this);
  private final Supplier<Boolean> refinerFiles;
  private final Interruption interruption;

  SolveCommand(Terminal terminal, Interruption interruption) {
    super(
        terminal,
        "solve",
        "Solve a case, and refine until its goals meet their tolerances.",
        "dualcell solve examples/lshape.toml",
        "dualcell solve case.toml --set adapt.tolerance=1e-6 --out fine",
        "dualcell solve case.toml --set mesh=fine/mesh.msh    (goes on from there)");
    this.interruption = interruption;
    refinerFiles = syntax.flag("--refiner-files", "Also write the files for an outside refiner.");
  }

  @Override
  int run() {
    CaseFile input = arguments.read();
    OutputFolder folder = arguments.folder(input);
    RunLog log = new RunLog(terminal);
    Study study = arguments.study(input, log).with(Setting.CANCELLED, interruption::requested);
    interruption.guard();
    Result result;
    Optional<RefinerFiles> advice;
    Sensitivities sensitivities;
    try {
      Run run = input.locating(study::start);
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
    folder.report(result, sensitivities, study, advice);
    return status;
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
