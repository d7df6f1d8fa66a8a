package org.dualcell.cli;

import java.nio.file.Path;
import java.util.function.Supplier;
import org.dualcell.MeshFile;
import org.dualcell.MeshFiles;
import org.dualcell.Services;
import org.dualcell.cli.job.ExitStatus;
import org.dualcell.cli.output.MeshSummary;
import org.dualcell.cli.output.Terminal;
import org.dualcell.spi.AdaptiveSolver;

/** Describes a mesh. */
final class InfoCommand extends Command {
  private final Supplier<Path> file = syntax.path("MESH", "The mesh file, or any file of its set.");
  private final Supplier<Boolean> json = syntax.flag("--json", "Print one JSON object.");

  private final MeshArguments reading = new MeshArguments(syntax);

  InfoCommand(Terminal terminal) {
    super(
        terminal,
        "info",
        "Show a mesh's counts, parts, shapes and quality.",
        "dualcell info examples/lshape.msh --json");
  }

  @Override
  int run() {
    terminal.progress("reading");
    Services services = plugins.load();
    MeshFile content = MeshFiles.read(file.get(), services, reading.options());
    terminal.remarks(content);
    MeshSummary summary =
        new MeshSummary(
            content,
            services.find(AdaptiveSolver.class, "finite-volume").curvedParts(content.mesh()));
    terminal.result(json.get() ? summary.json() : summary.text());
    return ExitStatus.DONE;
  }
}
