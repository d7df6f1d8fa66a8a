package org.dualcell.cli;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Steady equations on a line whose operators amplify. */
class LinesTest {
  @TempDir Path folder;

  /** The middle of u'' + k u = -1 is (sec(sqrt(k) / 2) - 1) / k. */
  @ParameterizedTest
  @CsvSource({"1, 1e-9", "9.869, 10", "88.8, 0.1", "3600, 1e-4"})
  void aNegativeReactionIsBoundedEvenNearResonance(double k, double tolerance) throws IOException {
    Outcome.solved(
        folder,
        """
        domain.x = [0, 1]
        equation = { source = 1, reaction = %s }
        goal = { type = "point", at = [0.5] }
        adapt = { target = "corrected", tolerance = %s }
        """
            .formatted(-k, tolerance));
    Figures.holds(
        Figures.goals(folder.resolve("out")).get(0), (1 / Math.cos(Math.sqrt(k) / 2) - 1) / k);
  }

  /** Bratu's slab: u = 2 log(cosh(a) / cosh(a (2 x - 1))) for the factor 8 a^2 / cosh(a)^2. */
  @ParameterizedTest
  @CsvSource({"0.5, corrected", "1.1, corrected", "0.5, value"})
  void aSlabThatHeatsItselfHasItsClosedForm(double a, String target) throws IOException {
    Outcome.solved(
        folder,
        """
        domain.x = [0, 1]
        equation.source = "%s * exp(u)"
        goal = { type = "point", at = [0.5] }
        adapt = { target = "%s", tolerance = 1e-5 }
        """
            .formatted(8 * Math.pow(a / Math.cosh(a), 2), target));
    Figures.holds(Figures.goals(folder.resolve("out")).get(0), 2 * Math.log(Math.cosh(a)));
  }
}
