package org.dualcell.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CompareTest {

  /** The heat through it is sqrt(k) coth(sqrt(k)). */
  private static final String FIN =
      """
      [adapt]
      target = "corrected"
      [domain]
      x = [0, 1]
      [equation]
      reaction = 4
      [boundary.xmin]
      value = 1
      [boundary.xmax]
      value = 0
      [[goal]]
      name = "heat"
      unit = "W"
      type = "flux"
      boundary = "xmin"
      tolerance = 1e-6
      [[goal]]
      name = "along"
      type = "point"
      from = [0]
      to = [1]
      steps = 11
      tolerance = 1e-4
      """;

  @TempDir Path folder;

  private Path run(String name, String... assignments) throws IOException {
    Outcome.solved(folder.resolve(name), FIN, assignments);
    return folder.resolve(name).resolve("out");
  }

  @Test
  void tellsAChangedModelFromAnotherDiscretization() throws IOException {
    Path first = run("a");
    Outcome same = Outcome.of("compare", first, run("b", "domain.x=[0, 0.3, 1]"));
    assertThat(same.status()).isZero();
    assertThat(same.out())
        .containsSubsequence("heat", " W", "within the bars", "along", "at all 11 common entries")
        .doesNotContain("exceeds");
    // 3 coth(3) - 2 coth(2) = 0.94028.
    assertThat(Outcome.of("compare", first, run("c", "equation.reaction=9")).out())
        .containsSubsequence("+0.94028", "exceeds the bars (+45%)", "exceeds the bars at 9 of 11");
  }

  @Test
  void refusesWhatIsNoResult() throws IOException {
    Path first = run("a");
    Outcome.of("compare", first, folder).isRefusal("result.json", "no such file");
    Files.writeString(folder.resolve("result.json"), "{\n\"format\": 1,,");
    Outcome.of("compare", first, folder).isRefusal("result.json:2", "solve the case again");
  }
}
