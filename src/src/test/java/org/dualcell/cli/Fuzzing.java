package org.dualcell.cli;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.dualcell.InputException;
import org.dualcell.Mesh;
import org.dualcell.MeshFile;
import org.dualcell.MeshFiles;
import org.dualcell.Meshing;
import org.dualcell.Services;
import org.dualcell.cases.CaseFile;
import org.dualcell.cases.datafile.AsciiGrid;
import org.dualcell.cases.datafile.GeoTiff;
import org.dualcell.cases.datafile.PixelWindow;
import org.dualcell.cases.datafile.PointSheet;
import org.dualcell.cases.datafile.Sheet;
import org.dualcell.cases.datafile.TableFormat;
import org.dualcell.cases.formula.Formulas;
import org.dualcell.cli.exchange.SolutionFile;

/**
 * Feeds bytes to a parser, for Jazzer and for the replay of its findings. Only a refusal may be
 * thrown.
 */
public final class Fuzzing {
  private static final Path ROOT = Path.of(System.getProperty("dualcell.root"));
  private static final Services SERVICES = Services.load();

  /** Parts the files of a Triangle set within one input. */
  private static final String NEXT_FILE = "\f";

  /** A sparse raster may claim any size, and a run reads only the part under its mesh. */
  private static final PixelWindow.Choice CORNER =
      (pixels, rows) -> new PixelWindow(-1, 1, 300, 300);

  private static Path scratch;

  private Fuzzing() {}

