package org.dualcell.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dualcell.MeshFile;
import org.dualcell.MeshFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Cases, meshes, results, checkpoints and sweeps that releases wrote still open, and mean the same.
 */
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

  @Test
  void aStoredCheckpointIsResumed() throws IOException {
    copy("stopped");
    Figures released = Figures.in(folder);
    Figures now = run("solve", RUNS.resolve("stopped.toml"), "--resume", "--out", folder);

    assertThat(released.all("status")).containsExactly("limit");
    assertThat(Double.parseDouble(now.all("value").get(0)))
        .isCloseTo(released.last("value"), within(1e-9));
    assertThat(now.last("corrected"))
        .isCloseTo(released.last("corrected"), within(released.last("uncertainty")));
    assertThat(keys(now)).containsAll(keys(released));
  }

  @Test
  void aStoredImprovedSolutionOpens() {
    MeshFile file = MeshFiles.read(RUNS.resolve("stopped/improved.vtu"));

    assertThat(file.mesh().measure()).isCloseTo(1, within(1e-12));
    assertThat(file.vertexFields()).containsKey("improved");
  }

  @Test
  void aHalfDoneSweepKeepsItsRowsAndDoesTheRest() throws IOException {
    copy("sweep");
    List<String> done = Files.readAllLines(folder.resolve("sweep.csv"));
    Outcome outcome =
        Outcome.of("sweep", RUNS.resolve("sweep.toml"), "--samples", 4, "--out", folder);

    assertThat(outcome.status()).as(outcome.err()).isZero();
    List<String> rows = Files.readAllLines(folder.resolve("sweep.csv"));
    assertThat(rows).hasSize(9).startsWith(done.toArray(String[]::new));
    for (int run = 1; run <= 4; run++) {
      // The same sample, with twice the diffusion.
      String[] stored = rows.get(run).split(",", -1);
      String[] added = rows.get(run + 4).split(",", -1);
      assertThat(added[2]).isEqualTo(stored[2]);
      assertThat(Double.parseDouble(added[6]))
          .isCloseTo(Double.parseDouble(stored[6]) / 2, within(2e-5));
    }
  }

  private void copy(String run) throws IOException {
    try (Stream<Path> files = Files.list(RUNS.resolve(run))) {
      for (Path file : files.toList()) {
        Files.copy(file, folder.resolve(file.getFileName()));
      }
    }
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
