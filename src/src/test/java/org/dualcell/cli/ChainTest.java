package org.dualcell.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.dualcell.MeshFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Equations that read upstream ones. */
class ChainTest {
  private static final Path CASES = Outcome.ROOT.resolve("testdata/cases");
  private static final String WAVE = "equation.source = '2*pi^2*sin(pi*x)*sin(pi*y)'";
  private static final String ENDS =
      "boundary.left.value = 1; boundary.right.value = 0; boundary.default.flux = 0; ";

  @TempDir Path folder;

  static Stream<Arguments> cases() throws IOException {
    return ReferenceTest.rows("cases/coupled/expected.tsv");
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name + ".toml"), text.replace("; ", "\n"));
  }

  private Outcome solve(String text) throws IOException {
    return Outcome.of(
        "solve",
        write("case", "mesh = '" + CASES.resolve("square.msh") + "'; " + text),
        "--out",
        folder);
  }

  @ParameterizedTest
  @MethodSource("cases")
  void theCorrectedValueLiesWithinItsUncertainty(
      String name, double truth, double knownTo, double tolerance, String expect)
      throws IOException {
    Outcome outcome =
        Outcome.of(
            "solve",
            CASES.resolve("coupled/" + name + ".toml"),
            "--set",
            "adapt.target=corrected",
            "--set",
            "output.report=false",
            "--out",
            folder);
    assertThat(outcome.status()).as(expect + outcome.err()).isZero();
    Figures figures = Figures.in(folder);
    assertThat(figures.last("uncertainty")).isLessThanOrEqualTo(tolerance);
    assertThat(figures.last("corrected"))
        .isCloseTo(truth, within(figures.last("uncertainty") + knownTo));
  }

  @Test
  void aChainByHandIsFalselyConvergedSinceItLacksTheUpstreamPart() throws IOException {
    double truth = 0.25;
    solve(WAVE);
    Files.move(folder.resolve("solution.vtu"), folder.resolve("a.vtu"));
    assertThat(
            solve(
                    "data.a = {file = 'a.vtu', field = 'u'}; goal.integrand = 'a^2';"
                        + " adapt.tolerance = 1e-4")
                .out())
        .contains("converged");
    assertThat(Math.abs(Figures.in(folder).last("corrected") - truth)).isGreaterThan(3e-4);

    write("a", WAVE);
    Outcome outcome =
        solve("upstream.a.case = 'a.toml'; goal.integrand = 'a^2'; adapt.tolerance = 1e-4");
    Figures figures = Figures.in(folder);

    assertThat(figures.last("value")).isCloseTo(truth, within(1e-4));
    assertThat(figures.last("upstream"))
        .isCloseTo(truth - figures.last("value"), withinPercentage(1));
    assertThat(outcome.out()).contains("comes from the upstream equation a");
    assertThat(folder.resolve("report.html")).content().contains("a, upstream");
    assertThat(MeshFiles.read(folder.resolve("solution.vtu")).vertexFields()).containsKey("a");
  }

  @Test
  void whatBothCasesSayOfTheMeshHolds() throws IOException {
    String shared = "geometry.exact.left = 'x'; import.merge = true; ";
    write("a", shared + WAVE);
    assertThat(solve(shared + "upstream.a.case = 'a.toml'").status()).isZero();
  }

  @Test
  void eachOfThreeEquationsHasItsShare() throws IOException {
    write("a", WAVE);
    write("b", "upstream.a.case = 'a.toml'; equation.source = '2*pi^2*a'");
    solve("upstream.b.case = 'b.toml'; equation.source = '2*pi^2*b'; goal.integrand = 'u'");
    Figures figures = Figures.in(folder);
    assertThat(figures.last("corrected"))
        .isCloseTo(4 / Math.PI / Math.PI, within(figures.last("uncertainty")));
    assertThat(figures.last("b") + figures.last("b.a"))
        .isCloseTo(figures.last("upstream"), within(1e-12));
  }

  @ParameterizedTest
  @ValueSource(strings = {"voronoi", "donald"})
  void theUpstreamFluxKeepsMassAndConstants(String volumes) throws IOException {
    write(
        "head",
        ENDS
            + "equation.diffusion = 'if(y < 0.5, 100, 1)'; well = {at = [0.62, 0.41], rate = -30}");
    String transport =
        "upstream.head.case = 'head.toml'; scheme.volumes = '"
            + volumes
            + "'; equation = {diffusion = 1e-3, velocity = 'head_flux'}; boundary.default.flux = 0;"
            + " output.report = false; ";
    assertThat(solve(transport + "boundary.left.value = 1").status()).isZero();
    Figures figures = Figures.in(folder);
    assertThat(List.of(figures.last("min"), figures.last("max")))
        .allSatisfy(end -> assertThat(end).isCloseTo(1, within(1e-9)));
    // The parts overlap, so those of the mesh are summed: they carry in what the well takes.
    assertThat(figures.all("carried").stream().limit(4).mapToDouble(Double::parseDouble).sum())
        .isCloseTo(-30, within(1e-7));
    solve(transport + "boundary.left.value = 'y > 0.3'");
    assertThat(Figures.in(folder).last("imbalance")).isCloseTo(0, within(1e-7));
    assertThat(Figures.in(folder).last("min"))
        .isGreaterThanOrEqualTo(volumes.equals("voronoi") ? 0 : -0.1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "upstream.back.case = 'case.toml' | a | a.toml:1 | form a cycle",
        "geometry.exact.left = 'x' | a | a.toml:1 | the same value in",
        "import.merge = true | a | a.toml:1 | the same value in",
        "mesh = 'other.msh' | a | case.toml:2 | another mesh",
        "equation.diffusion = 'x - 0.5' | a | a.toml:1 | negative",
        "equation.source = 1 | k | case.toml:2 | is a parameter too"
      })
  void aFaultNamesItsCauseAndItsFile(String upstream, String name, String place, String cause)
      throws IOException {
    write("a", upstream);
    solve("upstream." + name + ".case = 'a.toml'; parameters.k = 1").isRefusal(place, cause);
  }
}
