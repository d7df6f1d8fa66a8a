package org.dualcell.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The cases in examples, and what the manual says to type. */
class ExamplesTest {
  @TempDir Path folder;

  /**
   * The references of the plume and the well are from cubic finite elements in DOLFIN, on two
   * meshes that agree to these digits. That of the heat sink is extrapolated from quadratic ones on
   * three.
   */
  @ParameterizedTest
  @CsvSource({
    "plume, 0.515546, , 1e-6",
    "well, -0.395497, 0.878409, 2e-6",
    "heat-sink, 55.036, , 3e-3"
  })
  void anExampleAgreesWithAnotherCode(String name, double lastGoal, Double otherGoal, double known)
      throws IOException {
    Outcome outcome =
        Outcome.of("solve", Outcome.ROOT.resolve("examples/" + name + ".toml"), "--out", folder);
    assertThat(outcome.err()).isEmpty();
    assertThat(outcome.status()).isZero();
    Figures figures = Figures.in(folder);
    List<Double> references = otherGoal == null ? List.of(lastGoal) : List.of(lastGoal, otherGoal);
    for (int k = 0; k < references.size(); k++) {
      assertThat(figures.fromEnd("uncertainty", k)).isLessThan(figures.fromEnd("tolerance", k));
      assertThat(figures.fromEnd("corrected", k))
          .isCloseTo(references.get(k), within(figures.fromEnd("uncertainty", k) + known));
    }
  }

  /**
   * A bend differs from a straight pipe by the square of radius over bend radius, times a small
   * factor.
   */
  @Test
  void theBendLosesAboutAsMuchAsAStraightPipe() throws IOException {
    Outcome outcome =
        Outcome.of("solve", Outcome.ROOT.resolve("examples/pipe-bend.toml"), "--out", folder);
    assertThat(outcome.status()).isZero();
    double straight =
        2 * Math.PI * (0.3 * Math.PI / 2) * 130 / (Math.log(2) / 0.04 + 1 / (10 * 0.1));
    assertThat(Figures.in(folder).last("corrected")).isCloseTo(straight, withinPercentage(1));
  }

  /** The hottest point lies on the core's top, beyond its middle. */
  @Test
  void theChipIsHotterThanItsResistancesInSeriesMakeIt() throws IOException {
    Outcome outcome =
        Outcome.of(
            "solve",
            Outcome.ROOT.resolve("examples/chip.toml"),
            "--set",
            "adapt.tolerance=5",
            "--out",
            folder);
    assertThat(outcome.status()).as(outcome.err()).isZero();
    assertThat(outcome.out()).containsPattern("It lies at \\(0\\.002\\d*, 0\\.002\\d*, 0\\.001\\)");
    double fins = 35 + 20 / (1500 * 0.04 * 0.04);
    assertThat(Figures.in(folder).last("corrected"))
        .isBetween(
            fins + 20 * 2e-5 / 0.012 / 0.012,
            fins + 20 * (2e-5 + 0.001 / 99 + 0.005 / 390) / 0.004 / 0.004);
  }

  /** With clean water from neither side and no decay, the well draws the river's concentration. */
  @Test
  void theContaminantReachesTheWellOnlyInPart() throws IOException {
    Path file = Outcome.ROOT.resolve("examples/contaminant.toml");
    assertThat(
            Outcome.of("solve", file, "--set", "adapt.relative-tolerance=0.1", "--out", folder)
                .status())
        .isZero();
    assertThat(Figures.in(folder).last("corrected")).isBetween(0.0, 0.1);
    Outcome.of(
        "solve",
        file,
        "--set",
        "equation.reaction=0",
        "--set",
        "boundary.inland.inflow=1",
        "--out",
        folder);
    assertThat(Figures.in(folder).last("value")).isCloseTo(1, within(1e-8));
  }

  /** All electrical power leaves by the air, over an area of 0.0258 m^2. */
  @Test
  void theBusbarLosesThePowerThatItTakes() throws IOException {
    Path file = Outcome.ROOT.resolve("examples/busbar.toml");
    assertThat(Outcome.of("solve", file, "--out", folder).status()).isZero();
    Figures figures = Figures.in(folder);
    assertThat(2 * 25 * 0.0258 * (figures.last("corrected") - 20))
        .isCloseTo(2000 * figures.fromEnd("corrected", 1), withinPercentage(0.1));
    assertThat(blocks("fields.md", "toml")).contains(Files.readString(file));
  }

  @Test
  void theAquifersRiverTakesWhatTheWellLeaves() throws IOException {
    Outcome outcome =
        Outcome.of("solve", Outcome.ROOT.resolve("examples/aquifer.toml"), "--out", folder);
    assertThat(outcome.status()).as(outcome.err()).isZero();
    assertThat(Figures.in(folder).last("source")).isCloseTo(4e-4 * 2000 * 1500 - 600, within(1e-6));
    assertThat(Figures.in(folder).last("imbalance")).isCloseTo(0, within(1e-5));
    assertThat(Figures.in(folder).last("corrected")).isNegative();
  }

