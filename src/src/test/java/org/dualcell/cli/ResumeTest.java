package org.dualcell.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.dualcell.cli.output.Autosave;
import org.dualcell.cli.output.FolderLock;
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
  void aLevelIsSavedThoughNoOtherEnds() throws Exception {
    CompletableFuture<String> saved = new CompletableFuture<>();
    try (Autosave autosave = new Autosave(0.05, saved::complete)) {
      autosave.offer(() -> saved.complete("saved"));
      assertThat(saved.get(1, TimeUnit.MINUTES)).isEqualTo("saved");
    }
  }

  @Test
  void ofLevelsThatWaitOnlyTheLastIsSaved() {
    List<Integer> saved = new ArrayList<>();
    try (Autosave autosave = new Autosave(1000, warning -> {})) {
      autosave.offer(() -> saved.add(1));
      autosave.offer(() -> saved.add(2));
      autosave.flush();
      autosave.offer(() -> saved.add(3));
    }
    assertThat(saved).containsExactly(2);
  }

  @Test
  void aFolderInUseIsRefusedAndAnUnusedOneIsRemoved() {
    FolderLock lock = new FolderLock(folder.resolve("it's out"));
    try (lock) {
      solve(Outcome.LSHAPE).isRefusal("another run", "--out");
    }
    assertThat(folder).isEmptyDirectory();
  }
}
