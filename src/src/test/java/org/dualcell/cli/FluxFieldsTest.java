package org.dualcell.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.dualcell.MeshFile;
import org.dualcell.MeshFiles;
import org.dualcell.cli.output.Json;
import org.dualcell.cli.picture.Places;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Fluxes in the files' fields, and in the balance of the improved solution. */
class FluxFieldsTest {

  /** The gradient is (1, 2) on the left, and (0.1, 2) on the right. */
  private static final String WALL =
      """
      [adapt]
      target = "corrected"
      [domain]
      x = [0, 1, 2]
      y = [0, 1]
      %s
      regions = ["wool", "brick"]
      [region.brick]
      diffusion = 10
      [boundary.default]
      value = "min(x, 0.9 + 0.1 * x) + 2 * y"
      [goal]
      tolerance = 1e-6
      """;

  private static final String SQUARE =
      """
      [adapt]
      target = "corrected"
      [domain]
      x = [0, 1]
      y = [0, 1]
      [goal]
      type = "flux"
      boundary = "xmin"
      tolerance = 1e-6
      """;

  @TempDir Path folder;

  private static double[] at(MeshFile file, String field, int cell) {
    double[] values = Objects.requireNonNull(file.cellFields().get(field), field).values();
    int components = values.length / file.mesh().cellCount();
    return Arrays.copyOfRange(values, components * cell, components * (cell + 1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "z = [0, 1]"})
  void eachSideOfAMaterialBoundaryHasItsOwnValue(String third) throws IOException {
    Outcome.solved(folder, WALL.formatted(third));
    for (String name : List.of("solution.vtu", "improved.vtu")) {
      MeshFile file = MeshFiles.read(folder.resolve("out").resolve(name));
      for (int cell = 0; cell < file.mesh().cellCount(); cell++) {
        boolean left = Places.ofCell(file.mesh(), cell)[0] < 1;
        assertThat(at(file, "gradient", cell))
            .containsExactly(new double[] {left ? 1 : 0.1, 2, 0}, within(1e-6));
        assertThat(at(file, "flux", cell))
            .containsExactly(new double[] {-1, left ? -2 : -20, 0}, within(1e-5));
        assertThat(file.mesh().cellTags(cell)).containsExactly(left ? 1 : 2);
      }
    }
  }

  @Test
  void theFluxOfAQuasilinearLawFollowsU() throws IOException {
    // exp(u) = 1 + x + 2 y, so the flux is -(1, 2).
    Outcome.solved(
        folder,
        SQUARE
            + "[equation]\ndiffusion = 'exp(u)'\n[boundary.default]\nvalue = 'log(1 + x + 2*y)'");
    MeshFile file = MeshFiles.read(folder.resolve("out/improved.vtu"));
    for (int cell = 0; cell < file.mesh().cellCount(); cell++) {
      assertThat(at(file, "flux", cell)).containsExactly(new double[] {-1, -2, 0}, within(1e-2));
    }
  }

  private Json balance() throws IOException {
    List<Json> levels = Json.read(folder.resolve("out/result.json")).objects("levels");
    return levels.get(levels.size() - 1).object("balance").orElseThrow();
  }

  private double through(String part) throws IOException {
    return balance().objects("boundaries").stream()
        .filter(own -> own.text("part").orElseThrow().equals(part))
        .findFirst()
        .flatMap(own -> own.number("corrected"))
        .orElseThrow();
  }

  @Test
  void theBalanceHasTheImprovedSolutionsFluxes() throws IOException {
    Outcome.solved(
        folder,
        SQUARE
            + """
            [equation]
            reaction = 100
            [boundary.xmin]
            value = 1
            [boundary.xmax]
            transfer = 10
            ambient = 0
            [boundary.default]
            flux = 0
            """);
    // u = exp(-10 x).
    assertThat(through("xmin")).isCloseTo(10, within(1e-5));
    assertThat(through("xmax")).isCloseTo(-10 * Math.exp(-10), within(1e-5));
    assertThat(balance().object("improved").flatMap(own -> own.number("reaction")).orElseThrow())
        .isCloseTo(10 - 10 * Math.exp(-10), within(1e-5));
  }

  @Test
  void anElectrodeHasItsCurrent() throws IOException {
    Outcome.solved(
        folder,
        SQUARE
            + """
            [equation]
            diffusion = "1 + x * y"
            [boundary.xmax]
            total-flux = 3
            [boundary.xmin]
            value = 0
            [boundary.default]
            flux = 0
            """);
    assertThat(through("xmax")).isCloseTo(3, within(1e-7));
    assertThat(through("xmin")).isCloseTo(-3, within(1e-6));
  }

  @Test
  void inTimeItIsIntegratedOverThePeriod() throws IOException {
    Outcome.solved(
        folder,
        SQUARE
            + """
            [time]
            end = 0.1
            [equation]
            storage = 1
            initial = "sin(pi*x)"
            [boundary.xmin]
            value = 0
            [boundary.xmax]
            value = 0
            [boundary.default]
            flux = 0
            """,
        "goal.tolerance=1e-4");
    double lost = (1 - Math.exp(-0.1 * Math.PI * Math.PI)) / Math.PI;
    assertThat(through("xmax")).isCloseTo(-lost, within(1e-4));
    assertThat(balance().object("improved").flatMap(own -> own.number("stored")).orElseThrow())
        .isCloseTo(-2 * lost, within(1e-4));
  }
}
