package org.dualcell.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A hot ball far smaller than its cell, beside a broad ridge that is nearly as high. */
class SpecksTest {
  @TempDir Path folder;

  /**
   * The ball alone would add 1.5 at its centre, and adds its mirror image's share where the
   * material changes at x = 0.2.
   */
  private double solve(double radius, double contrast, String heights, int levels)
      throws IOException {
    double reflected = (1 - contrast) / (1 + contrast);
    Path file = folder.resolve("case.toml");
    Files.writeString(
        file,
        """
        [parameters]
        a = %s
        k = %s
        back = %s
        [domain]
        x = [0, 0.2, 1]
        y = [0, 1]
        z = %s
        regions = ["west", "east", "west", "east", "west", "east"]
        [region]
        west.diffusion = "k"
        west.source = "8*k"
        east.source = "8 + if(hypot(x-0.83, y-0.11, z-0.5) < a, 3/a^2, 0)"
        [boundary.default]
        value = '''4*y*(1-y) + a*if(x < 0.2, (1+back)/hypot(x-0.83, y-0.11, z-0.5),
          1/hypot(x-0.83, y-0.11, z-0.5) + back/hypot(x+0.43, y-0.11, z-0.5))'''
        [goal]
        type = "max"
        [adapt]
        target = "corrected"
        tolerance = 0.3
        max-levels = %d
        """
            .formatted(radius, contrast, reflected, heights, levels));
    Outcome outcome = Outcome.of("solve", file, "--out", folder, "--set", "output.report=false");
    assertThat(outcome.status()).as(outcome.err()).isIn(0, 3);
    return 4 * 0.11 * 0.89 + 1.5 + radius * reflected / 1.26;
  }

  /** A flat cell's thickness does not tell how high the ball's centre is. */
  @ParameterizedTest
  @CsvSource({"1e-4, 1, '[0, 0.499, 0.501, 1]'", "1e-5, 50, '[0, 0.49, 0.51, 1]'"})
  void theFirstBarHoldsItsPeak(double radius, double contrast, String heights) throws IOException {
    double truth = solve(radius, contrast, heights, 1);
    Figures figures = Figures.in(folder);
    assertThat(figures.last("corrected")).isCloseTo(truth, within(figures.last("uncertainty")));
  }

  @Test
  void theMeshClosesInOnItInFewLevels() throws IOException {
    double truth = solve(1e-3, 1, "[0, 0.3, 0.6, 1]", 4);
    assertThat(Figures.in(folder).last("corrected")).isCloseTo(truth, within(0.3));
  }
}