  /** Jazzer's entry. */
  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    if (scratch == null) {
      scratch = Files.createDirectories(Path.of("scratch"));
    }
    feed(System.getProperty("fuzz.target"), input, scratch);
  }

  /** Returns what the parser made of the input, or its refusal. */
  static Object feed(String target, byte[] input, Path folder) throws IOException {
    try {
      return switch (target) {
        case "gmsh" -> MeshFiles.read(new ByteArrayInputStream(input), "input.msh", SERVICES);
        case "vtu" -> MeshFiles.read(new ByteArrayInputStream(input), "input.vtu", SERVICES);
        case "triangle" -> MeshFiles.read(fileSet(input, folder), SERVICES);
        case "mesh", "meshb", "inp", "unv", "vtk", "med", "xdmf" ->
            MeshFiles.read(Files.write(folder.resolve("input." + target), input), SERVICES);
        case "freefem" -> MeshFiles.read(new ByteArrayInputStream(input), "input.msh", SERVICES);
        case "poly", "wkt", "geojson" ->
            mesh(Files.write(folder.resolve("input." + target), input));
        case "solution" ->
            SolutionFile.read(Files.write(folder.resolve("u.node"), input), SERVICES);
        case "formula" ->
            new Formulas()
                .integrand(new String(input, StandardCharsets.UTF_8))
                .at(1, 2, 3, 4, 5, 6, 7);
        case "sheet" -> {
          Sheet sheet =
              Sheet.read(
                  Files.write(folder.resolve("input.csv"), input),
                  TableFormat.unstated(""),
                  1 + input.length % 3,
                  note -> {});
          yield List.of(
              sheet.measured().stream().map(sheet::column).toList(),
              PointSheet.of(sheet, 3, Optional.empty(), "k", "field").coordinates());
        }
        case "asc" ->
            AsciiGrid.read(
                Files.write(folder.resolve("input.asc"), input), CORNER, companion -> {});
        case "tiff" ->
            GeoTiff.read(
                Files.write(folder.resolve("input.tif"), input),
                Optional.of("1"),
                CORNER,
                companion -> {});
        case "case" -> readCase(Files.write(folder.resolve("case.toml"), input));
        default -> throw new IllegalArgumentException("no target " + target);
      };
    } catch (InputException refusal) {
      return refusal;
    }
  }

  private static Path fileSet(byte[] input, Path folder) throws IOException {
    String[] texts = new String(input, StandardCharsets.ISO_8859_1).split(NEXT_FILE, -1);
    List<String> endings = List.of("node", "ele", "edge", "face", "poly");
    for (int k = 0; k < endings.size(); k++) {
      Path file = folder.resolve("set." + endings.get(k));
      Files.deleteIfExists(file);
      if (k < texts.length && !texts[k].isEmpty()) {
        Files.writeString(file, texts[k], StandardCharsets.ISO_8859_1);
      }
    }
    return folder.resolve("set.node");
  }

  /** Without area limits, size or least angle, no valid outline makes a large mesh. */
  private static Object mesh(Path file) {
    Meshing meshing = Meshing.of(SERVICES).withSize(1e300).withMinAngle(0);
    meshing
        .points(file)
        .ifPresent(
            layer ->
                layer.points().stream()
                    .findAny()
                    .ifPresent(any -> PointSheet.sheetOf(file, layer, 3).measured()));
    return meshing
        .outline(file)
        .filter(outline -> outline.regions().stream().allMatch(region -> region.maxArea() > 1e30))
        .map(meshing::mesh);
  }

  /** The mesh is ours, so that an input can name no other file and ask for no huge one. */
  private static CaseFile readCase(Path file) {
    return CaseFile.read(
        file, List.of("meshing={}", "mesh=" + ROOT.resolve("examples/lshape.msh")), SERVICES);
  }

  /** Writes valid inputs for the target into a folder, from which Jazzer starts. */
  public static void main(String[] arguments) throws IOException {
    Path corpus = Path.of(arguments[0]);
    String target = System.getProperty("fuzz.target");
    List<String> texts = seeds(target);
    for (int k = 0; k < texts.size(); k++) {
      Files.writeString(corpus.resolve("seed-" + k), texts.get(k));
    }
    String ending =
        target.replace("freefem", "freefem.msh").replace("sheet", "csv").replace("tiff", "tif");
    try (Stream<Path> files = Files.walk(ROOT.resolve("testdata"))) {
      for (Path file :
          files
              .filter(own -> own.toString().endsWith(ending) && Files.isRegularFile(own))
              .toList()) {
        Files.write(corpus.resolve(file.getFileName()), Files.readAllBytes(file));
      }
    }
    if (target.equals("meshb")) {
      MeshFiles.write(
          MeshFiles.read(ROOT.resolve("testdata/formats/block_gmsh.mesh")),
          corpus.resolve("seed.meshb"));
    }
    if (target.equals("xdmf")) {
      for (String data : List.of("block.h5", "dolfin.h5")) {
        Files.write(
            Files.createDirectories(Path.of("scratch")).resolve(data),
            Files.readAllBytes(ROOT.resolve("testdata/formats").resolve(data)));
      }
    }
    if (target.equals("gmsh") || target.equals("vtu")) {
      Mesh mesh =
          Mesh.builder(2, new double[] {0, 0, 1, 0, 1, 1, 0, 1}, new int[] {0, 1, 2, 0, 2, 3})
              .region(1, "clay", 0)
              .boundary(2, "inlet", 0, 1)
              .build();
      MeshFile file =
          MeshFile.of(mesh)
              .withVertexField("u", 1, new double[4])
              .withCellField("k", 1, new double[2]);
      for (String format :
          target.equals("vtu")
              ? List.of("vtu")
              : List.of("gmsh-2.2", "gmsh-2.2-binary", "gmsh-4.1", "gmsh-4.1-binary")) {
        MeshFiles.write(file, corpus.resolve(format), format);
      }
    }
  }

  private static List<String> seeds(String target) throws IOException {
    String nodes = "4 2 1 1\n1 0 0 5 1\n2 1 0 6 1\n3 1 1 7 0\n4 0 1 8 2\n";
    return switch (target) {
      case "gmsh" -> smallFiles("testdata/forms", ".msh");
      case "sheet" -> smallFiles("examples", ".csv");
      case "asc" -> smallFiles("examples", ".asc");
      case "case" -> smallFiles("testdata/cases", ".toml");
      case "vtu" ->
          List.of(
              """
              <VTKFile type="UnstructuredGrid"><UnstructuredGrid><Piece NumberOfPoints="4" NumberOfCells="2">
              <Points><DataArray type="Float32" NumberOfComponents="3" format="ascii">0 0 0 1 0 0 1 1 0 0 1 0</DataArray></Points>
              <Cells><DataArray type="Int32" Name="connectivity" format="ascii">0 1 2 3 0 1</DataArray>
              <DataArray type="Int32" Name="offsets" format="ascii">4 6</DataArray>
              <DataArray type="UInt8" Name="types" format="ascii">9 3</DataArray></Cells>
              <CellData><DataArray type="Int32" Name="region" format="ascii">1 2</DataArray></CellData>
              </Piece></UnstructuredGrid></VTKFile>
              """);
      case "triangle" ->
          List.of(
              String.join(NEXT_FILE, nodes, "2 3 1\n1 1 2 3 1\n2 1 3 4 2\n", "1 1\n1 1 2 7\n"),
              String.join(
                  NEXT_FILE,
                  "4 3 0 0\n0 0 0 0\n1 1 0 0\n2 0 1 0\n3 0 0 1\n",
                  "1 4 0\n0 0 1 2 3\n",
                  "",
                  "1 1\n0 0 1 2 4\n"));
      case "poly" ->
          List.of(
              nodes
                  + "5 1\n"
                  + "1 1 2 1\n"
                  + "2 2 3 1\n"
                  + "3 3 4 2\n"
                  + "4 4 1 2\n"
                  + "5 1 3 0\n"
                  + "1\n"
                  + "1 0.7 0.2\n"
                  + "1\n"
                  + "1 0.2 0.7 3 -1\n");
      case "wkt" ->
          List.of(
              "POLYGON ((0 0, 9 0, 9 9, 0 9, 0 0), (2 2, 3 2, 3 3, 2 2))\n"
                  + "POLYGON ((9 0, 12 1, 9 5, 9 0))",
              "MULTILINESTRING ((0 0, 4 0, 4 4, 0 0), (1 -1, 3 5))",
              "MULTIPOINT (0 0, 1 0, 0 1, 2 2)");
      case "formula" ->
          List.of("if(0 < x <= 1 and not y > 2, -u^2 ** 1.0D-3, atan2(ux, pi) / max(1, 2, z))");
      default -> List.of(nodes);
    };
  }

  private static List<String> smallFiles(String folder, String ending) throws IOException {
    List<String> texts = new ArrayList<>();
    try (Stream<Path> files = Files.list(ROOT.resolve(folder))) {
      for (Path file : files.sorted().toList()) {
        if (file.toString().endsWith(ending) && Files.size(file) < 8000) {
          texts.add(Files.readString(file, StandardCharsets.ISO_8859_1));
        }
      }
    }
    return texts;
  }
}
