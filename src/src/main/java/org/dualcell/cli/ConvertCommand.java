package org.dualcell.cli;

import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Supplier;
import org.dualcell.MeshFile;
import org.dualcell.MeshFiles;
import org.dualcell.Services;
import org.dualcell.cli.job.ExitStatus;
import org.dualcell.cli.output.Terminal;

/** Writes a mesh in another format, and says what that format could not hold. */
final class ConvertCommand extends Command {
  private final Supplier<Path> in = syntax.path("IN", "The mesh to read.");
  private final Supplier<Path> out = syntax.path("OUT", "The file to write.");
  private final Supplier<Optional<String>> format =
      syntax.option(
          "--format",
          "NAME",
          String.class,
          "The format to write (default: by OUT's extension). vtu-voronoi, vtu-donald and geojson"
              + " write the control volumes.");

  private final MeshArguments reading = new MeshArguments(syntax);

  ConvertCommand(Terminal terminal) {
    super(
        terminal,
        "convert",
        "Write a mesh in another format.",
        "dualcell convert part.msh part.vtu",
        "dualcell convert part.node part.msh --format gmsh-4.1-binary",
        "dualcell convert part.msh dual.vtu --format vtu-voronoi");
  }

  @Override
  int run() {
    Path source = in.get();
    Path target = out.get();
    terminal.progress("reading");
    Services services = plugins.load();
    MeshFile content = MeshFiles.read(source, services, reading.options());
    reading.inputs(source).protectFrom(target);
    write(content, target, format.get().orElse(""), services, terminal);
    return ExitStatus.DONE;
  }

  /** Writes a mesh, and tells of its remarks and its size. */
  static void write(
      MeshFile content, Path target, String format, Services services, Terminal terminal) {
    terminal.remarks(content);
    terminal.progress("writing");
    MeshFiles.write(content, target, format, services).forEach(terminal::note);
    terminal.result(
        "Wrote "
            + target
            + ": "
            + content.mesh().vertexCount()
            + (MeshFiles.writesDual(content, target, format, services)
                ? " control volumes"
                : " vertices, " + content.mesh().cellCount() + " cells"));
  }
}
