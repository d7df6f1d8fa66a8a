package org.dualcell.engine.adapt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.dualcell.Condition;
import org.dualcell.Equation;
import org.dualcell.Estimate;
import org.dualcell.Field;
import org.dualcell.Goal;
import org.dualcell.Integrand;
import org.dualcell.Problem;
import org.dualcell.Result;
import org.dualcell.Study;
import org.dualcell.Tolerance;
import org.dualcell.Volumes;
import org.dualcell.engine.Boxes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Laws that jump, or make layers, where the mesh does not; all have closed-form solutions. */
class RoughLawsTest {
  private static final Goal INFLOW = Goal.flux("left");

  private static Result check(Problem problem, Goal goal, double exact, double share) {
    Result result =
        Study.of(Boxes.regular(2, 8), problem)
            .goal("j", goal, Tolerance.absolute(share * exact))
            .solve();
    assertThat(result.status()).as(result.message()).isEqualTo(Result.Status.CONVERGED);
    Estimate estimate = result.goal("j");
    assertThat(estimate.value()).isCloseTo(exact, within(estimate.bound()));
    return result;
  }

  private static Problem heldOnTheLeft(Equation equation) {
    return Problem.of(equation)
        .boundary("left", Condition.value(1))
        .boundary(Problem.DEFAULT, Condition.flux(0));
  }

  /** A band of another diffusion across the flow of heat, so that resistances add up. */
  private static Result band(double from, double to, double diffusion, double share) {
    Problem problem =
        heldOnTheLeft(Equation.create().diffusion((x, y, z) -> x > from && x < to ? diffusion : 1))
            .boundary("right", Condition.value(0));
    return check(problem, INFLOW, 1 / (1 + (to - from) * (1 / diffusion - 1)), share);
  }

  @ParameterizedTest
  @CsvSource({"0.43, 1, 1e6, 0.01", "0.53, 1, 100, 0.005", "0.4, 0.43, 0.01, 0.1"})
  void aJumpInsideCellsIsBoundedAndNamed(double from, double to, double diffusion, double share) {
    assertThat(band(from, to, diffusion, share).warnings())
        .anyMatch(warning -> warning.contains("jumps inside cells"));
  }

  @Test
  void aJumpAlongEdgesIsKeptByBisection() {
    Result result = band(0.25, 1, 1e3, 1e-6);
    assertThat(result.warnings()).isEmpty();
    assertThat(result.levels()).allMatch(level -> level.volumes() == Volumes.DONALD);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.058, 0.05, 0.03, 0.017})
  void aLayerFarThinnerThanTheCells(double share) {
    check(
        Problem.of(Equation.create().diffusion(1e-8).reaction(1).source(1)),
        Goal.integral(Integrand.solution()),
        1 - 4e-4 + 16e-8 / Math.PI,
        share);
  }

  /** The solution of u'' = 100 sqrt(u) is (1 - x / d)^4 up to d = sqrt(0.12), and 0 beyond. */
  @Test
  void absorptionThatLeavesADeadCore() {
    Equation equation = Equation.create().source((x, y, z, u) -> -100 * Math.sqrt(Math.max(u, 0)));
    Result result =
        Study.of(Boxes.regular(2, 8), heldOnTheLeft(equation))
            .goal("j", INFLOW, Tolerance.absolute(0.02))
            .solve();
    assertThat(result.status()).isEqualTo(Result.Status.CONVERGED);
    assertThat(result.goal("j").corrected()).isCloseTo(4 / Math.sqrt(0.12), within(1e-3));
  }

  @Test
  void aDerivativeOnAnInterfaceGetsAWarning() {
    Study study = Study.of(Boxes.regular(2, 8), heldOnTheLeft(Equation.create().source(1)));
    assertThat(study.goal("j", Goal.derivative(0, 0.5, 0.3), Tolerance.NONE).solve().warnings())
        .singleElement()
        .asString()
        .contains("where regions meet");
    assertThat(study.goal("j", Goal.derivative(0, 0.25, 0.3), Tolerance.NONE).solve().warnings())
        .isEmpty();
  }

  @Test
  void radiationAsTheOnlyLoss() {
    double sigma = 5.67e-8;
    Problem problem =
        Problem.of(Equation.create().source(1000))
            .boundary(
                "right",
                new Condition.Exchange(
                    (x, y, z, u) -> sigma * (Math.pow(300, 4) - Math.pow(u, 4)),
                    Field.constant(0),
                    Field.constant(0)))
            .boundary(Problem.DEFAULT, Condition.flux(0));
    check(
        problem,
        Goal.integral(Integrand.solution()),
        Math.pow(1000 / sigma + Math.pow(300, 4), 0.25) + 1000 / 3.0,
        1e-3);
  }
}
