package org.dualcell.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.Mesh;
import org.dualcell.MeshFile;
import org.dualcell.MeshFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Measured data, interfaces, the axis, periodic cells and extreme values, through case files. */
class SiteTest {
  private static final Path CASES = Outcome.ROOT.resolve("testdata/cases/site");
  private static final String ENDS =
      "boundary.left.value = 0\nboundary.right.value = 1\nboundary.default.flux = 0\n";

  @TempDir Path folder;

  static Stream<Arguments> cases() throws IOException {
    List<Arguments> cases = new ArrayList<>();
    for (String set : List.of("site", "laws", "terms")) {
      ReferenceTest.rows("cases/" + set + "/expected.tsv")
          .map(Arguments::get)
          .forEach(
              row ->
                  cases.add(
                      Arguments.of("../" + set + "/" + row[0], row[1], row[2], row[3], row[4])));
    }
    return cases.stream();
  }

  private Outcome solve(Path file, String... assignments) {
    return Outcome.of(
        Stream.concat(
                Stream.of("solve", file, "--out", folder, "--set", "output.report=false"),
                Stream.of(assignments).flatMap(assignment -> Stream.of("--set", assignment)))
            .toArray());
  }

  private Outcome solve(String mesh, String text) throws IOException {
    return solve(
        Files.writeString(
            folder.resolve("case.toml"),
            "mesh = '" + CASES.resolve(mesh + ".msh") + "'\n" + text.replace("; ", "\n")));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void theCorrectedValueLiesWithinItsUncertainty(
      String name, double truth, double knownTo, double tolerance, String expect)
      throws IOException {
    Outcome outcome = solve(CASES.resolve(name + ".toml"), "adapt.target=corrected");
    assertThat(outcome.status()).as(expect + outcome.err()).isZero();
    Figures figures = Figures.in(folder);
    assertThat(figures.last("uncertainty")).isLessThanOrEqualTo(tolerance);
    assertThat(figures.last("corrected"))
        .isCloseTo(truth, within(figures.last("uncertainty") + knownTo));
  }

  /**
   * The solution is given in the unit of the mesh file, and the refiner's sizes come back in it.
   */
  /** On a map's coordinates, rounding once made slivers between the two sides of a river. */
  @Test
  void anInterfaceFarFromTheOriginIsBoundedAsSharplyAsOneNearIt() throws IOException {
    Files.copy(
        Outcome.ROOT.resolve("testdata/cases/catchment.geojson"), folder.resolve("map.geojson"));
    Outcome.solved(
        folder,
        """
        mesh = "map.geojson"
        equation.source = 5.5e-4
        region = { sand.diffusion = 300, gravel.diffusion = 1800, clay.diffusion = 30 }
        well = [{ at = [499500, 5601000], rate = -1500 }, { at = [499000, 5599000], rate = -800 }]
        interface.river.source = "5 * (50 - (x - 500000) / 1000 - u)"
        boundary.default.flux = 0
        goal = { type = "point", at = [501200, 5599500] }
        adapt = { target = "corrected", tolerance = 1.4e-4, max-levels = 4 }
        """);
    Figures.holds(Figures.goals(folder.resolve("out")).get(0), 53.5664393);
  }

  @Test
  void anOutsideCodeKeepsItsUnitUnderAScale() throws IOException {
    String text =
        "equation.source = '1/measure'; goal.type = 'mean'; adapt.relative-tolerance = 1e-3";
    List<Double> sizes = new ArrayList<>();
    assertThat(solve("../square", "equation.source = 1").status()).isZero();
    Path solution = Files.move(folder.resolve("solution.vtu"), folder.resolve("given.vtu"));
    for (String scale : List.of("1", "1e-3")) {
      Path file =
          Files.writeString(
              folder.resolve("case.toml"),
              ("mesh = '"
                      + CASES.resolveSibling("square.msh")
                      + "'; import.scale = "
                      + scale
                      + "; "
                      + text)
                  .replace("; ", "\n"));
      Outcome outcome =
          Outcome.of("estimate", file, "--solution", solution, "--field", "u", "--out", folder);
      assertThat(outcome.status()).as(outcome.err()).isZero();
      Figures figures = Figures.in(folder);
      assertThat(figures.last("corrected"))
          .isCloseTo(0.0351442537, within(figures.last("uncertainty")));
      assertThat(figures.last("residual"))
          .isBetween(figures.last("uncertainty") / 2, figures.last("uncertainty"));
      sizes.add(
          Double.parseDouble(
              Files.readAllLines(folder.resolve("size.txt")).get(5).strip().split("\\s+", -1)[0]));
    }
    assertThat(sizes.get(1)).isCloseTo(sizes.get(0), withinPercentage(1));
  }

  /** Two wells of drift, between which a barrier of e^16 lets next to nothing pass. */
  @Test
  void aSlowModeBehindABarrierIsSolvedFor() throws IOException {
    DoubleUnaryOperator density = x -> Math.exp(3 * x - 8 * Math.cos(4 * Math.PI * x));
    double mass =
        IntStream.range(0, 100_000)
            .mapToDouble(k -> density.applyAsDouble((k + 0.5) / 100_000))
            .average()
            .orElseThrow();
    Outcome outcome =
        solve(
            "../square",
            "equation = {drift = ['32*pi*sin(4*pi*x) + 3', 0], mean = 1}; boundary.default.flux ="
                + " 0; goal = {type = 'point', at = [0.25, 0.5]}; adapt = {target = 'corrected',"
                + " relative-tolerance = 1e-3}");
    assertThat(outcome.status()).as(outcome.err()).isZero();
    Figures figures = Figures.in(folder);
    assertThat(figures.last("corrected"))
        .isCloseTo(density.applyAsDouble(0.25) / mass, within(figures.last("uncertainty")));
  }

  @Test
  void theModeOfANearResonanceIsSolvedFor() throws IOException {
    solve(
        "../square",
        "equation = {reaction = '-2*pi^2*(1 - 1e-5)', source = 'sin(pi*x)*sin(pi*y)'}; goal.type ="
            + " 'mean'; adapt = {relative-tolerance = 0.1, max-vertices = 4000}");
    assertThat(Figures.in(folder).last("corrected"))
        .isCloseTo(2e5 / Math.pow(Math.PI, 4), within(30.0));
  }

  /** A conductivity a(x) b(y) passes the mean of b times the harmonic mean of a. */
  @Test
  void theNoiseOfARasterWidensAProofOnlyByItsSquare() throws IOException {
    int pixels = 300;
    double[] across = new Random(1).doubles(pixels, 0.97, 1.03).toArray();
    double[] down = new Random(2).doubles(pixels, 0.97, 1.03).toArray();
    Files.writeString(
        folder.resolve("k.asc"),
        "ncols %d\nnrows %1$d\nxllcorner 0\nyllcorner 0\ncellsize %s\n"
                .formatted(pixels, 1.0 / pixels)
            + Arrays.stream(down)
                .mapToObj(
                    b ->
                        Arrays.stream(across)
                            .mapToObj(a -> a * b + " ")
                            .collect(Collectors.joining()))
                .collect(Collectors.joining("\n")));
    Outcome outcome =
        solve(
            "../square",
            ENDS
                + "data.k.file = 'k.asc'; equation.diffusion = 'k'; goal = {type = 'flux', boundary"
                + " = 'right'}; adapt = {target = 'corrected', tolerance = 0.015, max-vertices ="
                + " 2000}");
    assertThat(outcome.out()).contains("converged", "is proved");
    Figures figures = Figures.in(folder);
    assertThat(Arrays.stream(down).sum() / Arrays.stream(across).map(a -> 1 / a).sum())
        .isBetween(figures.last("lower"), figures.last("upper"));
  }

  @Test
  void theHottestPlaceIsTold() throws IOException {
    assertThat(solve(CASES.resolve("hottest.toml"), "adapt.target=corrected").out())
        .containsPattern("It lies at \\(0\\.333\\d*, 0\\.(5|499|500)");
    assertThat(Figures.in(folder).json()).contains("\"place\"");
  }

  @Test
  void theOutputShowsTheJumpAndARunGoesOnFromIt() throws IOException {
    String text =
        "interface.gap = {between = ['west', 'east'], transfer = 1}; boundary.left.value = 0;"
            + " boundary.r = {where = 'x > 0.999', value = 1}; boundary.default.flux = 0; goal ="
            + " {type = 'flux', interface = 'gap', side = 'west'}";
    assertThat(solve("halves", text).status()).isZero();
    MeshFile output = MeshFiles.read(folder.resolve("solution.vtu"));
    assertThat(
            IntStream.range(0, output.mesh().vertexCount())
                .filter(vertex -> Math.abs(output.mesh().coordinate(vertex, 0) - 0.4) < 1e-9)
                .mapToLong(
                    vertex -> Math.round(1e6 * output.vertexFields().get("u").value(vertex, 0))))
        .containsOnly(200_000L, 700_000L);
    assertThat(solve(folder.resolve("case.toml"), "mesh=" + folder.resolve("mesh.msh")).status())
        .isZero();
    assertThat(Figures.in(folder).last("value")).isCloseTo(0.5, within(1e-9));
  }

  @Test
  void aVectorFieldOfTheMeshIsAVelocity() throws IOException {
    Mesh mesh = MeshFiles.read(CASES.resolve("../square.msh")).mesh();
    double[] flow = new double[3 * mesh.vertexCount()];
    Arrays.setAll(flow, k -> k % 3 == 0 ? 2 * mesh.coordinate(k / 3, 0) : 0);
    MeshFiles.write(MeshFile.of(mesh).withVertexField("v", 3, flow), folder.resolve("flow.msh"));
    Outcome outcome =
        solve(
            Files.writeString(
                folder.resolve("case.toml"),
                "mesh = 'flow.msh'\ndata.v = {}\nequation = {velocity = 'v', source = 'v_x'}\n"
                    + ENDS));
    assertThat(outcome.status()).as(outcome.err()).isZero();
    assertThat(Figures.in(folder).last("corrected")).isCloseTo(0.5, within(1e-7));
  }

  @Test
  void anUnusedPeriodicSectionIsToldOfAndOffered() throws IOException {
    Path mesh =
        Files.writeString(
            folder.resolve("cell.msh"),
            Files.readString(CASES.resolve("../square.msh")) + "$Periodic\n0\n$EndPeriodic\n");
    assertThat(solve(Files.writeString(folder.resolve("case.toml"), "mesh = 'cell.msh'")).err())
        .contains("$Periodic");
    assertThat(Outcome.of("init", mesh, "--out", "-").out())
        .containsPattern("# periodic = \"(left|right)\"");
    assertThat(Outcome.of("init", CASES.resolve("halves.msh"), "--out", "-").out())
        .contains("# [interface.joint]");
    assertThat(Outcome.of("init", CASES.resolve("blocks.vtu"), "--out", "-").out())
        .contains("# field = \"permeability\"");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "../square | table.k.points = [[0, 1], [0.01, 2]]; equation = {diffusion = 'k(u)', source ="
            + " 1} | runs from 0 to 0.01",
        "../square | table.k.points = [[0, 1], [2, 2], [1, 3]] | sort the rows",
        "../square | data.k.file = 'half.asc'; equation.source = 'k' | does not reach",
        "../square | data.k.file = 'hole.asc'; goal.integrand = 'k * u' | no data in the pixel at"
            + " (0.75, 0.25)",
        "../square | data.k.file = 'few.csv'; equation.diffusion = 'k' | the hull of their points",
        "../square | data.k.field = 'k' | unknown field",
        "../curved/pipe | geometry.axis = 'y' | crosses the axis",
        "../square | equation = {mean = 0, source = 1}; boundary.default.flux = -0.2 | do not"
            + " balance",
        "../square | equation.mean = 0 | remove the mean",
        "../square | equation.source = 'nx' | there is a normal only",
        "halves | boundary.right.periodic = 'sides'; boundary.default.value = 0 | has no"
            + " counterpart",
        "../square | boundary.right.total-flux = 1; boundary.default.value = 0 | short-circuited",
        "../square | interface.left.transfer = 1 | has no other side",
        "../square | boundary.default.sign = -1 | add periodic",
        "../square | boundary.right = {periodic = 'left', sign = 2} | give 1, or -1",
        "../square | boundary.default.flux = 'jump' | there is a jump only",
        "../square | boundary.default.flux = 'ux' | cannot depend on ux",
        "../square | import.scale = 0 | import.scale",
        "halves | interface.joint.source = 'jump' | without a transfer",
        "../square | table.H.points = [[0, 0], [1, 1], [2, 9]]; equation = {diffusion ="
            + " 'H(hypot(ux, uy))/hypot(ux, uy)', source = 100} | runs from 0 to 2",
        "../square | equation.diffusion = 'exp(-hypot(ux, uy))'; boundary.default.value = '2*x' |"
            + " not elliptic",
        "halves | interface.joint = {side = 'north', source = 'nx'} | unknown region",
        "halves | goal = {type = 'flux', interface = 'joint'} | both are counted",
        "halves | interface.joint.transfer = 1; goal = {type = 'point', at = [0.4, 0.5]} | across"
            + " which u jumps"
      })
  void badInputIsRefusedByItsCause(String mesh, String text, String cause) throws IOException {
    String header = "ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\n";
    Files.writeString(folder.resolve("half.asc"), header + "cellsize 0.4\n1 2 3 4");
    Files.writeString(folder.resolve("hole.asc"), header + "cellsize 0.5\n1 2 3 -9999");
    Files.writeString(folder.resolve("few.csv"), "x,y,k\n0,0,1\n1,0,1\n0,1,1");
    solve(mesh, text).isRefusal("case.toml:", cause);
  }

  @Test
  void dataNeedCoverOnlyWhereTheyAreUsed() throws IOException {
    Files.writeString(
        folder.resolve("west.asc"), "ncols 1\nnrows 1\nxllcorner 0\nyllcorner 0\ndx 0.4\ndy 1\n2");
    assertThat(solve("halves", "data.k.file = 'west.asc'; region.west.diffusion = 'k'").status())
        .isZero();
  }
}
