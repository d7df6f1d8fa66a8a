package org.dualcell.cli;

import org.dualcell.Setting;
import org.dualcell.cases.CaseFile;
import org.dualcell.cases.fit.Fit;
import org.dualcell.cases.fit.FitResult;
import org.dualcell.cli.output.FolderLock;
import org.dualcell.cli.output.OutputFolder;
import org.dualcell.cli.output.Terminal;

/** Fits a case's parameters, and saves the best so far however the fit ends. */
final class FitCommand extends Command {

  private final CaseArguments arguments = new CaseArguments(this);
  private final Interruption interruption;

  FitCommand(Terminal terminal, Interruption interruption) {
    super(
        terminal,
        "fit",
        "Fit a case's parameters to measurements, and say how well they are known.",
        "dualcell fit examples/pumping-test.toml",
        "dualcell fit case.toml --set fit.k.tolerance=1e-4");
    this.interruption = interruption;
  }

  @Override
  int run() {
    CaseFile input = arguments.read();
    Fit fit = input.fit();
    input.notes().forEach(terminal::note);
    try (FolderLock lock = new FolderLock(arguments.out())) {
      OutputFolder folder = arguments.folder(input);
      FitLog log = new FitLog(terminal);
      interruption.guard(
          new Interruption.Stake(
              true,
              () -> {},
              () -> {
                log.best().ifPresent(folder::reportSoFar);
                lock.release();
                terminal.error("the fit was cancelled");
              }));
      FitResult result =
          input.locating(
              fit.with(Setting.THREADS, arguments.threads())
                      .with(Setting.CANCELLED, interruption::requested)
                      .with(Setting.LISTENER, log)
                      .listening(log::took)
                  ::solve);
      int status = ExitStatus.of(result.status());
      folder.report(result);
      if (status != ExitStatus.DONE) {
        terminal.error(result.message());
      }
      return status;
    }
  }
}
