package org.dualcell.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.dualcell.Marks;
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
import org.dualcell.cli.output.FolderLock;
import org.dualcell.cli.output.OutputFolder;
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
      return estimate(input);
    }
  }

  private int estimate(CaseFile input) {
    OutputFolder folder = arguments.folder(input, solution.get());
    RunLog log = new RunLog(terminal);
    Study asked = arguments.study(input, log);
    // No later level follows, so the marks must not count on a higher degree.
    Study study =
        asked.with(Setting.DEGREE, asked.get(Setting.DEGREE) == 0 ? 2 : asked.get(Setting.DEGREE));
    SolutionFile.Values values =
        SolutionFile.read(solution.get(), study.get(Setting.SERVICES), log::warned)
            .valuesOn(input.mesh(), field.get(), log::warned);
    if (values.degree() > 1) {
      terminal.note(
          "the solution has values in the middle of its edges, and is judged as quadratic");
    }
    Run run = input.locating(study::start);
    Snapshot snapshot =
        input.locating(
            () -> run.judge(Solution.of(run.mesh(), values.atVertices()), values.middles()));
    Marks marks = input.locating(run::mark);
    Result result =
        log.completed(
            new Result(
                Result.Status.SOLVED,
                "",
                List.of(snapshot.level()),
                Optional.of(snapshot),
                List.of()));
    Sensitivities sensitivities = arguments.sensitivities(input, study, run, result);
    folder.report(
        log.completed(result, sensitivities),
        sensitivities,
        study,
        Optional.of(
            new RefinerFiles(snapshot, Optional.of(marks), input.meshAsRead(), values.degree())));
    return ExitStatus.DONE;
  }
}
