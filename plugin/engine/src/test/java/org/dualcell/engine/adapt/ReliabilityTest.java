package org.dualcell.engine.adapt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.dualcell.Equation;
import org.dualcell.Estimate;
import org.dualcell.Goal;
import org.dualcell.Level;
import org.dualcell.Problem;
import org.dualcell.Setting;
import org.dualcell.Study;
import org.dualcell.TargetValue;
import org.dualcell.Tolerance;
import org.dualcell.Volumes;
import org.dualcell.engine.Boxes;
import org.dualcell.engine.bound.Contribution;
import org.dualcell.engine.bound.Uncertainty;
import org.dualcell.engine.bound.UncertaintyPart;
import org.dualcell.engine.dwr.ErrorShape;
import org.dualcell.engine.estimate.LocalisedError;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ReliabilityTest {
  private static final Tolerance TOLERANCE = Tolerance.absolute(1e-3);

  private static final Study STUDY =
      Study.of(Boxes.regular(2, 2), Problem.of(Equation.create())).goal("j", Goal.max(), TOLERANCE);

  private static final Reliability.Occasion OWN = new Reliability.Occasion(true, true, false);

  private static LocalisedError error(
      double error, double indicators, UncertaintyPart part, double size) {
    return error(error, indicators, List.of(Contribution.of(part, size)));
  }

  private static LocalisedError error(double error, double indicators, List<Contribution> parts) {
    return new LocalisedError(
        1,
        new double[] {indicators},
        new double[] {error},
        new double[1],
        new double[0],
        new double[1],
        new double[0],
        new double[0],
        Uncertainty.NONE.plus(parts),
        1,
        1,
        Optional.empty(),
        () -> new ErrorShape(2, 0));
  }

  private static Reliability of(TargetValue target) {
    return new Reliability("j", target);
  }

  @Test
  void aCorrectedValueThatKeepsMovingIsNotBelieved() {
    Reliability goal = of(TargetValue.CORRECTED);
    goal.judge(0, error(0.10, 1, UncertaintyPart.RESIDUAL, 8e-4), OWN, List.of(), TOLERANCE);
    Estimate next =
        goal.judge(1, error(0.11, 1, UncertaintyPart.RESIDUAL, 4e-4), OWN, List.of(), TOLERANCE);
    assertThat(next.converged()).isFalse();
    assertThat(next.uncertainty()).isCloseTo(0.02, within(1e-12));
    assertThat(next.uncertaintyParts()).containsOnlyKeys("residual", "drift");
  }

  @Test
  void residualsThatAreRoundingShowNoDrift() {
    Reliability goal = of(TargetValue.CORRECTED);
    List<Estimate> levels = new ArrayList<>();
    for (double noise : new double[] {4e-16, 2e-16}) {
      LocalisedError exact =
          error(
              noise * 1e14,
              0,
              List.of(
                  Contribution.of(UncertaintyPart.ROUNDING, 1e-13),
                  Contribution.of(UncertaintyPart.RESIDUAL, noise)));
      levels.add(goal.judge(levels.size(), exact, OWN, List.of(), TOLERANCE));
    }
    assertThat(levels.get(1).uncertaintyParts()).doesNotContainKey("drift");
  }

  @Test
  void noRunStopsOnOneLevelsWord() {
    Reliability goal = of(TargetValue.CORRECTED);
    assertThat(
            goal.judge(0, error(0.1, 1, UncertaintyPart.RESIDUAL, 1e-5), OWN, List.of(), TOLERANCE)
                .converged())
        .isFalse();
    assertThat(
            goal.judge(1, error(0.1, 1, UncertaintyPart.RESIDUAL, 5e-6), OWN, List.of(), TOLERANCE)
                .converged())
        .isTrue();
  }

  @Test
  void aLevelThatHasHardlyChangedOrThatDisagreesConfirmsNothing() {
    for (double[] next : new double[][] {{0.1, 0.9e-5}, {0.1001, 1e-6}}) {
      Reliability goal = of(TargetValue.CORRECTED);
      goal.judge(0, error(0.1, 1, UncertaintyPart.RESIDUAL, 1e-5), OWN, List.of(), TOLERANCE);
      assertThat(
              goal.judge(
                      1,
                      error(next[0], 1, UncertaintyPart.RESIDUAL, next[1]),
                      OWN,
                      List.of(),
                      TOLERANCE)
                  .converged())
          .isFalse();
    }
  }

  @Test
  void anEstimateThatIsSmallByCancellationMustBeSharpWhileLevelsAreCheap() {
    LocalisedError cancelled = error(2e-4, 0.1, UncertaintyPart.RESIDUAL, 2e-4);
    for (boolean cheap : new boolean[] {true, false}) {
      assertThat(
              of(TargetValue.VALUE)
                  .judge(
                      0,
                      cancelled,
                      new Reliability.Occasion(true, false, cheap),
                      List.of(),
                      TOLERANCE)
                  .reliable())
          .isEqualTo(!cheap);
    }
  }

  @Test
  void aHostsSolutionHasNoOtherLevelToWaitFor() {
    LocalisedError small = error(0.1, 1, UncertaintyPart.RESIDUAL, 1e-5);
    assertThat(
            of(TargetValue.CORRECTED)
                .judge(0, small, new Reliability.Occasion(true, false, false), List.of(), TOLERANCE)
                .converged())
        .isTrue();
  }

  @Test
  void aPartWithoutABoundIsNeverReliable() {
    Reliability goal = of(TargetValue.CORRECTED);
    List<Contribution> open =
        List.of(new Contribution(UncertaintyPart.AMPLIFICATION, new double[0], 1e-9, false));
    for (int level = 0; level < 4; level++) {
      assertThat(goal.judge(level, error(0.1, 1, open), OWN, List.of(), TOLERANCE).reliable())
          .isFalse();
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"TRANSPORT", "QUADRATURE", "ROUNDING"})
  void aLimitNamesThePartThatStoppedTheRun(UncertaintyPart part) {
    Estimate estimate =
        of(TargetValue.CORRECTED).judge(0, error(0, 0, part, 0.5), OWN, List.of(), TOLERANCE);
    Level level = new Level(0, 9, 8, Volumes.DONALD, 0, 1, 8, List.of(estimate), Map.of(), 2);
    assertThat(
            new StoppingCriteria(STUDY.with(Setting.MAX_LEVELS, 1), List.of(level))
                .judge(level)
                .orElseThrow()
                .message())
        .contains("'" + part.key() + "'", part.product ? "1.0e+00" : "5.0e-01");
  }
}
