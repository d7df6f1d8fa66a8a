package org.dualcell.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Layers that are out of reach of isotropic cells. */
class StretchedCellsTest {
  private static final Path CASES = Outcome.ROOT.resolve("testdata/cases/layers");

  /** These take too long for a test. */
  private static final Set<String> SLOW = Set.of("edge", "disc-electrode", "sheet-fin");

  @TempDir Path folder;

  private Figures solve(String name, String... more) throws IOException {
    Outcome outcome =
        Outcome.of(
            Stream.concat(
                    Stream.of(
                        "solve",
                        CASES.resolve(name + ".toml"),
                        "--out",
                        folder,
                        "--set",
                        "output.report=false"),
                    Stream.of(more))
                .toArray());
    assertThat(outcome.status()).as(outcome.err()).isZero();
    return Figures.in(folder);
  }

  static Stream<Arguments> quick() throws IOException {
    return ReferenceTest.rows("cases/layers/expected.tsv")
        .filter(row -> !SLOW.contains((String) row.get()[0]));
  }

  @ParameterizedTest
  @MethodSource("quick")
  void aLayerIsResolvedByFewCells(String name, double truth, double knownTo, double tolerance)
      throws IOException {
    Figures figures = solve(name, "--set", "adapt.max-vertices=15000");
    assertThat(figures.last("corrected")).isCloseTo(truth, within(tolerance));
    List<String> reliable = figures.all("reliable");
    for (int back = 0; back < reliable.size(); back++) {
      if (reliable.get(reliable.size() - 1 - back).equals("true")) {
        assertThat(figures.fromEnd("corrected", back))
            .isCloseTo(truth, within(figures.fromEnd("uncertainty", back) + knownTo));
      }
    }
  }

  /** Its cells are so flat that the iteration gives way to complete factors. */
  @Test
  void aThinSheetConvergesOnItsOwnCells() throws IOException {
    Figures figures = solve("sheet-fin", "--set", "adapt.tolerance=1e-5");
    assertThat(figures.last("corrected"))
        .isCloseTo(4.47204326892353, within(figures.last("uncertainty")));
  }

  /** The layer's thickness goes as the root of the diffusion, and its uptake with it. */
  @Test
  void aLayerAHundredTimesThinnerNeedsAtMostTwiceTheVertices() throws IOException {
    double thick = solve("reactive-wall").last("vertices");
    Figures thin =
        solve(
            "reactive-wall",
            "--set",
            "equation.diffusion=1e-13",
            "--set",
            "boundary.wall.transfer=3e-7",
            "--set",
            "adapt.tolerance=1e-11");
    assertThat(thin.last("corrected")).isCloseTo(-1.70831960403276e-7, within(1e-11));
    assertThat(thin.last("vertices")).isLessThan(2 * thick);
  }

  @Test
  void theMetricForOutsideRefinersIsThinAcrossTheLayer() throws IOException {
    solve("reactive-wall", "--refiner-files");
    List<double[]> tensors =
        Files.readAllLines(folder.resolve("metric.txt")).stream()
            .skip(1)
            .map(line -> Arrays.stream(line.split(" ")).mapToDouble(Double::parseDouble).toArray())
            .toList();
    assertThat(tensors)
        .hasSize(Files.readAllLines(folder.resolve("size.txt")).size() - 1)
        .allMatch(m -> m[0] > 0 && m[0] * m[2] > m[1] * m[1]);
    assertThat(tensors.stream().filter(m -> m[2] > 1e4 * m[0]).count())
        .isGreaterThan(tensors.size() / 4);
    assertThat(Files.readString(folder.resolve("metric.sol"))).contains("\n1 3\n");
  }
}
