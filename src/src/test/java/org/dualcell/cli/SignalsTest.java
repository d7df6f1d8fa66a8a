package org.dualcell.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Commands in processes of their own, which are stopped from outside. */
@Timeout(180)
class SignalsTest {
  @TempDir Path folder;
  private Process process;

  @AfterEach
  void stop() {
    process.destroyForcibly();
  }

  private void start(Callable<Boolean> busy, String command, String... more) throws Exception {
    List<String> words =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                command,
                Outcome.LSHAPE.toString(),
                "--out",
                folder.resolve("out").toString()));
    words.addAll(List.of(more));
    process =
        new ProcessBuilder(words)
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("log").toFile())
            .start();
    while (!busy.call()) {
      assertThat(process.isAlive()).as(log()).isTrue();
      Thread.sleep(50);
    }
  }

  private String log() throws IOException {
    return Files.readString(folder.resolve("log"));
  }

  @Test
  void aKilledRunGoesOnAndHeldItsFolderTillThen() throws Exception {
    Path out = folder.resolve("out");
    start(() -> Files.exists(out.resolve("result.json")), "solve", "--set", "adapt.tolerance=1e-9");
    Outcome.of("solve", Outcome.LSHAPE, "--out", out).isRefusal("another run");
    process.destroyForcibly().waitFor();
    assertThat(out.resolve("result.json")).content().contains("--resume");
    Outcome.of(
        "solve",
        Outcome.LSHAPE,
        "--out",
        out,
        "--resume",
        "--set",
        "adapt.max-levels=1",
        "--set",
        "output.report=false");
    assertThat(Figures.in(out).all("vertices")).hasSize(1);
    assertThat(Figures.in(out).last("vertices")).isGreaterThan(200);
  }

  @Test
  void aSweepThatIsToldToEndSaysHowToGoOn() throws Exception {
    Path table = folder.resolve("out/sweep.csv");
    start(
        () -> Files.exists(table) && Files.readAllLines(table).size() > 1,
        "sweep",
        "--set",
        "parameters.k=1",
        "--set",
        "vary.k={from=1, to=2, steps=100000}",
        "--set",
        "adapt.tolerance=0.1");
    process.destroy();
    assertThat(process.waitFor()).isEqualTo(3);
    assertThat(log()).contains(" of 100000 runs are in ", "run the same command again");
    assertThat(table).content().doesNotContain("failed");
  }
}
