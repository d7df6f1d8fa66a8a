package org.dualcell.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.Stream;
import org.dualcell.cli.output.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Goals along a line: every point's bar holds its closed form. */
class ProfilesTest {
  private static final String LINE =
      """
      [adapt]
      target = "corrected"
      [domain]
      x = [0, 0.5, 1]
      y = [0, 1]
      regions = ["left", "right"]
      [goal]
      name = "cut"
      type = "point"
      from = [0, 0.2]
      to = [1, 0.9]
      steps = 41
      tolerance = 1e-5
      """;

  private static final String WAVE =
      """
      [equation]
      source = "2 * pi^2 * sin(pi*x) * sin(pi*y)"
      """;

  @TempDir Path folder;

  private static double wave(double x, double y) {
    return Math.sin(Math.PI * x) * Math.sin(Math.PI * y);
  }

  private static Arguments job(
      String name, String tables, DoubleBinaryOperator exact, String... assignments) {
    return Arguments.argumentSet(name, tables, exact, assignments);
  }

  static Stream<Arguments> jobs() {
    return Stream.of(
        job("smooth", WAVE, ProfilesTest::wave),
        job("for the value", WAVE, ProfilesTest::wave, "adapt.target=value", "goal.tolerance=5e-3"),
        job(
            "a derivative",
            WAVE,
            (x, y) -> Math.PI * Math.cos(Math.PI * x) * Math.sin(Math.PI * y),
            "goal.derivative=x",
            "goal.tolerance=1e-3"),
        job(
            "across two materials",
            """
            [region.right]
            diffusion = 100
            [boundary.default]
            value = "exp(y) * sin(x - 0.5) * (1 - 0.99 * (x > 0.5))"
            """,
            (x, y) -> Math.exp(y) * Math.sin(x - 0.5) * (x > 0.5 ? 0.01 : 1)),
        job(
            "into an outflow layer",
            """
            [equation]
            diffusion = 0.01
            velocity = [1, 0]
            [boundary.default]
            value = "exp(100 * (x - 1)) + y"
            """,
            (x, y) -> Math.exp(100 * (x - 1)) + y,
            "goal.tolerance=1e-3"),
        job(
            "past a singular corner",
            """
            [boundary.default]
            value = "sqrt(hypot(x, y) + x)"
            """,
            (x, y) -> Math.sqrt(Math.hypot(x, y) + x),
            "goal.from=[0.01, 0.01]"),
        job(
            "nonlinear",
            """
            [equation]
            diffusion = "exp(u)"
            [boundary.default]
            value = "log(1 + x + 2*x*y)"
            """,
            (x, y) -> Math.log(1 + x + 2 * x * y)),
        job(
            "in time",
            """
            [time]
            end = 0.1
            [equation]
            storage = 1
            initial = "sin(pi*x) * sin(pi*y)"
            """,
            (x, y) -> Math.exp(-0.1 * Math.PI * Math.PI) * wave(x, y),
            "goal.time=0.05",
            "goal.tolerance=1e-3"),
        job(
            "of one of two fields",
            """
            [field.a.equation]
            source = "(2 * pi^2 + 3) * sin(pi*x) * sin(pi*y) - b"
            [field.b.equation]
            source = "6 * pi^2 * a"
            """,
            (x, y) -> 3 * wave(x, y),
            "goal.field=b",
            "goal.tolerance=1e-4"));
  }

  @ParameterizedTest
  @MethodSource("jobs")
  void everyPointHasABarThatHolds(String tables, DoubleBinaryOperator exact, String[] assignments)
      throws IOException {
    Outcome.solved(folder, LINE + tables, assignments);
    Json goal = Figures.goals(folder.resolve("out")).get(0);
    assertThat(goal.objects("series")).hasSize(41);
    for (Json entry : goal.objects("series")) {
      List<Double> place = entry.numbers("place");
      double truth = exact.applyAsDouble(place.get(0), place.get(1));
      Figures.holds(entry, truth);
      assertThat(entry.number(goal.text("target").orElseThrow()).orElseThrow())
          .isCloseTo(truth, within(goal.number("tolerance").orElseThrow()));
    }
  }

  @Test
  void isOneAnswerOneFileAndOnePlot() throws IOException {
    Outcome outcome = Outcome.solved(folder, LINE + WAVE, "goal.steps=200", "goal.unit=K");
    assertThat(outcome.out()).contains("It has 200 points", "cut.csv");
    assertThat(outcome.out().lines()).hasSizeLessThan(30);
    List<String> rows = Files.readAllLines(folder.resolve("out/cut.csv"));
    assertThat(rows).hasSize(201).startsWith("distance,x,y,value,corrected,uncertainty");
    double[] last = Stream.of(rows.get(200).split(",")).mapToDouble(Double::parseDouble).toArray();
    assertThat(last).startsWith(new double[] {Math.hypot(1, 0.7), 1, 0.9}, within(1e-12));
    assertThat(folder.resolve("out/report.html"))
        .content()
        .containsSubsequence("Profiles", "cut (K)", "with its error band");
  }

  @Test
  void aPointOnAContactIsWarnedOf() throws IOException {
    String contact = "[interface.gap]\nbetween = ['left', 'right']\ntransfer = 1\n";
    assertThat(Outcome.solved(folder, LINE + WAVE + contact, "goal.tolerance=0.1").err())
        .contains("goal.cut has points where it may jump, first at [0.5, 0.55]");
  }

  @Test
  void aLineThatLeavesTheDomainIsRefused() throws IOException {
    Outcome outcome = Outcome.solve(folder, LINE + WAVE, "goal.to=[2, 0.2]");
    assertThat(outcome.status()).isEqualTo(2);
    assertThat(outcome.err()).contains("case.toml:", "(2, 0.2) lies outside the mesh");
  }
}
