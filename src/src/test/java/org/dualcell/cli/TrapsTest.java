package org.dualcell.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Thin layers, small features and rough laws, against closed forms. */
class TrapsTest {
  private static final Path CASES = Outcome.ROOT.resolve("testdata/cases/traps");
  private static final String HEATED_LINE = "source = 'exp(-((x - 0.4321)/1e-3)^2)/1e-3/sqrt(pi)'";

  @TempDir Path folder;

  static Stream<Arguments> traps() throws IOException {
    return ReferenceTest.rows("cases/traps/expected.tsv")
        .flatMap(
            row ->
                Stream.of("value", "corrected")
                    .map(
                        target ->
                            Arguments.of(
                                Stream.concat(Stream.of(target), Stream.of(row.get())).toArray())));
  }

  private Outcome solve(Path file, int vertices) {
    return solve(file, vertices, "value");
  }

  private Outcome solve(Path file, int vertices, String target) {
    return Outcome.of(
        "solve",
        file,
        "--out",
        folder,
        "--set",
        "output.report=false",
        "--set",
        "adapt.target=" + target,
        "--set",
        "adapt.max-vertices=" + vertices);
  }

  private Figures figures() throws IOException {
    return Figures.in(folder);
  }

  /** A case on the unit square whose solution depends on x alone. */
  private Path slab(String equation, String west, String east, String rest) throws IOException {
    return Files.writeString(
        folder.resolve("slab.toml"),
        String.join(
            "\n",
            "mesh = '" + CASES.resolveSibling("square.msh") + "'",
            "equation." + equation,
            "boundary.west = {where = 'x < 1e-9', " + west + "}",
            "boundary.east = {where = 'x > 1 - 1e-9', " + east + "}",
            "boundary.default.flux = 0",
            rest));
  }

  @ParameterizedTest
  @MethodSource("traps")
  void whatIsClaimedHolds(
      String target, String name, double truth, double knownTo, double tolerance, String expect)
      throws IOException {
    boolean mustConverge = expect.equals("within");
    Outcome outcome =
        solve(
            CASES.resolve(name + ".toml"),
            mustConverge ? 20_000 : target.equals("value") ? 2_000 : 400,
            target);
    assertThat(outcome.status()).as(outcome.err()).isIn(mustConverge ? List.of(0) : List.of(0, 3));
    Figures figures = figures();
    // The reference is that of the first goal.
    int others = (int) figures.all("name").stream().distinct().count() - 1;
    if (outcome.status() == 0) {
      assertThat(figures.fromEnd(target, others)).isCloseTo(truth, within(tolerance + knownTo));
    }
    if (outcome.out().contains("The estimate is reliable")) {
      assertThat(figures.fromEnd("corrected", others))
          .isCloseTo(truth, within(figures.fromEnd("uncertainty", others) + knownTo));
    }
  }

  @Test
  void aWallLayerInShearFlowIsBoundedOnEveryLevel() throws IOException {
    solve(CASES.resolve("shear-wall.toml"), 2_000);
    List<String> corrected = figures().all("corrected");
    List<String> uncertainty = figures().all("uncertainty");
    assertThat(corrected).hasSizeGreaterThan(3).hasSameSizeAs(uncertainty);
    for (int level = 0; level < corrected.size(); level++) {
      assertThat(Double.parseDouble(corrected.get(level)))
          .isCloseTo(299.331, within(Double.parseDouble(uncertainty.get(level))));
    }
  }

