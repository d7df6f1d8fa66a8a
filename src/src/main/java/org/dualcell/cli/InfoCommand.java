package org.dualcell.cli;

import java.nio.file.Path;
import java.util.function.Supplier;
import org.dualcell.MeshFile;
import org.dualcell.MeshFiles;
import org.dualcell.cli.output.MeshSummary;
import org.dualcell.cli.output.Terminal;

/** Describes a mesh. */
final class InfoCommand implements Command {
  private final Syntax syntax =
      new Syntax(
          "info",
          "Show a mesh's counts, parts and quality.",
          "dualcell info examples/lshape.msh --json");
  private final Supplier<Path> file = syntax.path("MESH", "The mesh file, or any file of its set.");
  private final Supplier<Boolean> json = syntax.flag("--json", "Print one JSON object.");

  private final Terminal terminal;
  private final Plugins plugins;

  InfoCommand(Terminal terminal) {
    this.terminal = terminal;
    plugins = new Plugins(syntax, terminal);
  }

  @Override
  public Syntax syntax() {
    return syntax;
  }

  @Override
  public int run() {
    terminal.progress("reading");
    MeshFile content = MeshFiles.read(file.get(), plugins.load());
    terminal.remarks(content);
    MeshSummary summary = new MeshSummary(content);
    terminal.result(json.get() ? summary.json() : summary.text());
    return ExitStatus.DONE;
  }
}
