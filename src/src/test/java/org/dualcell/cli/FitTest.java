package org.dualcell.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.cli.output.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Fits to closed forms, through the command line. */
class FitTest {

  /** Brick of 1 W/(m K) and wool of 0.04 pass 20 / 2.865 W/m^2. It starts ten times off. */
  private static final String WALL =
      """
      parameters = { k1 = 0.1, k2 = 0.4, d = 0.1, idle = 1 }
      domain = { x = [0, 0.2, "0.2 + d"], regions = ["brick", "wool"] }
      region = { brick.diffusion = "k1", wool.diffusion = "k2" }
      boundary.xmin = { transfer = 8, ambient = 20 }
      boundary.xmax = { transfer = 25, ambient = 0 }
      goal = { name = "surface", type = "point", at = [0], unit = "C" }
      [[observation]]
      type = "point"
      at = [0.2]
      measured = "20 - 20 / 2.865 * 0.325"
      deviation = 0.01
      [[observation]]
      type = "flux"
      boundary = "xmin"
      measured = "20 / 2.865"
      deviation = 0.05
      [fit]
      k1 = { from = 0.01, to = 100, spacing = "log" }
      k2 = { from = 0.001, to = 100, spacing = "log" }
      """;

  /** u = sin(pi x) sin(pi y) / k + g x. */
  private static final String SQUARE =
      """
      parameters = { k = 10, g = 0.2 }
      domain = { x = [0, 1], y = [0, 1] }
      equation = { diffusion = "k", source = "2 * pi^2 * sin(pi*x) * sin(pi*y)" }
      boundary.default.value = "g * x"
      observations = { file = "u.csv", deviation = 1e-3 }
      fit = { k = { spacing = "log" }, g = {} }
      """;

  @TempDir Path folder;

  private Outcome fit(String text, String... assignments) throws IOException {
    return Outcome.of(words(text, assignments));
  }

  private Object[] words(String text, String... assignments) throws IOException {
    return Stream.concat(
            Stream.of(
                "fit",
                Files.writeString(folder.resolve("case.toml"), text),
                "--out",
                folder.resolve("out")),
            Stream.of(assignments).map(assignment -> "--set=" + assignment))
        .toArray();
  }

  private Json json() throws IOException {
    return Json.read(folder.resolve("out/fit.json"));
  }

  private double figure(String list, int index, String name) throws IOException {
    return json().objects(list).get(index).number(name).orElseThrow();
  }

  private void finds(Outcome outcome, double... truth) throws IOException {
    assertThat(outcome.status()).as(outcome.out() + outcome.err()).isZero();
    for (int k = 0; k < truth.length; k++) {
      double uncertainty = figure("parameters", k, "uncertainty");
      assertThat(figure("parameters", k, "value")).isCloseTo(truth[k], within(uncertainty));
      assertThat(uncertainty).isLessThanOrEqualTo(figure("parameters", k, "tolerance"));
    }
  }

  private void table(String header, int rows, IntFunction<String> row) throws IOException {
    Files.write(
        folder.resolve("u.csv"),
        Stream.concat(Stream.of(header), IntStream.range(0, rows).mapToObj(row)).toList());
  }

  private void square() throws IOException {
    Random random = new Random(1);
    table(
        "x,y,value",
        30,
        k -> {
          double x = random.nextDouble();
          double y = random.nextDouble();
          return x + "," + y + "," + (Math.sin(Math.PI * x) * Math.sin(Math.PI * y) + 2 * x);
        });
  }

  @Test
  void aWallsDeviationsAreThoseOfItsClosedForm() throws IOException {
    finds(fit(WALL), 1, 0.04);
    // k2 = 0.1 / (T / q - 0.04), with T = 2.54 q.
    double q = 20 / 2.865;
    assertThat(figure("parameters", 1, "deviation"))
        .isCloseTo(0.1 / 6.25 / q * Math.hypot(0.01, 2.54 * 0.05), withinPercentage(1));
    assertThat(figure("goals", 0, "value"))
        .isCloseTo(20 - q / 8, within(figure("goals", 0, "uncertainty")));
    assertThat(figure("goals", 0, "deviation")).isCloseTo(0.05 / 8, withinPercentage(1));
    assertThat(folder.resolve("out/report.html"))
        .content()
        .containsSubsequence(
            "k1 = 1.000 \u00b1 0.014", "Measured against computed", "Correlations", "The model")
        .doesNotContain("NaN", "Infinity");
  }

