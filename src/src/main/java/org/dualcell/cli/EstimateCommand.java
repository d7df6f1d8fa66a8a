package org.dualcell.cli;

import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Supplier;
import org.dualcell.Setting;
import org.dualcell.cases.CaseFile;
import org.dualcell.cli.exchange.SolutionFile;
import org.dualcell.cli.job.ExitStatus;
import org.dualcell.cli.job.RunJob;
import org.dualcell.cli.output.FolderLock;
import org.dualcell.cli.output.Terminal;

/** Estimates the goals' errors for the solution of another code, and advises its mesher. */
final class EstimateCommand extends Command {
  private final CaseArguments arguments = new CaseArguments(this);
  private final Supplier<Path> solution =
      syntax.required(
          "--solution",
          "FILE",
          "The solution, of degree 1 or 2: a mesh file with a field, such as VTU or XDMF, or a"
              + " .node file.");
  private final Supplier<Optional<String>> field =
      syntax.option("--field", "NAME", String.class, "The field (default: the only scalar one).");

  EstimateCommand(Terminal terminal) {
    super(
        terminal,
        "estimate",
        "Estimate the error of another code's solution, and say where to refine.",
        "dualcell estimate case.toml --solution u.vtu --field temperature",
        "dualcell estimate case.toml --solution u.node --set mesh=part.2.ele");
  }

  @Override
  int run() {
    CaseFile input = arguments.read();
    FolderLock lock = new FolderLock(arguments.out());
    try (lock) {
      RunJob job = new RunJob(input, arguments.workplace(() -> false), RunJob::judging);
      SolutionFile file = SolutionFile.read(solution.get(), input.study().get(Setting.SERVICES));
      arguments.folder(input, solution.get()).report(job.judge(file, field.get()));
      return ExitStatus.DONE;
    }
  }
}
