package org.dualcell.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The whole product against the reference values in testdata. */
class ReferenceTest {
  private static final Path DATA = Outcome.ROOT.resolve("testdata");

  @TempDir Path scratch;

  static Stream<Arguments> rows(String table) throws IOException {
    return Files.readAllLines(DATA.resolve(table)).stream()
        .skip(1)
        .map(line -> Arguments.of((Object[]) line.split("\t", -1)));
  }

  static Stream<Arguments> schemes() throws IOException {
    return rows("reference/scheme.tsv");
  }

  static Stream<Arguments> cases() throws IOException {
    return rows("cases/expected.tsv");
  }

  @ParameterizedTest
  @MethodSource("schemes")
  void theSchemeMatchesAnIndependentImplementation(
      String mesh,
      String volumes,
      String upwind,
      String diffusion,
      String velocity,
      String reaction,
      String source,
      double integral)
      throws IOException {
    Files.copy(DATA.resolve("reference").resolve(mesh), scratch.resolve(mesh));
    String text =
        """
        mesh = "%s"
        scheme = { volumes = "%s", upwind = "%s" }
        equation = { diffusion = "%s", velocity = ["%s"], reaction = "%s", source = "%s" }
        """
            .formatted(
                mesh,
                volumes,
                upwind,
                diffusion,
                velocity.replace(", ", "\", \""),
                reaction,
                source);
    assertThat(last("value", Files.writeString(scratch.resolve("case.toml"), text)))
        .isCloseTo(integral, within(1e-9));
  }

  /** At ten times each case's tolerance, to be quick. */
  @ParameterizedTest
  @MethodSource("cases")
  void eachCaseConvergesWithinItsTolerance(
      String name, double reference, double knownTo, double tolerance) throws IOException {
    double value =
        last(
            "value",
            DATA.resolve("cases/" + name + ".toml"),
            "--set",
            "adapt.tolerance=" + 10 * tolerance);
    assertThat(value).isCloseTo(reference, within(10 * tolerance + knownTo));
    assertThat(field("corrected")).isCloseTo(reference, within(field("uncertainty") + knownTo));
  }

  private double last(String key, Path caseFile, Object... more) throws IOException {
    Outcome outcome =
        Outcome.of(
            Stream.concat(
                    Stream.of("solve", caseFile, "--out", scratch.resolve("out")), Stream.of(more))
                .toArray());
    assertThat(outcome.status()).as(outcome.err()).isZero();
    return field(key);
  }

  /** The last number of this name in result.json. */
  private double field(String key) throws IOException {
    return Figures.in(scratch.resolve("out")).last(key);
  }
}
