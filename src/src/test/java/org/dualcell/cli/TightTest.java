package org.dualcell.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.dualcell.MeshFile;
import org.dualcell.MeshFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Cases that ask for many digits of the corrected value, and how that target is shown. */
class TightTest {
  private static final Path CASES = Outcome.ROOT.resolve("testdata/cases/tight");

  @TempDir Path folder;

  /** The two that take longest are left to the benchmarks. */
  static Stream<Arguments> cases() throws IOException {
    return ReferenceTest.rows("cases/tight/expected.tsv")
        .filter(row -> !row.get()[0].toString().matches("(cube|water-wall).*"));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void theTruthLiesWithinTheUncertainty(String name, double truth, double knownTo, double tolerance)
      throws IOException {
    Outcome outcome =
        Outcome.of(
            "solve",
            CASES.resolve(name + ".toml"),
            "--out",
            folder,
            "--set",
            "output.report=false");

    assertThat(outcome.status()).as(outcome.err()).isZero();
    Figures figures = Figures.in(folder);
    assertThat(figures.last("uncertainty")).isLessThanOrEqualTo(tolerance);
    assertThat(figures.last("corrected"))
        .isCloseTo(truth, within(figures.last("uncertainty") + knownTo));
    assertThat(figures.last("vertices")).isLessThan(2_000);
  }

  @Test
  void theOutputLeadsWithTheCorrectedValue() throws IOException {
    Outcome outcome =
        Outcome.of("solve", Outcome.ROOT.resolve("examples/lshape.toml"), "--out", folder);

    assertThat(outcome.out()).contains("degree", "goal = 0.214075802", "the finite volume value");
    assertThat(Figures.in(folder).all("target")).containsOnly("corrected");
    assertThat(folder.resolve("report.html"))
        .content()
        .contains("goal = 0.214075802", "This is the improved solution");
    MeshFile coarse = MeshFiles.read(folder.resolve("solution.vtu"));
    MeshFile fine = MeshFiles.read(folder.resolve("improved.vtu"));
    assertThat(coarse.vertexFields()).containsKeys("u", "improved");
    assertThat(fine.mesh().cellCount()).isEqualTo(16 * coarse.mesh().cellCount());
    assertThat(fine.mesh().measure()).isCloseTo(3, within(1e-12));
  }

  @Test
  void aLimitedRunSaysWhenTheCorrectedValueWasGoodEnough() {
    Outcome outcome =
        Outcome.of(
            "solve",
            Outcome.LSHAPE,
            "--out",
            folder,
            "--set",
            "adapt.tolerance=1e-4",
            "--set",
            "adapt.max-vertices=3000");

    assertThat(outcome.status()).isEqualTo(3);
    assertThat(outcome.err())
        .contains("the corrected value met the tolerance on level", "adapt.target");
  }
}
