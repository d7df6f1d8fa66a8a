package org.dualcell.engine.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.dualcell.Equation;
import org.dualcell.Estimate;
import org.dualcell.Estimator;
import org.dualcell.Field;
import org.dualcell.Goal;
import org.dualcell.Integrand;
import org.dualcell.Mesh;
import org.dualcell.Problem;
import org.dualcell.Result;
import org.dualcell.Setting;
import org.dualcell.Snapshot;
import org.dualcell.Study;
import org.dualcell.Tolerance;
import org.dualcell.engine.Boxes;
import org.dualcell.engine.Exact;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class ModelErrorTest {
  private static Problem problem(double gap) {
    return Problem.of(Equation.create().diffusion((x, y, z, u) -> 1 + gap * u * u).source(10));
  }

  private static double deviation(int dimension, Estimator method, double gap) {
    Mesh mesh = Boxes.regular(dimension, dimension == 2 ? 32 : 8);
    double truth =
        Exact.estimate(Exact.study(mesh, problem(gap))).corrected()
            - Exact.estimate(Exact.study(mesh, problem(0))).corrected();
    return Math.abs(
        Exact.estimate(
                        Exact.study(mesh, problem(gap).simplified(Equation.create().diffusion(1)))
                            .with(Setting.ESTIMATOR, method))
                    .model()
                / truth
            - 1);
  }

  @ParameterizedTest
  @EnumSource(names = {"RECOVERY", "RECOVERY_FV"})
  void thePapersEtaMTendsToTheModelErrorAsTheModelsApproach(Estimator method) {
    double far = deviation(2, method, 1);
    assertThat(far).isGreaterThan(0.1);
    assertThat(deviation(2, method, 0.1)).isLessThan(far / 5);
    assertThat(deviation(2, method, 0.01)).isLessThan(0.015);
  }

  /** A = 1 against A = 3 divides the solution by 3, so the model error is known. */
  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void theDefaultMethodIsRightEvenForDistantModels(int dimension) {
    Equation equation =
        Exact.solvedBy(Equation.create().diffusion(3), Exact.bump(dimension), dimension);
    Estimate estimate =
        Exact.estimate(
            Exact.study(
                Boxes.regular(dimension, 8),
                Problem.of(equation).simplified(Equation.create().diffusion(1))));
    assertThat(estimate.model())
        .isCloseTo(-2 * Math.pow(2 / Math.PI, dimension), withinPercentage(0.2));
    assertThat(deviation(dimension, Estimator.QUADRATIC, 1)).isLessThan(0.005);
  }

  private static Study location() {
    Field peak =
        (x, y, z) ->
            Math.sin(Math.PI * x)
                * Math.sin(Math.PI * y)
                * Math.exp(-40 * ((x - 0.3) * (x - 0.3) + (y - 0.3) * (y - 0.3)));
    Equation equation =
        Exact.solvedBy(Equation.create().diffusion((x, y, z, u) -> 1 + u * u), peak, 2);
    return Study.of(
            Boxes.regular(2, 10), Problem.of(equation).simplified(Equation.create().diffusion(1)))
        .goal("j", Goal.integral(Integrand.solution()), Tolerance.absolute(1e-4));
  }

  @Test
  void switchesOnlyTheCellsWhereTheModelMatters() {
    Snapshot snapshot = Exact.solve(location().with(Setting.SWITCH_MODEL, true));
    assertThat(snapshot.accurate().test(snapshot.mesh().locate(0.35, 0.35))).isTrue();
    assertThat(snapshot.accurate().test(snapshot.mesh().locate(0.8, 0.8))).isFalse();
    assertThat(Math.abs(snapshot.level().goals().get(0).model())).isLessThan(0.5e-4);
  }

  @Test
  void stopsAndSaysSoWhenSwitchingIsOff() {
    Result result = location().solve();
    assertThat(result.status()).isEqualTo(Result.Status.LIMIT);
    assertThat(result.message()).contains("model error", "adapt.model = true");
    assertThat(result.levels().size()).isLessThan(6);
  }
}
