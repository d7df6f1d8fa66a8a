package org.dualcell.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.dualcell.InputException;
import org.dualcell.cases.CaseFile;
import org.dualcell.cli.job.Plugins;
import org.dualcell.cli.job.Workplace;
import org.dualcell.cli.output.Inputs;
import org.dualcell.cli.output.OutputFolder;
import org.dualcell.cli.output.Terminal;

/** The arguments of the commands that run a case. */
final class CaseArguments {
  private final Supplier<Path> caseFile;
  private final Supplier<Optional<Path>> out;
  private final Supplier<List<String>> assignments;
  private final Supplier<Optional<Integer>> threadLimit;
  private final Plugins plugins;
  private final Terminal terminal;

  private final String limit;

  CaseArguments(Command command) {
    this(command, "--threads", "The most threads (default: one per processor).");
  }

  /** With the option that limits the threads, and its description. */
  CaseArguments(Command command, String limit, String description) {
    this.limit = limit;
    Syntax syntax = command.syntax;
    caseFile = syntax.path("CASE.toml", "The case file.");
    out =
        syntax.option(
            "--out", "DIR", Path.class, "Where to write (default: a folder named after the case).");
    assignments =
        syntax.repeated("--set", "KEY=VALUE", "Change a key of the case; may be repeated.");
    threadLimit = syntax.option(limit, "N", Integer.class, description);
    plugins = command.plugins;
    terminal = command.terminal;
  }

  CaseFile read() {
    if (threads() < 1) {
      throw new InputException(limit + " is " + threads() + "; give at least 1");
    }
    terminal.progress("reading");
    return CaseFile.read(caseFile.get(), assignments.get(), plugins.load());
  }

  /** The folder for the results, which spares the case, its mesh and any further inputs. */
  OutputFolder folder(CaseFile input, Path... further) {
    return new OutputFolder(out(), Inputs.of(Optional.of(input), further), terminal);
  }

  Workplace workplace(BooleanSupplier cancelled) {
    return new Workplace(terminal, threads(), cancelled);
  }

  Path out() {
    return out.get().orElse(namedAfter(caseFile.get()));
  }

  Optional<Integer> threadLimit() {
    return threadLimit.get();
  }

  private int threads() {
    return threadLimit.get().orElseGet(Runtime.getRuntime()::availableProcessors);
  }

  private static Path namedAfter(Path file) {
    String name = String.valueOf(file.getFileName());
    int dot = name.lastIndexOf('.');
    return Path.of(dot > 0 ? name.substring(0, dot) : name + "-result");
  }
}