  @Test
  void aTableOfPointsGivesTheTruthToAnyTolerance() throws IOException {
    square();
    finds(fit(SQUARE), 1, 2);
    assertThat(json().objects("residuals")).hasSize(30);
    assertThat(folder.resolve("out/report.html")).content().contains("Residuals on the map");
    finds(fit(SQUARE, "fit.k.tolerance=1e-8"), 1, 2);
  }

  @Test
  void aPredictionsToleranceCountsTheParameters() throws IOException {
    square();
    finds(fit(SQUARE, "goal={type='flux', boundary='xmin', tolerance=1e-7}"), 1, 2);
    assertThat(figure("goals", 0, "uncertainty")).isLessThan(1e-7);
    assertThat(figure("goals", 0, "value"))
        .isCloseTo(-4, within(figure("goals", 0, "uncertainty")));
  }

  @ParameterizedTest
  @CsvSource({"1e-12, 1e-9, 0", "1e6, 1e9, 0", "1e6, 1e9, 1e-3"})
  void aStartThatIsNoMeasureOfItsParameterDoesNoHarm(double diffusion, double source, double start)
      throws IOException {
    table("x,value", 3, k -> (k + 1) / 4.0 + "," + (300 + 500 * (k + 1) * (3 - k) / 16.0));
    finds(
        fit(
            """
            parameters.q = %s
            domain.x = [0, 1]
            equation = { diffusion = %s, source = "q" }
            boundary.default.value = 300
            observations = { file = "u.csv", deviation = 0.1 }
            fit.q = {}
            """
                .formatted(start, diffusion)),
        source);
  }

  @Test
  void aDateIsFitted() throws IOException {
    table(
        "x,t,value",
        4,
        k ->
            "0.5,"
                + (1.7e9 + 2000 * (k + 2))
                + ","
                + -Math.expm1(-1e-5 * Math.PI * Math.PI * (2000 * k + 300)));
    finds(
        fit(
            """
            parameters.on = 1700002500
            domain.x = [0, 1]
            time = { start = 1.7e9, end = 1700010000 }
            equation = { diffusion = 1e-5, storage = 1, initial = 0, source = "(t > on) * 1e-5 * pi^2 * sin(pi*x)" }
            observations = { file = "u.csv", deviation = 1e-3 }
            fit.on = {}
            """),
        1700003700);
  }

  @Test
  void aCoolingRodIsFittedInTime() throws IOException {
    table(
        "x,t,value",
        40,
        k -> {
          double x = (1 + k % 4) / 5.0;
          double t = (1 + k) / 41.0;
          return x
              + ","
              + t
              + ","
              + 3 * Math.exp(-0.2 * Math.PI * Math.PI * t) * Math.sin(Math.PI * x);
        });
    finds(
        fit(
            """
            parameters = { k = 2, a = 30 }
            domain.x = [0, 1]
            time.end = 2
            equation = { diffusion = "k", storage = 1, initial = "a * sin(pi*x)" }
            observations = { file = "u.csv", deviation = 1e-3 }
            observation = [{ type = "point", at = [0.5], reaches = 0.25, measured = "log(12) / 0.2 / pi^2", deviation = 1 }]
            fit = { k = { spacing = "log" }, a = {} }
            goal = { type = "mean", time = [0.5, 1] }
            """),
        0.2,
        3);
    Json first = json().objects("goals").get(0).objects("series").get(0);
    Figures.holds(first, 6 / Math.PI * Math.exp(-0.1 * Math.PI * Math.PI));
    assertThat(first.number("deviation").orElseThrow()).isBetween(1e-5, 1e-3);
  }

  @Test
  void coupledFieldsAreFittedToEither() throws IOException {
    // V = x, and T = s x (1 - x) / (2 k).
    finds(
        fit(
            """
            parameters = { s = 0.4, k = 20 }
            domain.x = [0, 1]
            field.V = { equation.diffusion = "s", boundary.xmin.value = 0, boundary.xmax.value = 1 }
            field.T.equation = { diffusion = "k", source = "s * V_x^2" }
            fit = { s = { spacing = "log" }, k = { spacing = "log" } }
            observation = [
              { field = "T", type = "max", measured = 0.25, deviation = 0.001 },
              { field = "T", type = "point", from = [0.25], to = [0.75], steps = 3, measured = [0.1875, 0.25, 0.1875], deviation = 0.001 },
              { field = "V", type = "flux", boundary = "xmax", measured = 4, deviation = 0.01 }]
            """),
        4,
        2);
  }

