package org.dualcell.engine.quadrature;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.dualcell.Condition;
import org.dualcell.Equation;
import org.dualcell.Estimate;
import org.dualcell.Field;
import org.dualcell.Goal;
import org.dualcell.Integrand;
import org.dualcell.Problem;
import org.dualcell.Setting;
import org.dualcell.Study;
import org.dualcell.TargetValue;
import org.dualcell.Tolerance;
import org.dualcell.engine.Boxes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Plain lambdas with layers that are far thinner than the cells, against closed forms. */
class SideLayersTest {
  private static double skin(double distance, double depth) {
    return Math.exp(-distance / depth) / depth;
  }

  private static Problem heldOnTheRight(Equation equation) {
    return Problem.of(equation)
        .boundary("right", Condition.value(0))
        .boundary(Problem.DEFAULT, Condition.flux(0));
  }

  private static Estimate firstLevel(int dimension, Problem problem, Goal goal) {
    return Study.of(Boxes.shaken(dimension, dimension == 2 ? 8 : 3, 0.1, 5), problem)
        .with(Setting.TARGET, TargetValue.CORRECTED)
        .goal("j", goal, Tolerance.NONE)
        .solve()
        .goal("j");
  }

  /** Where two layers cross, slabs follow one, which leaves a doubt of the order of their depth. */
  private static void assertSharp(Estimate estimate, double exact, double depth) {
    assertThat(estimate.corrected()).isCloseTo(exact, within(estimate.uncertainty()));
    assertThat(estimate.uncertainty()).isLessThan(1e-4 + 10 * depth);
  }

  /** The dual is (1 - x^2) / 2, whose products with the sources have these integrals. */
  @ParameterizedTest
  @CsvSource({"2,1e-3", "2,1e-7", "3,1e-5"})
  void sourcesUnderTwoWallsThatMeetAreIntegrated(int dimension, double depth) {
    Field source = (x, y, z) -> skin(x, depth) + skin(y, depth);
    assertSharp(
        firstLevel(
            dimension,
            heldOnTheRight(Equation.create().source(source)),
            Goal.integral(Integrand.solution())),
        0.5 - depth * depth + 1.0 / 3,
        depth);
  }

  @Test
  void aGoalsWeightMayHaveALayer() {
    assertSharp(
        firstLevel(
            2,
            heldOnTheRight(Equation.create().source(1)),
            Goal.integral(Integrand.weighted((x, y, z) -> 1 + skin(x, 1e-6)))),
        1.0 / 3 + 0.5,
        1e-6);
  }

  /** The coating doubles the resistance, and takes next to nothing from the mean conductivity. */
  @Test
  void theResistanceOfACoatingIsInTheUncertainty() {
    Problem coated =
        heldOnTheRight(Equation.create().diffusion((Field) (x, y, z) -> 1 / (1 + skin(x, 1e-6))))
            .boundary("left", Condition.value(1));
    Estimate estimate = firstLevel(2, coated, Goal.flux("left"));
    assertThat(estimate.corrected()).isCloseTo(0.5, within(estimate.uncertainty()));
  }
}