  @Test
  void theModelErrorExampleSwitchesSomeCells() throws IOException {
    Outcome outcome =
        Outcome.of(
            "solve",
            Outcome.ROOT.resolve("examples/filtration.toml"),
            "--set",
            "adapt.tolerance=1e-3",
            "--set",
            "adapt.target=value",
            "--out",
            folder);
    assertThat(outcome.status()).isZero();
    Figures figures = Figures.in(folder);
    assertThat(figures.last("accurateCells")).isStrictlyBetween(0.0, figures.last("cells"));
  }

  @ParameterizedTest
  @CsvSource({"tutorial.md,roof", "groundwater.md,pit"})
  void aWorkedExampleQuotesItsFiles(String page, String stem) throws IOException {
    assertThat(blocks(page, "geo"))
        .containsExactly(Files.readString(Outcome.ROOT.resolve("examples/" + stem + ".geo")));
    assertThat(blocks(page, "toml"))
        .containsExactly(Files.readString(Outcome.ROOT.resolve("examples/" + stem + ".toml")));
  }

  /** ISO 10211 gives 9.5 and 16.8; the validation of the program HEAT2 gives 9.490 and 16.77. */
  @Test
  void theTutorialsCommandsGiveThePublishedValues() throws IOException {
    type(blocks("tutorial.md", "sh"));
    assertThat(folder.resolve("my-roof.toml")).content().contains("[region.wood]");
    assertThat(Figures.in(folder.resolve("roof")).last("corrected"))
        .isCloseTo(9.490, within(0.003));
    assertThat(Figures.in(folder.resolve("corner")).last("corrected"))
        .isCloseTo(16.77, within(0.01));
  }

  @Test
  void theGroundwaterCommandsGiveTheClosedForm() throws IOException {
    type(blocks("groundwater.md", "sh"));
    double ratio = (500.0 * 500 + 40 * 40 - 200 * 200) / (2 * 500 * 40);
    double inflow = 2 * Math.PI * 200 * 6 / Math.log(ratio + Math.sqrt(ratio * ratio - 1));
    Figures run = Figures.in(folder.resolve("pit"));
    assertThat(run.last("corrected")).isCloseTo(inflow, within(run.last("uncertainty")));
    Figures sweep = new Figures(Files.readString(folder.resolve("pit-sweep/sweep.json")));
    assertThat(sweep.last("mean"))
        .isCloseTo(
            inflow * Math.exp(0.125),
            within(sweep.last("samplingError") + sweep.last("discretizationError")));
  }

  @Test
  void theDualIsWrittenAsTheManualSays() throws IOException {
    type(blocks("formats.md", "sh"));
    assertThat(folder.resolve("dual.vtu")).content().contains("measure");
  }

  @Test
  void theReferencesCaseRuns() throws IOException {
    Files.copy(Outcome.ROOT.resolve("examples/square.msh"), folder.resolve("square.msh"));
    Path file =
        Files.writeString(folder.resolve("case.toml"), blocks("case-file.md", "toml").get(0));
    assertThat(Outcome.of("solve", file, "--out", folder).out()).contains("Status: converged");
  }

  private static List<String> blocks(String page, String language) throws IOException {
    return Pattern.compile("(?s)```" + language + "\n(.*?)```")
        .matcher(Files.readString(Outcome.ROOT.resolve("docs").resolve(page)))
        .results()
        .map(block -> block.group(1))
        .toList();
  }

  /** Runs commands as if the scratch folder were a checkout and the current folder. */
  private void type(List<String> commands) {
    for (String command : commands) {
      List<String> words =
          new ArrayList<>(
              Pattern.compile("'[^']*'|\\S+")
                  .matcher(command)
                  .results()
                  .skip(1)
                  .map(word -> word.group().replace("'", ""))
                  .toList());
      if (words.get(0).equals("solve") && !words.contains("--out")) {
        words.addAll(List.of("--out", words.get(1).replaceAll(".*/|\\.toml", "")));
      }
      for (int k = 1; k < words.size(); k++) {
        String word = words.get(k);
        if (word.startsWith("examples/")) {
          words.set(k, Outcome.ROOT.resolve(word).toString());
        } else if (words.get(k - 1).equals("--out") || word.endsWith(".vtu")) {
          words.set(k, folder.resolve(word).toString());
        }
      }
      Outcome outcome = Outcome.of(words.toArray());
      assertThat(outcome.status()).as(command + outcome.err()).isZero();
    }
  }
}
