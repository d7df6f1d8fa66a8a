package org.dualcell.engine.adapt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.dualcell.Equation;
import org.dualcell.Goal;
import org.dualcell.Integrand;
import org.dualcell.Problem;
import org.dualcell.Result;
import org.dualcell.Setting;
import org.dualcell.Study;
import org.dualcell.Tolerance;
import org.dualcell.engine.Boxes;
import org.dualcell.engine.Exact;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LoopTest {
  private static final Problem BUMP =
      Problem.of(Exact.solvedBy(Equation.create().diffusion(1), Exact.bump(2), 2));
  private static final double TOTAL = 4 / Math.PI / Math.PI;

  private static Study study(double tolerance) {
    return Study.of(Boxes.shaken(2, 6, 0.1, 2), BUMP)
        .goal("total", Goal.integral(Integrand.solution()), Tolerance.absolute(tolerance));
  }

  @ParameterizedTest
  @ValueSource(strings = {"doerfler", "maximum", "fixed-fraction", "equidistribution", "uniform"})
  void everyStrategyReachesTheTolerance(String marking) {
    Result result = study(1e-3).with(Setting.MARKING, marking).solve();
    assertThat(result.status()).isEqualTo(Result.Status.CONVERGED);
    assertThat(result.goal("total").value()).isCloseTo(TOTAL, within(1e-3));
  }

  @Test
  void eachOfSeveralGoalsReachesItsOwnTolerance() {
    Result result =
        study(1e-3)
            .goal("centre", Goal.point(0.5, 0.5), Tolerance.relative(2e-4))
            .goal("flux", Goal.flux("left"), Tolerance.absolute(1e-3))
            .goal("aside", Goal.point(0.1, 0.2), Tolerance.NONE)
            .solve();
    assertThat(result.status()).isEqualTo(Result.Status.CONVERGED);
    assertThat(result.goal("total").value()).isCloseTo(TOTAL, within(1e-3));
    assertThat(result.goal("centre").value()).isCloseTo(1, within(2e-4));
    assertThat(result.goal("flux").value()).isCloseTo(-2, within(1e-3));
  }

  @Test
  void limitsEndTheRunWithTheirRemedy() {
    assertThat(study(1e-9).with(Setting.MAX_LEVELS, 2).solve())
        .satisfies(
            result -> {
              assertThat(result.status()).isEqualTo(Result.Status.LIMIT);
              assertThat(result.levels()).hasSize(2);
              assertThat(result.message()).contains("max-levels");
            });
    Result result = study(1e-9).with(Setting.MAX_VERTICES, 500).solve();
    assertThat(result.message()).contains("max-vertices");
    assertThat(result.last().orElseThrow().level().vertices()).isBetween(250, 500);
  }
}
