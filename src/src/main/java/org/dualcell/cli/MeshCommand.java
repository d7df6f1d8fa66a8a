package org.dualcell.cli;

import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Supplier;
import org.dualcell.MeshFile;
import org.dualcell.MeshFiles;
import org.dualcell.Meshing;
import org.dualcell.Outline;
import org.dualcell.Services;
import org.dualcell.cli.job.ExitStatus;
import org.dualcell.cli.output.Inputs;
import org.dualcell.cli.output.Terminal;

/** Meshes an outline, or makes a 2D mesh boundary-conforming Delaunay. */
final class MeshCommand extends Command {
  private final Supplier<Path> in =
      syntax.path("OUTLINE", "A .poly, .wkt, .geojson or lone .node file, or a 2D mesh.");
  private final Supplier<Path> out = syntax.path("OUT", "The mesh file to write.");
  private final Supplier<Optional<Double>> size =
      syntax.option(
          "--size",
          "H",
          Double.class,
          "The greatest length of an edge (default for an outline: a tenth of the root of its"
              + " area).");
  private final Supplier<Optional<Double>> minAngle =
      syntax.option(
          "--min-angle",
          "DEG",
          Double.class,
          "The least angle, up to 33 (default for an outline: 25).");

  private final MeshArguments reading = new MeshArguments(syntax);

  MeshCommand(Terminal terminal) {
    super(
        terminal,
        "mesh",
        "Mesh an outline, or make a 2D mesh Delaunay.",
        "dualcell mesh lake.poly lake.msh --size 0.1",
        "dualcell mesh skewed.msh delaunay.msh");
  }

  @Override
  int run() {
    Path source = in.get();
    Path target = out.get();
    Services services = plugins.load();
    Meshing plain = Meshing.of(services);
    Meshing sized = size.get().map(plain::withSize).orElse(plain);
    Meshing meshing = minAngle.get().map(sized::withMinAngle).orElse(sized);
    new Inputs(source).protectFrom(target);
    terminal.progress("meshing");
    MeshFile content =
        meshing
            .outline(source, reading.options())
            .map(outline -> mesh(meshing, outline))
            .orElseGet(
                () ->
                    meshing.improve(
                        MeshFiles.read(source, services, reading.options()), source.toString()));
    reading.inputs(source).protectFrom(target);
    ConvertCommand.write(content, target, "", services, terminal);
    return ExitStatus.DONE;
  }

  private MeshFile mesh(Meshing meshing, Outline outline) {
    if (outline.regionsOnly() && !outline.points().isEmpty()) {
      terminal.note(
          "the points of "
              + outline.name()
              + " only place vertices; for wells, name the file under [wells] in the case");
    }
    return meshing.mesh(outline);
  }
}
