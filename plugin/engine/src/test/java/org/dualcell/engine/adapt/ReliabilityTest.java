package org.dualcell.engine.adapt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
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
import org.dualcell.engine.estimate.LocalisedError;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ReliabilityTest {
  private static final Study STUDY =
      Study.of(Boxes.regular(2, 2), Problem.of(Equation.create()))
          .goal("j", Goal.max(), Tolerance.absolute(1e-3));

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
        1);
  }

  private static Reliability of(TargetValue target) {
    return new Reliability(STUDY.targets().get(0), target);
  }

  @Test
  void aCorrectedValueThatKeepsMovingIsNotBelieved() {
    Reliability goal = of(TargetValue.CORRECTED);
    goal.judge(0, error(0.10, 1, UncertaintyPart.RESIDUAL, 8e-4), true, false, List.of());
    Estimate next =
        goal.judge(1, error(0.11, 1, UncertaintyPart.RESIDUAL, 4e-4), true, false, List.of());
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
      levels.add(goal.judge(levels.size(), exact, true, false, List.of()));
    }
    assertThat(levels.get(1).uncertaintyParts()).doesNotContainKey("drift");
  }

  @Test
  void anEstimateThatIsSmallByCancellationMustBeSharpWhileLevelsAreCheap() {
    LocalisedError cancelled = error(2e-4, 0.1, UncertaintyPart.RESIDUAL, 2e-4);
    assertThat(of(TargetValue.VALUE).judge(0, cancelled, true, true, List.of()).reliable())
        .isFalse();
    assertThat(of(TargetValue.VALUE).judge(0, cancelled, true, false, List.of()).converged())
        .isTrue();
  }

  @ParameterizedTest
  @EnumSource(names = {"JUMPS", "QUADRATURE", "ROUNDING"})
  void aLimitNamesThePartThatStoppedTheRun(UncertaintyPart part) {
    Estimate estimate =
        of(TargetValue.CORRECTED).judge(0, error(0, 0, part, 0.5), true, false, List.of());
    Level level = new Level(0, 9, 8, Volumes.DONALD, 0, 1, 8, List.of(estimate), Map.of(), 2);
    assertThat(
            new StoppingCriteria(STUDY.with(Setting.MAX_LEVELS, 1), List.of(level))
                .judge(level)
                .orElseThrow()
                .message())
        .contains("'" + part.key() + "'", "5.0e-01");
  }
}
