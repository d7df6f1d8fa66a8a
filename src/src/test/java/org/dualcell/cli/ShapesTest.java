package org.dualcell.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Curved parts, from the files that Gmsh and others write to the answer. */
class ShapesTest {
  private static final Path SHAPES = Outcome.ROOT.resolve("testdata/shapes");
  private static final Path CASES = Outcome.ROOT.resolve("testdata/cases/curved");

  @TempDir Path folder;

  static Stream<Arguments> shapes() throws IOException {
    return ReferenceTest.rows("shapes/expected.tsv");
  }

  private Outcome solve(Path caseFile, String... assignments) {
    Stream<String> sets =
        Stream.of(assignments).flatMap(assignment -> Stream.of("--set", assignment));
    return Outcome.of(
        Stream.concat(
                Stream.of(
                    "solve",
                    caseFile,
                    "--out",
                    folder.resolve("out"),
                    "--set",
                    "output.report=false"),
                sets)
            .toArray());
  }

  private Figures figures() throws IOException {
    return Figures.in(folder.resolve("out"));
  }

  /** The figures of one level for the measure of a mesh. */
  private Figures measure(Path mesh, String... assignments) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("case.toml"), "mesh = '" + mesh + "'\ngoal.integrand = '1'\n");
    Outcome outcome = solve(file, assignments);
    assertThat(outcome.status()).as(outcome.err()).isZero();
    return figures();
  }

  @ParameterizedTest
  @MethodSource("shapes")
  void theShapeIsRecognisedAndItsMeasureFoundOnOneLevel(String name, String kind, double measure)
      throws IOException {
    Path mesh = SHAPES.resolve(name + ".msh");
    assertThat(Outcome.of("info", mesh).out())
        .containsPattern("shape +" + kind + ".*exact")
        .doesNotContain("known to");

    Figures figures = measure(mesh, "goal.region=in");
    double missing = measure - figures.last("value");
    assertThat(figures.last("geometry")).isCloseTo(missing, within(1e-3 * Math.abs(missing)));
    assertThat(figures.last("corrected")).isCloseTo(measure, within(1e-3 * Math.abs(missing)));
    assertThat(figures.last("shapeUncertainty")).isZero();
  }

  /** At ten times each case's tolerance, to be quick. */
  @ParameterizedTest
  @CsvSource({
    "pipe, 12.4926801013195, 1e-2",
    "ball, 0.279252680319093, 1e-2",
    "ellipse, 1.25663706143592, 2e-4",
    "wire, 67.1284869416847, 1e-2",
    "petals-formula, 0.395797208251371, 1e-4",
    "spline, 0.395797208251371, 1e-3",
    "twelve-sides, 1.43301270189222, 1e-3",
    "disc-smooth, 0.392699081698724, 2e-4",
    "thin-ring, 212.565626165619, 1e-1"
  })
  void aCaseGivesTheAnswerOfItsShapeAndGoesOnFromItsMesh(
      String name, double truth, double tolerance) throws IOException {
    Path file = CASES.resolve(name + ".toml");
    Outcome outcome = solve(file, "adapt.tolerance=" + tolerance);
    assertThat(outcome.status()).as(outcome.err()).isZero();
    assertThat(outcome.err()).doesNotContain("warning");
    Figures first = figures();
    assertThat(first.last("value")).isCloseTo(truth, within(tolerance));
    assertThat(first.last("corrected"))
        .isCloseTo(truth, within(Math.min(first.last("uncertainty"), tolerance / 20)));

    Path written = Files.move(folder.resolve("out/mesh.msh"), folder.resolve("written.msh"));
    solve(file, "mesh=" + written, "adapt.max-levels=1", "geometry.shape=auto");
    assertThat(figures().last("corrected"))
        .isCloseTo(first.last("corrected"), within(tolerance / 100));
    assertThat(figures().last("shapeUncertainty"))
        .isCloseTo(first.last("shapeUncertainty"), within(tolerance / 100));
  }

  @Test
  void aShapeThatIsTooLittleKnownEndsTheRunEarly() throws IOException {
    Outcome outcome = solve(CASES.resolve("spline-too-tight.toml"));
    assertThat(outcome.status()).isEqualTo(3);
    assertThat(outcome.err()).contains("geometry.exact", "second order");
    assertThat(figures().last("vertices")).isLessThan(30_000);
    assertThat(figures().last("corrected"))
        .isCloseTo(0.395797208251371, within(figures().last("shapeUncertainty")));
  }

  @Test
  void verticesThatOnlyLookCurvedGetAWarningUnlessTheCaseDecides() throws IOException {
    Path file = CASES.resolve("disc-unsaid.toml");
    assertThat(solve(file).err()).contains("warning", "geometry.shape");
    assertThat(figures().last("geometry")).isZero();
    assertThat(solve(file, "geometry.shape=polygon").err()).doesNotContain("warning");
    assertThat(measure(CASES.resolve("pipe.msh"), "geometry.shape=polygon").last("estimate"))
        .isCloseTo(0, within(1e-15));
  }

  @Test
  void aFormulaThatMissesTheVerticesIsRefused() {
    solve(CASES.resolve("pipe.toml"), "geometry.exact.inner=hypot(x, y) - 0.0201")
        .isRefusal("geometry.exact.inner", "does not lie", "0.0001");
    solve(CASES.resolve("pipe.toml"), "geometry.exact.inner=1 + x^2")
        .isRefusal("geometry.exact.inner", "does not lie");
    solve(CASES.resolve("pipe.toml"), "geometry.exact.iner=x").isRefusal("'inner'");
  }

  @Test
  void anOutlineWhoseSidesWereDividedFollowsItsCurve() throws IOException {
    Path outline = Outcome.ROOT.resolve("testdata/release/runs/polygon.wkt");
    for (String said : List.of("geometry.shape=smooth", "geometry.exact.default=x^2 + y^2 - 1")) {
      assertThat(measure(outline, said, "meshing.size=0.05").last("corrected"))
          .isCloseTo(Math.PI, within(1e-8));
    }
  }

  @Test
  void anotherCodesSolutionGetsItsGeometryError() throws IOException {
    Path file = CASES.resolve("pipe.toml");
    solve(file, "adapt.max-levels=1");
    Path solution = Files.move(folder.resolve("out/solution.vtu"), folder.resolve("u.vtu"));
    Outcome outcome =
        Outcome.of(
            "estimate",
            file,
            "--solution",
            solution,
            "--field",
            "u",
            "--out",
            folder.resolve("out"));

    assertThat(outcome.out()).contains("is geometry");
    assertThat(folder.resolve("out/report.html")).content().contains("is geometry");
    // The inner chords lose 1.4% of the flux and the outer gain 0.35%; so coarse a mesh sees most.
    assertThat(figures().last("geometry")).isBetween(0.5 * 0.13, 0.13);
    assertThat(figures().last("corrected")).isCloseTo(12.4927, within(0.01));
  }

  @ParameterizedTest
  @ValueSource(strings = {"vtu", "gmsh-2.2-binary", "gmsh-4.1-binary"})
  void convertingKeepsTheShape(String format) throws IOException {
    Path copy = folder.resolve(format.equals("vtu") ? "copy.vtu" : "copy.msh");
    Outcome.of("convert", SHAPES.resolve("cone.msh"), copy, "--format", format);
    assertThat(Outcome.of("info", copy).out()).containsPattern("cone.*exact");
    assertThat(Outcome.of("convert", copy, folder.resolve("copy.ele")).err())
        .contains("curved parts was dropped");
  }

  @Test
  void aStoredShapeIsDroppedOnceTheMeshIsEdited() throws IOException {
    Path copy = folder.resolve("copy.msh");
    Outcome.of("convert", CASES.resolve("thin.msh"), copy, "--format", "gmsh-2.2");
    Files.writeString(
        copy, Files.readString(copy).replaceFirst("(\\$Nodes\n\\d+\n1) \\S+", "$1 0.999"));
    assertThat(Outcome.of("info", copy).err()).contains("no longer fits");
  }

  /** Two triangles with eight nodes on the unit circle, in Triangle's order and in VTK's. */
  @Test
  void nodesOfHigherOrderCountInAnyFormat() throws IOException {
    List<String> points =
        IntStream.range(0, 9)
            .mapToObj(
                k -> k == 8 ? "0 0" : Math.cos(k * Math.PI / 4) + " " + Math.sin(k * Math.PI / 4))
            .toList();
    Files.writeString(
        folder.resolve("disc.node"),
        IntStream.range(0, 9)
            .mapToObj(k -> k + " " + points.get(k) + "\n")
            .collect(Collectors.joining("", "9 2 0 0\n", "")));
    Files.writeString(folder.resolve("disc.ele"), "2 6 0\n0 0 2 4 3 8 1\n1 4 6 0 7 8 5\n");
    Files.writeString(
        folder.resolve("disc.vtu"),
        """
        <VTKFile type="UnstructuredGrid"><UnstructuredGrid><Piece NumberOfPoints="9" NumberOfCells="2">
        <Points><DataArray type="Float64" NumberOfComponents="3" format="ascii">%s 0</DataArray></Points>
        <Cells><DataArray type="Int32" Name="connectivity" format="ascii">0 2 4 1 3 8 4 6 0 5 7 8</DataArray>
        <DataArray type="Int32" Name="offsets" format="ascii">6 12</DataArray>
        <DataArray type="UInt8" Name="types" format="ascii">22 22</DataArray></Cells>
        </Piece></UnstructuredGrid></VTKFile>
        """
            .formatted(String.join(" 0 ", points)));
    for (String name : List.of("disc.ele", "disc.vtu")) {
      assertThat(Outcome.of("info", folder.resolve(name)).out())
          .contains("circle of radius 1, exact");
    }
  }

  /** One corner of a unit cube is raised by 0.4, so its trilinear volume is 1.1. */
  @Test
  void aWarpedHexahedronGetsAWarningWithTheFigure() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("warped.msh"),
            """
            $MeshFormat
            2.2 0 8
            $EndMeshFormat
            $Nodes
            8
            1 0 0 0
            2 1 0 0
            3 1 1 0
            4 0 1 0
            5 0 0 1
            6 1 0 1
            7 1 1 1.4
            8 0 1 1
            $EndNodes
            $Elements
            1
            1 5 0 1 2 3 4 5 6 7 8
            $EndElements
            """);
    assertThat(Outcome.of("info", file).err()).contains("warped", "+3.03%", "1.1000000");
  }

  @ParameterizedTest
  @ValueSource(strings = {"pipe", "thin-ring", "wire"})
  void voronoiMeshesStayDelaunay(String name) {
    solve(CASES.resolve(name + ".toml"), "adapt.max-levels=5", "scheme.volumes=voronoi");
    assertThat(Outcome.of("info", folder.resolve("out/mesh.msh")).out())
        .doesNotContain("not suited");
  }
}
