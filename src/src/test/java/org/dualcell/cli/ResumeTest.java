package org.dualcell.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.dualcell.Run;
import org.dualcell.Services;
import org.dualcell.cases.CaseFile;
import org.dualcell.cli.output.Checkpoints;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Going on after a stop. */
class ResumeTest {
  @TempDir Path folder;

  private Outcome solve(Path file, Object... more) {
    return Outcome.of(
        Stream.concat(
                Stream.of(
                    "solve",
                    file,
                    "--set",
                    "output.report=false",
                    "--out",
                    folder.resolve("it's out")),
                Stream.of(more))
            .toArray());
  }

  /** A level on the saved mesh gives what the run would have found there, had it not stopped. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "examples/plume.toml",
        "examples/aquifer.toml",
        "examples/pit.toml",
        "examples/chip.toml",
        "examples/contaminant.toml"
      })
  void partsShapeAndDataStayTheSame(String name) throws IOException {
    Object[] sets = {
      "--set",
      "estimator.degree=2",
      "--set",
      "adapt={target='corrected', tolerance=1e-12, max-levels=2}"
    };
    assertThat(solve(Outcome.ROOT.resolve(name), sets).status()).isEqualTo(3);
    Figures stopped = Figures.in(folder.resolve("it's out"));
    sets[3] = "adapt={target='corrected', tolerance=1e-12, max-levels=1}";
    Outcome outcome =
        solve(
            Outcome.ROOT.resolve(name),
            Stream.concat(Stream.of(sets), Stream.of("--resume")).toArray());
    Figures resumed = Figures.in(folder.resolve("it's out"));
    assertThat(resumed.all("met")).containsExactly("false");
    assertThat(resumed.all("vertices")).as(outcome.err()).hasSize(1);
    for (String key : List.of("vertices", "value", "corrected")) {
      assertThat(resumed.last(key)).as(key).isCloseTo(stopped.last(key), withinPercentage(0.01));
    }
  }

  @Test
  void theHintIsTheCommandItselfAndAnotherMeshIsRefused() {
    Path file = Outcome.ROOT.resolve("examples/lshape.toml");
    solve(file, "--resume").isRefusal("there is no", "checkpoint.vtu");
    assertThat(solve(file, "--set", "adapt.max-levels=1").err())
        .contains(" solve --resume ", "/it'\\''s out' --set adapt.max-levels=1\n");
    solve(file, "--resume", "--set", "mesh=square.msh")
        .isRefusal("checkpoint.vtu", "not of this study");
  }

  @Test
  void savingTakesItsShareOfTheTimeAndNoMore() {
    double[] now = {0};
    List<Double> saved = new ArrayList<>();
    Checkpoints checkpoints = new Checkpoints(folder, Services.load(), () -> now[0]);
    Run run =
        CaseFile.read(Outcome.ROOT.resolve("examples/lshape.toml"), List.of(), Services.load())
            .study()
            .start();
    for (int level = 0; level < 100; level++) {
      now[0] += 1;
      checkpoints.offer(run, () -> saved.add(now[0] += 0.1));
    }
    assertThat(0.1 * saved.size() / now[0]).isBetween(0.03, 0.05);
    assertThat(folder.resolve("checkpoint.vtu")).exists();
  }
}
