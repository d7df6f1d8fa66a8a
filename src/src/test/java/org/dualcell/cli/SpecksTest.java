package org.dualcell.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Sources far smaller than the cells beside them, which may be flat. Every level's bar holds. */
class SpecksTest {
  /** The height of the broad ridge 4 y (1 - y) where the specks lie; its top is a rival. */
  private static final double RIDGE = 4 * 0.11 * 0.89;

  private static final String FLAT = "domain = {x = [0, 1], y = [0, 1], z = [0, 0.5, 0.998, 1]}\n";

  @TempDir Path folder;

  /** Returns the last level's true error. */
  private double solve(String text, int levels, double truth) throws IOException {
    Path file = folder.resolve("case.toml");
    Files.writeString(
        file,
        text + "[adapt]\ntarget = 'corrected'\ntolerance = 0.01\nmax-levels = " + levels + "\n");
    Outcome outcome = Outcome.of("solve", file, "--out", folder, "--set", "output.report=false");
    assertThat(outcome.status()).as(outcome.err()).isIn(0, 3);
    Figures figures = Figures.in(folder);
    for (int back = 0; back < figures.all("corrected").size(); back++) {
      assertThat(figures.fromEnd("corrected", back))
          .isCloseTo(truth, within(figures.fromEnd("uncertainty", back)));
    }
    return Math.abs(figures.last("corrected") - truth);
  }

  /** A ball that adds 1.5 at its centre, where the diffusion along z is a ratio's square. */
  private static String ball(double radius, double ratio, String heights) {
    return """
    parameters = {a = %s, s = %s}
    domain = {x = [0, 1], y = [0, 1], z = %s}
    goal.type = "max"
    equation.diffusion = [[1, 0, 0], [0, 1, 0], [0, 0, "s^2"]]
    equation.source = "8 + if(hypot(x-0.83, y-0.11, (z-0.5)/s) < a, 3/a^2, 0)"
    boundary.default.value = "4*y*(1-y) + a/hypot(x-0.83, y-0.11, (z-0.5)/s)"
    """
        .formatted(radius, ratio, heights);
  }

  @Test
  void aFlatCellDoesNotHideTheHeightOfABall() throws IOException {
    assertThat(solve(ball(1e-4, 1, "[0, 0.499, 0.501, 1]"), 1, RIDGE + 1.5)).isGreaterThan(0.5);
  }

  @ParameterizedTest
  @CsvSource({"1e-3, 1, 4", "1e-4, 20, 5"})
  void theMeshClosesInOnABall(double radius, double ratio, int levels) throws IOException {
    assertThat(solve(ball(radius, ratio, "[0, 1]"), levels, RIDGE + 1.5)).isLessThan(0.5);
  }

  /** A disc with the flux q adds q a at its centre. */
  @Test
  void andOnAHeatedSpotOfAThinLayer() throws IOException {
    String text =
        """
        equation.source = 8
        goal.type = "max"
        boundary.zmax.flux = "if(hypot(x-0.83, y-0.11) < 1e-5, 1.5e5, 0)"
        boundary.default.value = "4*y*(1-y) + 0.75e-5/hypot(x-0.83, y-0.11, z-1)"
        """;
    assertThat(solve(FLAT + text, 4, RIDGE + 1.5)).isLessThan(0.5);
  }

  /** The point sees the disc under a half angle of 45 degrees. Its integral is next to nothing. */
  @Test
  void aSpotInTheBoundaryValuesCountsBesideAPoint() throws IOException {
    String text =
        """
        equation.source = 8
        goal = {type = "point", at = [0.83, 0.11, 0.99999]}
        boundary.zmax.value = "4*y*(1-y) + if(hypot(x-0.83, y-0.11) < 1e-5, 5, 0)"
        boundary.default.value = "4*y*(1-y)"
        """;
    assertThat(solve(FLAT + text, 1, RIDGE + 5 * (1 - Math.sqrt(0.5)))).isGreaterThan(1);
  }

  /**
   * The blocks around it are needles and plates. A cube's mean inverse distance is 1.88231 over its
   * side, and the walls of the unit cube take 0.13906 from the potential at its centre.
   */
  @Test
  void theMeshGrowsRoundAboutASmallBlock() throws IOException {
    String others = String.join(",", Collections.nCopies(13, "'other'"));
    String text =
        """
        domain = {x = %1$s, y = %1$s, z = %1$s, regions = [%2$s, 'heater', %2$s]}
        region.heater.source = 1e7
        boundary.default.value = 0
        goal = {type = "mean", region = "heater"}
        """
            .formatted("[0, 0.4995, 0.5005, 1]", others);
    assertThat(solve(text, 2, 0.01 * (1.88231e3 / 4 / Math.PI - 0.13906))).isLessThan(0.7);
  }
}
