package org.dualcell.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Cases, meshes and results that the last release wrote still open, and mean the same. */
class ReleaseTest {
  private static final Path RUNS = Outcome.ROOT.resolve("testdata/release/runs");

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"polygon", "layers", "cube"})
  void aCaseGivesTheSameFirstValueAndEveryField(String name) throws IOException {
    Figures released = Figures.in(RUNS.resolve(name));
    Figures now = run("solve", RUNS.resolve(name + ".toml"), "--out", folder);

    assertThat(Double.parseDouble(now.all("value").get(0)))
        .isCloseTo(Double.parseDouble(released.all("value").get(0)), within(1e-9));
    assertThat(now.last("corrected"))
        .isCloseTo(released.last("corrected"), within(released.last("uncertainty")));
    assertThat(now.all("status")).isEqualTo(released.all("status"));
    assertThat(keys(now)).containsAll(keys(released));
  }

  @ParameterizedTest
  @ValueSource(strings = {"polygon", "layers", "cube"})
  void aStoredMeshAndSolutionGiveTheStoredAnswer(String name) throws IOException {
    Path stored = RUNS.resolve(name);
    Path caseFile = RUNS.resolve(name + ".toml");
    Figures released = Figures.in(stored);
    Figures now =
        run(
            "estimate",
            caseFile,
            "--set",
            "mesh=" + stored.resolve("mesh.msh"),
            "--set",
            "meshing={}",
            "--solution",
            stored.resolve("solution.vtu"),
            "--field",
            "u",
            "--out",
            folder);

    assertThat(now.last("cells")).isEqualTo(released.last("cells"));
    assertThat(now.last("value")).isCloseTo(released.last("value"), within(1e-12));
    assertThat(now.last("estimate"))
        .isCloseTo(released.last("estimate"), within(0.01 * Math.abs(released.last("estimate"))));
  }

  private Figures run(Object... words) throws IOException {
    Outcome outcome = Outcome.of(words);
    assertThat(outcome.status()).as(outcome.err()).isZero();
    return Figures.in(folder);
  }

  private static List<String> keys(Figures figures) {
    return Pattern.compile("\"(\\w+)\" :")
        .matcher(figures.json())
        .results()
        .map(match -> match.group(1))
        .distinct()
        .toList();
  }
}
