package org.dualcell.cli;

import org.dualcell.cases.CaseFile;
import org.dualcell.cli.job.ExitStatus;
import org.dualcell.cli.job.FitJob;
import org.dualcell.cli.output.Findings;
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
    FitJob job = new FitJob(input, arguments.workplace(interruption::requested));
    try (FolderLock lock = new FolderLock(arguments.out())) {
      OutputFolder folder = arguments.folder(input);
      interruption.guard(
          new Interruption.Stake(
              true,
              () -> {},
              () -> {
                job.best().ifPresent(folder::reportSoFar);
                lock.release();
                terminal.error("the fit was cancelled");
              }));
      Findings findings = job.solve();
      int status = ExitStatus.of(findings.status());
      folder.report(findings);
      if (status != ExitStatus.DONE) {
        terminal.error(findings.message());
      }
      return status;
    }
  }
}
