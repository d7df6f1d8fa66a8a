package org.dualcell.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.Services;
import org.dualcell.cases.CaseFile;
import org.dualcell.cases.RunFigures;
import org.dualcell.cases.Variation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Sensitivities and sweeps. */
class StudiesTest {
  private static final String SLAB =
      "boundary.left.value = 'g'; boundary.right = {transfer = 'h'}; boundary.default.flux = 0;"
          + " goal = {type = 'flux', boundary = 'left'}; ";

  @TempDir Path folder;

  private Path write(String name, String text) throws IOException {
    return Files.writeString(
        folder.resolve(name + ".toml"),
        "mesh = '"
            + Outcome.ROOT.resolve("testdata/cases/square.msh")
            + "'\n"
            + text.replace("; ", "\n"));
  }

  private Outcome sweep(Path file, String out, Object... more) {
    return Outcome.of(
        Stream.concat(Stream.of("sweep", file, "--out", folder.resolve(out)), Stream.of(more))
            .toArray());
  }

  /** The flux is g / (1 / k + 1 / h), less what the source and the well send to the left. */
  @Test
  void sensitivitiesAgreeWithAClosedForm() throws IOException {
    Path file =
        write(
            "case",
            SLAB
                + "parameters = {g = 3, k = '2 * m', m = 1, h = 2, f = 0, q = 1, a = 0.25, edge ="
                + " 0.5, kink = 0}; equation = {diffusion = 'k', source = 'f + abs(kink) + 1e-9 *"
                + " (x < edge)'}; well = {at = ['a', 0.5], rate = 'q'}; sensitivity.parameters ="
                + " 'all'");
    Outcome outcome = Outcome.of("solve", file, "--out", folder);
    Figures figures = Figures.in(folder);
    Map.of(
            "g",
            1.0,
            "k",
            0.75 - 1 / 32.0,
            "m",
            1.5 - 1 / 16.0,
            "h",
            0.75 + 1 / 32.0,
            "f",
            -0.75,
            "q",
            -0.875,
            "a",
            0.5)
        .forEach(
            (name, derivative) ->
                assertThat(figures.last(name)).as(name).isCloseTo(derivative, within(1e-4)));
    assertThat(outcome.err()).contains("'edge': it moves a jump", "'kink': it has no derivative");
    assertThat(figures.all("edge")).isEmpty();
    assertThat(outcome.out()).containsPattern("change per 1%\\s+g ");
    assertThat(folder.resolve("report.html")).content().contains("Sensitivities of goal");
  }

  @Test
  void thoseOfANonlinearChainAgreeWithDifferences() throws IOException {
    write(
        "flow",
        "parameters = {k = 2, top = 1}; equation.diffusion = 'k * (1 + u^2)'; boundary.left.value ="
            + " 'top'; boundary.right.value = 0; boundary.default.flux = 0");
    Path file =
        write(
            "case",
            "parameters.c = 3; upstream.v.case = 'flow.toml'; equation = {velocity = 'v_flux',"
                + " reaction = 'c * u', source = 'v_x^2'}; goal.integrand = 'u * v * c';"
                + " estimator.degree = 3; output.report = false; sensitivity.parameters = ['c',"
                + " 'k', 'v.top']");
    Outcome outcome = Outcome.of("solve", file, "--out", folder);
    assertThat(outcome.status()).as(outcome.err()).isZero();
    Figures figures = Figures.in(folder);
    CaseFile input = CaseFile.read(file, List.of(), Services.load());
    input
        .parameters()
        .forEach(
            (name, value) -> {
              double[] sides =
                  DoubleStream.of(1.001, 0.999)
                      .map(
                          factor -> RunFigures.of(input, Map.of(name, factor * value)).numbers()[1])
                      .toArray();
              assertThat(figures.last(name))
                  .as(name)
                  .isCloseTo((sides[0] - sides[1]) / (0.002 * value), withinPercentage(0.02));
            });
  }

