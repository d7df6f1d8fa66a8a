package org.dualcell.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Proved intervals against closed forms, on every level; and the refusal of each hypothesis. */
class ProofTest {
  private static final Path CASES = Outcome.ROOT.resolve("testdata/cases");
  private static final String INSULATED = "boundary.default.flux = 0;";
  private static final String ACROSS =
      "boundary.left.value = 0; boundary.right.value = 1;" + INSULATED;
  private static final String FLUX = "goal = {type = 'flux', boundary = 'right'};";

  @TempDir Path folder;

  /** The lines of a case are parted by semicolons. */
  private Outcome solve(String mesh, String lines) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("case.toml"),
            "mesh = '"
                + CASES.resolve(mesh + ".msh")
                + "'\noutput.report = false\n"
                + lines.replace(';', '\n'));
    return Outcome.of("solve", file, "--out", folder.resolve("out"));
  }

  private static void assertEncloses(Figures figures, double truth, double knownTo) {
    List<String> proved = figures.all("proved");
    assertThat(proved).endsWith("true");
    for (int back = 0; back < proved.size(); back++) {
      if (proved.get(proved.size() - 1 - back).equals("true")) {
        assertThat(truth)
            .isBetween(
                figures.fromEnd("lower", back) - knownTo, figures.fromEnd("upper", back) + knownTo);
      }
    }
    double corrected = figures.last("corrected");
    double slack = figures.last("uncertainty") + 2 * Math.ulp(truth);
    assertThat(figures.last("lower")).isBetween(corrected - slack, corrected);
    assertThat(figures.last("upper")).isBetween(corrected, corrected + slack);
  }

  static Stream<Arguments> references() throws IOException {
    return ReferenceTest.rows("cases/proved/expected.tsv");
  }

  @ParameterizedTest
  @MethodSource("references")
  void theReferenceCasesAreProved(String name, double truth, double knownTo) throws IOException {
    Outcome outcome =
        Outcome.of("solve", CASES.resolve("proved/" + name + ".toml"), "--out", folder);
    assertThat(outcome.status()).as(outcome.err()).isZero();
    assertEncloses(Figures.in(folder), truth, knownTo);
    assertThat(outcome.out()).contains("The error bar is proved");
    assertThat(Files.readString(folder.resolve("report.html"))).contains("The error bar is proved");
  }

  static Stream<Arguments> closedForms() {
    String harmonic = "'exp(x)*sin(y)'";
    String wellInSlab =
        "well = [{at = [0.3, 0.6], rate = 2}]; boundary.left.value = 0; boundary.right.value = 0;"
            + INSULATED;
    return Stream.of(
        Arguments.of(
            "fixed values that are no polynomials",
            "trust/sq",
            "boundary.default.value = " + harmonic + "; goal.integrand = 'u'",
            (Math.E - 1) * (1 - Math.cos(1))),
        Arguments.of(
            "the same in 3D",
            "cube",
            "boundary.default.value = " + harmonic + "; goal.integrand = 'u'",
            (Math.E - 1) * (1 - Math.cos(1))),
        Arguments.of(
            "a flux between other fixed parts",
            "trust/sq",
            "boundary.right.value = "
                + harmonic
                + "; boundary.default.value = "
                + harmonic
                + ";"
                + FLUX,
            Math.E * (1 - Math.cos(1))),
        Arguments.of(
            "a matrix that is not symmetric",
            "trust/sq",
            "equation = {diffusion = [[1, 2], [-2, 1]]}; boundary.default.value = "
                + harmonic
                + "; goal.integrand = 'ux'",
            (Math.E - 1) * (1 - Math.cos(1))),
        Arguments.of(
            "a reaction", "trust/sq", "equation.reaction = 25;" + ACROSS + FLUX, 5 / Math.tanh(5)),
        Arguments.of(
            "a diffusion that varies",
            "trust/sq",
            "equation.diffusion = 'exp(4*x)';" + ACROSS + FLUX,
            4 / (1 - Math.exp(-4))),
        Arguments.of(
            "a flow",
            "trust/sq",
            "equation.velocity = [3, 0];" + ACROSS + FLUX,
            3 / (1 - Math.exp(-3))),
        Arguments.of("a well", "trust/sq", wellInSlab + "goal.integrand = 'u'", 0.3 * 0.7),
        Arguments.of(
            "a well in 3D",
            "cube",
            "well = [{at = [0.3, 0.6, 0.5], rate = 2}]; boundary.ends = {where = 'x*(1 - x) <"
                + " 1e-9', value = 0};"
                + INSULATED
                + "goal.integrand = 'u'",
            0.3 * 0.7),
        Arguments.of(
            "a point on an insulated wall",
            "trust/sq",
            "equation.reaction = 4;" + ACROSS + "goal = {type = 'point', at = [0.43, 0]}",
            Math.sinh(0.86) / Math.sinh(2)),
        Arguments.of(
            "a point in 3D, with a matrix",
            "cube",
            "equation.diffusion = [[1, 0, 0], [0, 4, 0], [0, 0, 2]]; boundary.default.value ="
                + " 'exp(2*x)*sin(y)'; goal = {type = 'point', at = [0.45, 0.5, 0.55]}",
            Math.exp(0.9) * Math.sin(0.5)),
        Arguments.of(
            "a solid about its axis",
            "trust/sq",
            "geometry.axis = 'y'; equation.source = '4*(1 - x^2)*exp(-x^2)*(1 + y)';"
                + " boundary.top.flux = 'exp(-x^2)'; boundary.default.value = 'exp(-x^2)*(1 + y)';"
                + " goal.integrand = 'u'",
            1.5 * Math.PI * (1 - 1 / Math.E)),
        Arguments.of(
            "a point on that axis",
            "trust/sq",
            "geometry.axis = 'y'; equation.source = '4*(1 - x^2)*exp(-x^2)*(1 + y)';"
                + " boundary.default.value = 'exp(-x^2)*(1 + y)'; goal = {type = 'point', at = [0,"
                + " 0.45]}",
            1.45),
        Arguments.of(
            "a point, with a matrix that is not symmetric",
            "trust/sq",
            "equation = {diffusion = [[1, 2], [-2, 1]]}; boundary.default.value = "
                + harmonic
                + "; goal = {type = 'point', at = [0.6, 0.3]}",
            Math.exp(0.6) * Math.sin(0.3)),
        Arguments.of(
            "a mean that is given",
            "trust/sq",
            "equation = {source = 'cos(pi*x)', mean = 2};"
                + INSULATED
                + "goal = {type = 'mean', boundary = 'left'}",
            2 + 1 / Math.PI / Math.PI),
        Arguments.of(
            "an electrode",
            "trust/sq",
            "equation.reaction = 1; boundary.left.value = 0; boundary.right = {total-flux = 1,"
                + " transfer = 7};"
                + INSULATED
                + "goal = {type = 'mean', boundary = 'right'}",
            Math.tanh(1)));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("closedForms")
  void theTruthLiesInTheInterval(String feature, String mesh, String lines, double truth)
      throws IOException {
    for (String target :
        mesh.equals("cube") ? List.of("corrected") : List.of("corrected", "value")) {
      double tolerance = target.equals("value") ? 0.02 : mesh.equals("cube") ? 1e-3 : 1e-7;
      Outcome outcome =
          solve(
              mesh,
              lines
                  + "; estimator.proof = 'required'; adapt = {target = '"
                  + target
                  + "', relative-tolerance = "
                  + tolerance
                  + "}");
      assertThat(outcome.status()).as(feature + ": " + outcome.err()).isZero();
      assertEncloses(Figures.in(folder.resolve("out")), truth, 1e-15);
    }
  }

  /** The flux across a checkerboard is the root of its contrast, by duality. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "lshape | equation.source = 1; goal.integrand = 'u' | 0.2140758026877 | 1e-8",
        "frozen/regular | equation.diffusion = 'if((x - 0.5)*(y - 0.5) > 0, 100, 1)';"
            + ACROSS
            + FLUX
            + " | 10 | 1e-2"
      })
  void theIntervalIsSharpAtASingularity(String mesh, String lines, double truth, double tolerance)
      throws IOException {
    solve(mesh, lines + "; adapt = {target = 'corrected', tolerance = " + tolerance + "}");
    Figures figures = Figures.in(folder.resolve("out"));
    assertEncloses(figures, truth, 2e-12);
    assertThat((figures.last("upper") - figures.last("lower")) / 2)
        .isLessThan(5 * Math.abs(figures.last("corrected") - truth));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "trust/sq | equation = {diffusion = '1 + u', source = 1}; goal.integrand = 'u' | must be"
            + " linear",
        "trust/sq | equation = {reaction = -3, source = 1}; goal.integrand = 'u' | not coercive",
        "trust/sq | equation = {velocity = ['x', 0], source = 1}; goal.integrand = 'u' | not"
            + " coercive",
        "trust/sq | equation.source = 1; goal.integrand = 'u^2' | not linear",
        "trust/sq | equation.source = 1; goal.type = 'max' | max or a min",
        "trust/sq | equation.source = 1; goal = {type = 'point', at = [0.4, 0.5], derivative = 'x'}"
            + " | gradient at a point",
        "trust/sq | equation = {diffusion = 'x', source = 1}; goal.integrand = 'u' | vanishes",
        "trust/sq | boundary.top.value = 1; boundary.default.value = 0; goal.integrand = 'u' | may"
            + " jump",
        "trust/sq | boundary.default.value = 'x > 0.43'; goal.integrand = 'u' | may jump",
        "trust/disc | equation.source = 1; goal.integrand = 'u' | curved",
        "site/halves | interface.joint.source = 1; goal.integrand = 'u' | continuous across"
            + " 'joint'",
        "cube | equation.source = 1; boundary.a = {where = 'x < 1e-9', value = 0};"
            + " boundary.default.value = 0; goal = {type = 'flux', boundary = 'a'} | only in 2D"
      })
  void outsideTheHypothesesABarIsEstimatedOrRefused(String mesh, String lines, String hypothesis)
      throws IOException {
    assertThat(solve(mesh, lines).out())
        .contains("The error bar is estimated")
        .doesNotContain("proved");
    assertThat(Figures.in(folder.resolve("out")).all("proved")).containsOnly("false");
    Outcome refused = solve(mesh, lines + "; estimator.proof = 'required'");
    assertThat(refused.status()).isEqualTo(2);
    assertThat(refused.err()).contains("case.toml", "estimator.proof", hypothesis);
  }

  @Test
  void aProofCanBeSwitchedOff() throws IOException {
    String lines = "equation.source = 1; goal.integrand = 'u'";
    assertThat(solve("trust/sq", lines).out()).contains("The error bar is proved");
    assertThat(solve("trust/sq", lines + "; estimator.proof = 'off'").out())
        .contains("The error bar is estimated");
  }
}
