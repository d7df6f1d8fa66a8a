package org.dualcell.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.dualcell.InputException;
import org.dualcell.Result;
import org.dualcell.Services;
import org.dualcell.Setting;
import org.dualcell.Study;
import org.dualcell.cli.casefile.CaseFile;
import org.dualcell.cli.output.Answer;
import org.dualcell.cli.output.Inputs;
import org.dualcell.cli.output.OutputFolder;
import org.dualcell.cli.output.Terminal;

/** Runs a case, and saves the last finished level however the run ends. */
final class SolveCommand implements Command {
  private final Syntax syntax =
      new Syntax(
          "solve",
          "Solve a case, and refine until its goals meet their tolerances.",
          "dualcell solve examples/lshape.toml",
          "dualcell solve case.toml --set adapt.tolerance=1e-6 --out fine",
          "dualcell solve case.toml --set mesh=fine/mesh.msh    (goes on from there)");
  private final Supplier<Path> caseFile = syntax.path("CASE.toml", "The case file.");
  private final Supplier<Optional<Path>> out =
      syntax.option(
          "--out", "DIR", Path.class, "Where to write (default: a folder named after the case).");
  private final Supplier<List<String>> assignments =
      syntax.repeated("--set", "KEY=VALUE", "Change a key of the case; may be repeated.");
  private final Supplier<Optional<Integer>> threadLimit =
      syntax.option(
          "--threads", "N", Integer.class, "The most threads (default: one per processor).");

  private final Terminal terminal;
  private final Interruption interruption;

  SolveCommand(Terminal terminal, Interruption interruption) {
    this.terminal = terminal;
    this.interruption = interruption;
  }

  @Override
  public Syntax syntax() {
    return syntax;
  }

  @Override
  public int run() {
    Path file = caseFile.get();
    int threads = threadLimit.get().orElseGet(Runtime.getRuntime()::availableProcessors);
    if (threads < 1) {
      throw new InputException("--threads is " + threads + "; give at least 1");
    }
    terminal.progress("reading");
    CaseFile input = CaseFile.read(file, assignments.get(), Services.load());
    OutputFolder folder =
        new OutputFolder(
            out.get().orElse(namedAfter(file)),
            new Inputs(file, input.meshPath()),
            input.meshFormat(),
            terminal);
    RunLog log = new RunLog(terminal);
    input.mesh().notes().forEach(terminal::note);
    input.mesh().warnings().forEach(log::warned);
    Study study =
        input
            .study()
            .with(Setting.THREADS, threads)
            .with(Setting.LISTENER, log)
            .with(Setting.CANCELLED, interruption::requested);
    interruption.guard();
    Result result;
    try {
      result = log.completed(solve(study, input));
    } catch (RuntimeException | VirtualMachineError | LinkageError fault) {
      log.failed(ExitStatus.message(fault)).ifPresent(partial -> save(partial, study, folder));
      throw fault;
    }
    int status = ExitStatus.of(result.status());
    if (status != ExitStatus.DONE) {
      terminal.error(result.message());
    }
    save(result, study, folder);
    return status;
  }

  private static Result solve(Study study, CaseFile input) {
    try {
      return study.solve();
    } catch (InputException fault) {
      throw input.locate(fault);
    }
  }

  private void save(Result result, Study study, OutputFolder folder) {
    Answer.print(result, terminal);
    terminal.progress("writing");
    terminal.result(folder.write(result, study));
  }

  private static Path namedAfter(Path file) {
    String name = String.valueOf(file.getFileName());
    int dot = name.lastIndexOf('.');
    return Path.of(dot > 0 ? name.substring(0, dot) : name + "-result");
  }
}