  // The fluxes follow from the Kirchhoff transform, or from the first integral u'^2 / 2 + F(u).
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "diffusion = 'exp(u)' | 0 | -20 | 1",
        "source = '-50*u/(1e-6+u)' | 1 | 0 | 9.99993",
        "diffusion = 'if(abs(x-0.437) < 1e-6, 2e-6, 1)' | 1 | 0 | 0.5000005",
        "source = '1e-3*pi^2*sin(pi*x)' | 1e6 | 1e6 | -0.00314159"
      })
  void aHardLawNeedsNoGuess(String equation, double west, double east, double flux)
      throws IOException {
    double tolerance = 0.01 * Math.abs(flux);
    Outcome outcome =
        solve(
            slab(
                equation,
                "value = " + west,
                "value = " + east,
                "goal = {type = 'flux', boundary = 'west'}\nadapt.tolerance = " + tolerance),
            20_000);
    assertThat(outcome.status()).as(outcome.err()).isZero();
    assertThat(figures().last("value")).isCloseTo(flux, within(tolerance));
  }

  @Test
  void heatThatIsAbsorbedUnderASkinNeedsNoRefinement() throws IOException {
    Path file =
        slab(
            "source = 'exp(-x/1e-6)/1e-6'",
            "flux = 0",
            "value = 0",
            "adapt.tolerance = 1e-3\ngoal.type = 'mean'");
    assertThat(solve(file, 150, "corrected").status()).isZero();
    assertThat(figures().last("corrected")).isCloseTo(0.5, within(figures().last("uncertainty")));
  }

  /**
   * A skin acts as a flux q through its wall, which gives u = q (1 - x). Under the law in u, q is 1
   * / (1 + q). A unit source gives u = 1/2 on the wall, where a skin as the weight reads it.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "SKIN | u | 0.5",
        "SKIN * if(y < 0.43, 1, 2) | u | 0.785",
        "SKIN / (1 + u) | u | 0.309017",
        "SKIN | sin(3*u) | 0.663331",
        "1 | SKIN * u | 0.5",
        "1 | SKIN * u^2 | 0.25"
      })
  void aSkinNeedsLittleRefinement(String source, String integrand, double exact)
      throws IOException {
    String skin = "exp(-x/1e-7)/1e-7";
    Path file =
        slab(
            "source = '" + source.replace("SKIN", skin) + "'",
            "flux = 0",
            "value = 0",
            "adapt.tolerance = 1e-3\ngoal.integrand = '" + integrand.replace("SKIN", skin) + "'");
    Outcome outcome = solve(file, 1000, "corrected");
    assertThat(outcome.status()).as(outcome.out()).isZero();
    assertThat(figures().last("corrected")).isCloseTo(exact, within(figures().last("uncertainty")));
  }

  /**
   * The vertices miss the heated line, so that u_T is next to 0. The integral of the diffusion over
   * u is 1 - max(x, 0.4321), from which each goal follows by a quadrature in x.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1 | u + 1 | 1.406645 | 0.01",
        "1 | sin(3*u) | 0.805794 | 0.1",
        "1 + u | u | 0.338600 | 0.01",
        "exp(2*u) | u | 0.285181 | 0.01",
        "1 | u*(1 + exp(-((x - 0.2)^2 + (y - 0.37)^2)/1e-8)/1e-8/pi) | 0.974545 | 0.01"
      })
  void lawsAndGoalsAreTakenAtTheImprovedSolution(
      String diffusion, String integrand, double exact, double most) throws IOException {
    assertFirstMeshEncloses(
        exact,
        HEATED_LINE + "\nequation.diffusion = '" + diffusion + "'",
        "value = 0",
        "adapt.tolerance = 10\ngoal.integrand = '" + integrand + "'");
    assertThat(figures().last("uncertainty")).isLessThan(most);
  }

  /**
   * The same with a narrow peak of the diffusion, across which u stays at the peak's place. No
   * iteration settles on the first mesh, and where it stops is chance, so several places are tried.
   */
  @Test
  void aPeakThatOnlyTheImprovedSolutionReachesIsCovered() throws IOException {
    double top = 1 - 0.4321;
    double jump = 2e-4 * (1e3 - 1);
    List<Double> uncertainties = new ArrayList<>();
    for (double place : new double[] {0.2, 0.25, 0.3, 0.33, 0.35}) {
      double beyond = top - place - jump;
      double exact =
          0.4321 * (top - jump) + place * place / 2 + place * (jump + beyond) + beyond * beyond / 2;
      assertFirstMeshEncloses(
          exact,
          HEATED_LINE + "\nequation.diffusion = 'if(abs(u - " + place + ") < 1e-4, 1e3, 1)'",
          "value = 0",
          "adapt.tolerance = 10\ngoal.integrand = 'u'");
      assertThat(figures().all("reliable")).startsWith("false");
      uncertainties.add(figures().last("uncertainty"));
    }
    // The last digit of the source moves each of these between 0.4 and 60.
    assertThat(uncertainties).anyMatch(uncertainty -> uncertainty < 4);
  }

  /** The law 1 + u under the heated line again, in thousandths of a kelvin above 300. */
  @Test
  void aSmallRiseOnAHighLevelIsIteratedToTheEnd() throws IOException {
    assertFirstMeshEncloses(
        0.338600,
        "source = 'exp(-((x - 0.4321)/1e-3)^2)/sqrt(pi)'\n"
            + "equation.diffusion = '1 + 1e3*(u - 300)'",
        "value = 300",
        "adapt.tolerance = 0.01\ngoal.integrand = '1e3*(u - 300)'");
  }

  /** The upstream field is 1 - max(x, 0.4321), and the dual (1 - x^2) / 2. */
  @Test
  void anUpstreamFieldThatTheSchemeMissesHasItsDoubt() throws IOException {
    Files.move(slab(HEATED_LINE, "flux = 0", "value = 0", ""), folder.resolve("up.toml"));
    assertFirstMeshEncloses(
        1.538761,
        "source = 'exp(3*p)'",
        "value = 0",
        "upstream.p.case = 'up.toml'\nadapt.tolerance = 0.1");
  }

  /** For a slab that is insulated in the west, with no room to refine. */
  private void assertFirstMeshEncloses(double exact, String equation, String east, String rest)
      throws IOException {
    solve(slab(equation, "flux = 0", east, rest), 150, "corrected");
    assertThat(figures().last("corrected")).isCloseTo(exact, within(figures().last("uncertainty")));
  }

  /** The coating doubles the resistance of each strip, and their mean conductivity is 2. */
  @ParameterizedTest
  @ValueSource(strings = {"2", "if(y < 0.5, 1, 3)"})
  void aCoatingThatNoCellResolvesIsNotPassedOver(String strips) throws IOException {
    solve(
        slab(
            "diffusion = '" + strips + "/(1 + exp(-x/1e-6)/1e-6)'",
            "value = 1",
            "value = 0",
            "goal = {type = 'flux', boundary = 'west'}\nadapt.tolerance = 0.01"),
        900);
    assertThat(figures().last("corrected")).isCloseTo(1, within(figures().last("uncertainty")));
  }

  @Test
  void aToleranceBelowRoundingStopsAtOnce() throws IOException {
    Outcome outcome =
        solve(
            slab(
                "source = 1",
                "value = 293",
                "value = 293",
                "goal = {type = 'point', at = [0.5, 0.5]}\nadapt.tolerance = 1e-15"),
            20_000);
    assertThat(outcome.status()).isEqualTo(3);
    assertThat(outcome.err()).contains("rounding");
    assertThat(figures().last("vertices")).isLessThan(1_000);
  }
}