  @Test
  void aContactIsFittedOnRefinedMeshes() throws IOException {
    // u = exp(y) sin(x) on the left, and that plus exp(y) cos(0.5) / h on the right.
    finds(
        fit(
            """
            parameters.h = 30
            domain = { x = [0, 0.5, 1], y = [0, 1], regions = ["a", "b"] }
            region.b.source = "-exp(y) * cos(0.5) / 3"
            interface.gap = { between = ["a", "b"], transfer = "h" }
            boundary.xmin.value = 0
            boundary.xmax.flux = "exp(y) * cos(1)"
            boundary.default.flux = "ny * exp(y) * (sin(x) + (x > 0.5) * cos(0.5) / 3)"
            fit.h = { spacing = "log", tolerance = 1e-7 }
            observation = [{ type = "point", at = [0.8, 0], measured = "sin(0.8) + cos(0.5) / 3" }]
            """),
        3);
  }

  @Test
  void aDesignQuestionMovesTheBlocks() throws IOException {
    String design =
        WALL.substring(0, WALL.indexOf("[[observation]]"))
            + """
            observation = [{ type = "flux", boundary = "xmin", measured = 2 }]
            fit.d = { from = 0.01, to = 10 }
            """;
    finds(fit(design), 0.4 * (10 - 2.165));
    assertThat(figure("parameters", 0, "deviation")).isZero();
    Outcome outcome = fit(design, "fit.d.to=1");
    assertThat(outcome.status()).isEqualTo(3);
    assertThat(outcome.err())
        .contains("'d' ends on its upper bound", "no values between the bounds");
  }

  @Test
  void whatTheDataDoNotDetermineIsNamed() throws IOException {
    Outcome outcome = fit(WALL, "fit.idle={}", "fit.d={from=0.01, to=1}");
    assertThat(outcome.status()).isEqualTo(3);
    assertThat(outcome.err())
        .contains("do not determine 'idle'", "only a combination of 'k2' and 'd'");
    assertThat(figure("parameters", 0, "deviation")).isCloseTo(0.014, within(0.001));
    assertThat(figure("parameters", 1, "deviation")).isNaN();
    assertThat(figure("goals", 0, "deviation")).isCloseTo(0.05 / 8, withinPercentage(1));
    finds(fit(WALL, "fit.d={from=0.01, to=1, prior=0.1, deviation=0.001}"), 1, 0.04, 0.1);
  }

  @Test
  void aBoundAndAGreatMisfitAreSaid() throws IOException {
    square();
    Outcome outcome = fit(SQUARE, "fit.g.to=1.5");
    assertThat(outcome.status()).as(outcome.err()).isZero();
    assertThat(figure("parameters", 1, "value")).isEqualTo(1.5);
    assertThat(outcome.err())
        .contains("'g' ends on its upper bound", "times what the stated deviations");
  }

  @Test
  void aFailedTrialIsRetreatedFrom() throws IOException {
    square();
    // The first full step makes the diffusion negative.
    finds(fit(SQUARE, "fit.k={}"), 1, 2);
  }

  @Test
  void faultsHaveTheirPlace() throws IOException {
    table("x,y,value", 3, k -> 0.6 * k + ",0.5,1");
    fit(SQUARE).isRefusal("u.csv:4", "(1.2, 0.5) lies outside");
    square();
    fit(SQUARE, "fit.h={}").isRefusal("fit.h", "unknown parameter");
    fit(SQUARE, "fit.g.from=1").isRefusal("fit.g", "beyond its bounds");
    fit(SQUARE, "equation.diffusion='k * (1 + (x > g))'").isRefusal("case.toml:6", "fit.g", "jump");
    fit(WALL, "observation.2.boundary=xmid").isRefusal("observation.2", "xmid");
  }

  @Test
  void anInterruptionKeepsTheBestSoFar() throws IOException {
    square();
    Interruption interruption = new Interruption();
    StringWriter out =
        new StringWriter() {
          @Override
          public void flush() {
            if (toString().contains("\n    2 ")) {
              interruption.request();
            }
          }
        };
    assertThat(Outcome.watched(out, interruption, words(SQUARE)).status()).isEqualTo(3);
    assertThat(figure("parameters", 0, "value")).isLessThan(5);
    assertThat(figure("parameters", 0, "uncertainty")).isNaN();
    assertThat(folder.resolve("out/report.html")).content().contains("the fit was cancelled");
  }
}
