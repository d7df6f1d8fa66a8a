package org.dualcell.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.dualcell.cli.output.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Sweeps by Gauss rules, and the errors of sensitivities. */
class RulesTest {

  /** The goal is its integrand. */
  private static final String FORMULA =
      """
      parameters = { k = 1, q = 1, n = 1 }
      domain.x = [0, 1]
      goal.integrand = "%s"
      output.report = false
      [vary]
      k = { distribution = "lognormal", median = 1, sigma = %s }
      """;

  /** The source q is 0, so the goal asks for no mesh that resolves it. */
  private static final String ROD =
      """
      parameters = { k = 2, c = 30, q = 0 }
      domain = { x = [0, 1], y = [0, 1] }
      equation = { diffusion = "k", reaction = "c", source = "1 + q * sin(9 * pi * x)" }
      boundary = { xmin.value = 0, xmax.value = 0, default.flux = 0 }
      goal = { type = "point", at = [0.5, 0.5] }
      adapt.relative-tolerance = 0.01
      sensitivity.parameters = "all"
      """;

  @TempDir Path folder;

  private Outcome sweep(String text, Object... more) throws IOException {
    Path file = Files.writeString(folder.resolve("case.toml"), text);
    Outcome outcome =
        Outcome.of(
            Stream.concat(Stream.of("sweep", file, "--out", folder), Stream.of(more)).toArray());
    assertThat(outcome.status()).as(outcome.err()).isZero();
    return outcome;
  }

  private Json json() throws IOException {
    return Json.read(folder.resolve("sweep.json"));
  }

  private double figure(String name) throws IOException {
    return json().objects("goals").get(0).number(name).orElseThrow();
  }

  private void holds(double mean) throws IOException {
    assertThat(figure("mean"))
        .isCloseTo(mean, within(figure("samplingError") + figure("discretizationError")));
  }

  @ParameterizedTest
  @CsvSource({"1 / k, 0.5, 1.1331484530668263", "k, 1, 1.6487212707001282", "1 / (1 + k), 1, 0.5"})
  void aSmoothResponseTakesFewRuns(String goal, double sigma, double mean) throws IOException {
    sweep(FORMULA.formatted(goal, sigma));
    holds(mean);
    assertThat(json().number("runs").orElseThrow()).isLessThanOrEqualTo(32);
    assertThat(figure("samplingError")).isLessThan(1e-4 * mean);
    assertThat(
            json()
                .objects("goals")
                .get(0)
                .object("quantiles")
                .flatMap(own -> own.number("0.5"))
                .orElseThrow())
        .isCloseTo(mean == 0.5 ? 0.5 : 1, within(1e-3));
  }

  @Test
  void severalInputsAndListsShareARule() throws IOException {
    sweep(
        FORMULA.formatted("n * k * q^2", 0.3)
            + "q = { distribution = 'uniform', from = 1, to = 2 }\nn = [1, 3]");
    assertThat(json().text("method")).contains("gauss");
    holds(2 * Math.exp(0.045) * 7 / 3);
    assertThat(Math.hypot(figure("mean"), figure("deviation")))
        .isCloseTo(Math.sqrt(5 * Math.exp(0.18) * 31 / 5), within(1e-5));
  }

  @ParameterizedTest
  @CsvSource({"k > exp(0.1), 0.460172162722971", "abs(log(k)), 0.7978845608028654"})
  void aJumpOrAKinkIsSampled(String goal, double mean) throws IOException {
    assertThat(sweep(FORMULA.formatted(goal, 1)).err())
        .contains("no Gauss rule")
        .doesNotContain("heavy");
    holds(mean);
  }

  @Test
  void aThresholdBeyondTheNodesIsSeen() throws IOException {
    sweep(
        FORMULA.formatted("log(k) + q + 10 * max(0, q - 0.975)", 0.1)
            + "q = { distribution = 'uniform', from = 0, to = 1 }");
    holds(0.5 + 5 * 0.025 * 0.025);
  }

  @ParameterizedTest
  @CsvSource({"1e-6, 300", "1e-6, 0", "1e6, 0"})
  void aParameterThatIsZeroFindsItsStep(double factor, double offset) throws IOException {
    Outcome.solved(
        folder,
        """
        parameters.w = 0
        domain.x = [0, 1]
        equation.source = "1 + w * %s * sin(5 * pi * x)"
        boundary.default.value = %s
        goal = { type = "point", at = [0.5] }
        sensitivity = { parameters = ["w"], relative-tolerance = 1e-5 }
        """
            .formatted(factor, offset));
    Json goal = Figures.goals(folder.resolve("out")).get(0);
    double truth = factor / 25 / Math.PI / Math.PI;
    double bar =
        goal.object("sensitivityUncertainties").flatMap(own -> own.number("w")).orElseThrow();
    assertThat(goal.object("sensitivities").flatMap(own -> own.number("w")).orElseThrow())
        .isCloseTo(truth, within(bar));
    assertThat(bar).isLessThan(1e-4 * truth);
  }

  @Test
  void samplesThatHaveBegunGoOn() throws IOException {
    sweep(FORMULA.formatted("k", 0.5), "--samples", 256);
    List<String> rows = Files.readAllLines(folder.resolve("sweep.csv"));
    Files.write(folder.resolve("sweep.csv"), rows.subList(0, 200));
    sweep(FORMULA.formatted("k", 0.5));
    assertThat(Files.readAllLines(folder.resolve("sweep.csv"))).isEqualTo(rows);
  }

  @ParameterizedTest
  @CsvSource({"3, 1, true", "3, 2, true", "1, 1, false"})
  void aHeavyTailIsWarnedOf(double sigma, int seed, boolean heavy) throws IOException {
    assertThat(
            sweep(FORMULA.formatted("k", sigma), "--samples", 128, "--seed", seed)
                .err()
                .contains("heavy tail"))
        .isEqualTo(heavy);
  }

  private static double middle(double k, double c, double q) {
    return (1 - 1 / Math.cosh(Math.sqrt(c / k) / 2)) / c + q / (81 * Math.PI * Math.PI * k + c);
  }

  @ParameterizedTest
  @CsvSource({"value, 0", "corrected, 0", "value, 1e-4", "corrected, 1e-4"})
  void aSensitivityLiesWithinItsUncertainty(String target, double tolerance) throws IOException {
    Outcome.solved(
        folder,
        ROD + (tolerance > 0 ? "sensitivity.relative-tolerance = " + tolerance : ""),
        "adapt.target=" + target);
    Json goal = Figures.goals(folder.resolve("out")).get(0);
    double h = 1e-4;
    Map.of(
            "k", middle(2 + h, 30, 0) - middle(2 - h, 30, 0),
            "c", middle(2, 30 + h, 0) - middle(2, 30 - h, 0),
            "q", middle(2, 30, h) - middle(2, 30, -h))
        .forEach(
            (name, change) -> {
              double truth = change / 2 / h;
              double bar =
                  goal.object("sensitivityUncertainties")
                      .flatMap(own -> own.number(name))
                      .orElseThrow();
              assertThat(
                      goal.object("sensitivities").flatMap(own -> own.number(name)).orElseThrow())
                  .isCloseTo(truth, within(bar + 1e-8 * Math.abs(truth)));
              assertThat(bar)
                  .isLessThan(Math.abs(truth) * (tolerance > 0 ? 1.001 * tolerance : 100));
            });
  }
}
