package org.dualcell.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.dualcell.InputException;
import org.dualcell.cli.compare.Comparison;
import org.dualcell.cli.compare.SavedRun;
import org.dualcell.cli.job.ExitStatus;
import org.dualcell.cli.output.Terminal;

/** Sets the answers of finished runs side by side. */
final class CompareCommand extends Command {

  private final Supplier<List<Path>> folders =
      syntax.paths("DIR", "The runs' folders, or their result.json files.");

  CompareCommand(Terminal terminal) {
    super(
        terminal,
        "compare",
        "Set runs side by side, and say which differences exceed their error bars.",
        "dualcell compare roof roof-b roof-c");
  }

  @Override
  int run() {
    if (folders.get().size() < 2) {
      throw new InputException("there is nothing to compare with; give two runs or more");
    }
    new Comparison(folders.get().stream().map(SavedRun::read).toList(), terminal).print();
    return ExitStatus.DONE;
  }
}
