package org.dualcell.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.dualcell.cli.output.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Goals that are formulas of other goals, against closed forms. */
class FormulaGoalsTest {

  /** u = sinh(2 (1 - x)) / sinh(2) for k = 4. */
  private static final String FIN =
      """
      [parameters]
      k = 4
      [adapt]
      target = "corrected"
      [domain]
      x = [0, 1]
      y = [0, 1]
      [equation]
      reaction = "k"
      [boundary.xmin]
      value = 1
      [boundary.xmax]
      value = 0
      [boundary.default]
      flux = 0
      [[goal]]
      name = "root"
      type = "flux"
      boundary = "xmin"
      tolerance = 0.5
      [[goal]]
      name = "tip"
      type = "flux"
      boundary = "xmax"
      tolerance = 0.5
      [[goal]]
      name = "made"
      type = "formula"
      formula = "%s"
      unit = "K/W"
      tolerance = %s
      """;

  /** u = exp(-pi^2 t) sin(pi x). */
  private static final String COOLING =
      """
      [adapt]
      target = "corrected"
      [domain]
      x = [0, 1]
      [time]
      end = 0.2
      [equation]
      storage = 1
      initial = "sin(pi*x)"
      [[goal]]
      name = "early"
      type = "point"
      at = [0.5]
      time = %s
      tolerance = 0.1
      [[goal]]
      name = "late"
      type = "point"
      at = [0.25]
      time = %s
      tolerance = 0.1
      [[goal]]
      name = "made"
      type = "formula"
      formula = "%s"
      tolerance = 1e-5
      """;

  @TempDir Path folder;

  private Json made() throws IOException {
    List<Json> goals = Figures.goals(folder.resolve("out"));
    return goals.get(goals.size() - 1);
  }

  @ParameterizedTest
  @CsvSource({
    "1 / root, 0.48201379003790845, 1e-8, corrected",
    "1 / root, 0.48201379003790845, 1e-4, value",
    "root + tip, 1.5231883119115297, 1e-8, corrected",
    "-root / tip, 3.7621956910836314, 0.1, corrected",
    "root^2 - tip^2 - k, 0, 1e-6, corrected",
    "2.0746 < root < 2.0747, 1, 0.1, corrected",
    "'max(0, 1 - abs(root - 2.07462944) / 1e-6)', 0.998544903798, 0.1, corrected",
    "sqrt(2.0747 - root), 0.008399913386689, 1e-4, corrected",
    "exp(10 * (root - 2)), 2.109156640917843, 0.5, corrected"
  })
  void hasItsOwnErrorAndTolerance(String formula, double truth, double tolerance, String target)
      throws IOException {
    Outcome outcome =
        Outcome.solved(folder, FIN.formatted(formula, tolerance), "adapt.target=" + target);
    Figures.holds(made(), truth);
    assertThat(made().number(target).orElseThrow()).isCloseTo(truth, within(tolerance));
    assertThat(made().text("unit")).contains("K/W");
    assertThat(outcome.out()).containsPattern("made = \\S+ \\+/- \\S+ K/W");
  }

  @Test
  void errorsThatCancelDoNotCount() throws IOException {
    Outcome.solved(folder, FIN.formatted("root - root + 1", 1e-12));
    assertThat(made().number("corrected")).contains(1.0);
  }

  @Test
  void itsSensitivityCountsTheParameterInTheFormula() throws IOException {
    // (k coth^2(sqrt k)) / k, whose derivative is -coth / (sinh^2 sqrt k).
    Outcome.solved(folder, FIN.formatted("root^2 / k", 1e-7), "sensitivity.parameters=['k']");
    assertThat(Figures.in(folder.resolve("out")).last("k"))
        .isCloseTo(-1 / (Math.tanh(2) * Math.pow(Math.sinh(2), 2) * 2), within(1e-5));
  }

  @Test
  void joinsGoalsOfDifferentTimes() throws IOException {
    Outcome.solved(folder, COOLING.formatted(0.1, 0.2, "log(early / late)"));
    Figures.holds(made(), 0.1 * Math.PI * Math.PI + Math.log(2) / 2);
  }

  @Test
  void ofSeriesIsASeries() throws IOException {
    String times = "[0.05, 0.1, 0.2]";
    Outcome.solved(folder, COOLING.formatted(times, times, "early * late"));
    assertThat(made().objects("series"))
        .hasSize(3)
        .allSatisfy(
            entry ->
                Figures.holds(
                    entry,
                    Math.exp(-2 * Math.PI * Math.PI * entry.number("time").orElseThrow())
                        / Math.sqrt(2)));
  }

  @ParameterizedTest
  @CsvSource({"made + 1, made", "rot + tip, 'root'", "x * root, 'x'", "2 * k, goal"})
  void aFaultyFormulaIsRefusedWithItsPlace(String formula, String word) throws IOException {
    Outcome.solve(folder, FIN.formatted(formula, 1)).isRefusal("case.toml:29", word);
  }

  @Test
  void aPoleIsNeverCalledConverged() throws IOException {
    Outcome outcome =
        Outcome.solve(folder, FIN.formatted("1 / (root^2 - tip^2 - k)", 1), "adapt.max-levels=6");
    assertThat(outcome.status()).isNotZero();
  }
}