  @Test
  void aSweepGoesOnAfterAKillAndRefusesAChangedCase() throws IOException {
    Path file =
        write(
            "case",
            SLAB.replace("{type", "{name = '=1+1', type")
                + "parameters = {g = 1, k = 1, h = 1}; equation.diffusion = 'k'; vary.k = [-1, 1,"
                + " 3]; vary.h = {from = 1, to = 100, steps = 3, spacing = 'log'}");
    Outcome whole = sweep(file, "one", "--jobs", 1);
    assertThat(whole.status()).isEqualTo(3);
    assertThat(whole.err()).contains("3 of 9 runs failed", "biased");
    Path table = folder.resolve("one/sweep.csv");
    String text = Files.readString(table);
    assertThat(text)
        .startsWith("run,k,h,status,message,'=1+1.value,")
        .contains("1,-1.0,1.0,refused,", "negative")
        .containsPattern("\n8,3\\.0,10\\.0,solved,,2\\.30769");
    Files.writeString(table, text.substring(0, text.indexOf("\n6,") + 12));
    assertThat(sweep(file, "one", "--jobs", 2).err()).contains("5 of 9 runs are in");
    assertThat(table).hasContent(text);
    sweep(file, "one", "--set", "parameters.g=2").isRefusal("another sweep");
    assertThat(table).hasContent(text);
  }

  @Test
  void aSweepRepeatsWhatItsRunsWarnOf() throws IOException {
    Path file =
        write(
            "case",
            "parameters.k = 1; vary.k = [1, 2]; equation.source = 'k'; boundary.a = {where = 'x <"
                + " 0.53', value = 0}; boundary.default.flux = 0");
    assertThat(sweep(file, "out").err()).contains("2 of 2 runs warned:", "within");
    assertThat(folder.resolve("out/report.html")).content().contains("runs warned");
  }

  @Test
  void aTableOfRunsAndSamplesGiveThePageABrowserShows() throws Exception {
    Path file =
        write(
            "case",
            SLAB
                + "parameters = {g = 1, k = 1, h = 1e12}; equation.diffusion = 'k'; vary.k ="
                + " {distribution = 'lognormal', median = 2, sigma = 0.5}");
    Path runs = Files.writeString(folder.resolve("runs.csv"), "Trials;\nRun;G [m]\n1;0,5\n2;1,5\n");
    Outcome outcome = sweep(file, "out", "--table", runs, "--samples", 16);
    assertThat(outcome.status()).as(outcome.err()).isZero();
    Figures figures = new Figures(Files.readString(folder.resolve("out/sweep.json")));
    assertThat(figures.last("runs")).isEqualTo(32);
    assertThat(figures.last("mean"))
        .isCloseTo(
            2 * Math.exp(0.125),
            within(figures.last("samplingError") + figures.last("discretizationError")));
    try (Browser browser = new Browser(folder.resolve("profile"))) {
      browser.open(folder.resolve("out/report.html"), 900, true);
      assertThat(
              browser.evaluate(
                  "[...document.querySelectorAll('svg')].map(svg =>"
                      + " svg.getBoundingClientRect().width > 300).join() +"
                      + " document.querySelectorAll('circle').length"))
          .isEqualTo("true,true,true64");
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {32, 256})
  void theSamplingErrorHoldsTheTrueMeanForNearlyEverySeed(int samples) throws IOException {
    CaseFile input =
        CaseFile.read(
            write(
                "case",
                "parameters.k = 1; vary.k = {distribution = 'lognormal', median = 2, sigma = 1}"),
            List.of(),
            Services.load());
    int held = 0;
    for (int seed = 0; seed < 100; seed++) {
      Variation variation = input.variation(Optional.empty(), samples, seed);
      double[] values =
          IntStream.range(0, samples)
              .mapToDouble(run -> 1 / variation.point(run).get("k"))
              .toArray();
      double error =
          Variation.samplingError(
              values, IntStream.range(0, samples).map(variation::replicate).toArray());
      held +=
          Math.abs(Arrays.stream(values).average().orElseThrow() - Math.exp(0.5) / 2) <= error
              ? 1
              : 0;
    }
    assertThat(held).isGreaterThanOrEqualTo(95);
  }
}
