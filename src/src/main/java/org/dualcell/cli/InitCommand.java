package org.dualcell.cli;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.dualcell.InputException;
import org.dualcell.MeshFile;
import org.dualcell.MeshFiles;
import org.dualcell.Meshing;
import org.dualcell.Outline;
import org.dualcell.Services;
import org.dualcell.cli.job.ExitStatus;
import org.dualcell.cli.output.Shell;
import org.dualcell.cli.output.Terminal;
import org.dualcell.cli.template.Template;
import org.dualcell.spi.AtomicFile;

/** Starts a case file for a mesh. */
final class InitCommand extends Command {
  private final Supplier<Path> file = syntax.path("MESH", "A mesh, or an outline.");
  private final Supplier<Optional<Path>> out =
      syntax.option(
          "--out",
          "FILE",
          Path.class,
          "The case to write, or - for standard output (default: the mesh's name with .toml, in the"
              + " current folder).");

  private final MeshArguments reading = new MeshArguments(syntax);

  InitCommand(Terminal terminal) {
    super(
        terminal,
        "init",
        "Write a commented case with a mesh's regions and boundary parts.",
        "dualcell init part.msh",
        "dualcell init site.wkt --out cases/plume.toml");
  }

  @Override
  int run() {
    Path source = file.get();
    Path target =
        out.get()
            .orElseGet(
                () ->
                    Path.of(
                        String.valueOf(source.getFileName())
                            .replaceFirst("(?i)(\\.[^.]+)?(\\.gz)?$", ".toml")));
    boolean printing = target.toString().equals("-");
    if (!printing && Files.exists(target, LinkOption.NOFOLLOW_LINKS)) {
      throw new InputException(target + " exists, and is kept; choose another name with --out");
    }
    terminal.progress("reading");
    Services services = plugins.load();
    Meshing meshing = Meshing.of(services);
    Optional<Outline> outline = meshing.outline(source, reading.options());
    MeshFile content =
        outline
            .map(meshing::mesh)
            .orElseGet(() -> MeshFiles.read(source, services, reading.options()));
    terminal.remarks(content);
    try {
      String text =
          Template.of(content, pathFrom(target, source), outline.isPresent(), reading.options());
      if (printing) {
        terminal.result(text.stripTrailing());
      } else {
        AtomicFile.write(target, output -> output.write(text.getBytes(StandardCharsets.UTF_8)));
        terminal.result(
            "Wrote "
                + target
                + ". Edit it, and then run: "
                + Shell.command(List.of("solve", target.toString())));
      }
    } catch (IOException fault) {
      throw new InputException(
          "cannot write "
              + target
              + "; check that its folder exists and is writable, or choose another with --out",
          fault);
    }
    return ExitStatus.DONE;
  }

  /** Links are followed, since ".." leads out of the real folder. */
  private static String pathFrom(Path caseFile, Path mesh) throws IOException {
    Path from = caseFile.toAbsolutePath().resolveSibling(".").toRealPath();
    Path to = mesh.toAbsolutePath().resolveSibling(".").toRealPath().resolve(mesh.getFileName());
    boolean far = mesh.isAbsolute() && !to.startsWith(from);
    return (far ? to : from.relativize(to)).toString().replace(File.separatorChar, '/');
  }
}
