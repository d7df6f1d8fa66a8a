package org.dualcell.engine.adapt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import org.dualcell.Condition;
import org.dualcell.Equation;
import org.dualcell.Field;
import org.dualcell.Goal;
import org.dualcell.Input;
import org.dualcell.InputException;
import org.dualcell.Marks;
import org.dualcell.Mesh;
import org.dualcell.Problem;
import org.dualcell.Run;
import org.dualcell.Setting;
import org.dualcell.Study;
import org.dualcell.TargetValue;
import org.dualcell.Tolerance;
import org.dualcell.engine.Boxes;
import org.dualcell.engine.Exact;
import org.junit.jupiter.api.Test;

/** What a host may ask of a run, and do to it. */
class VariantsTest {
  private static final Mesh MESH = Boxes.regular(2, 8);

  /** The integral of u is q / (12 k) + g / 2, and the upstream solution is g x. */
  private static Study study() {
    Problem ends =
        Problem.of(Equation.create())
            .boundary("left", Condition.value(0))
            .boundary("right", Condition.value(Field.of(new Input.Parameter("g"))))
            .boundary(Problem.DEFAULT, Condition.flux(0));
    Problem problem =
        Problem.of(
                Equation.create()
                    .diffusion(Field.of(new Input.Parameter("k")))
                    .source(Field.of(new Input.Parameter("q"))))
            .upstream("v", ends)
            .boundary("left", Condition.value(0))
            .boundary("right", Condition.value(Field.of(new Input.Upstream("v", -1))))
            .boundary(Problem.DEFAULT, Condition.flux(0));
    return Exact.study(MESH, problem).parameter("k", 2).parameter("q", 3).parameter("g", 0.5);
  }

  private static Run estimated(Study study) {
    Run run = study.start();
    run.estimate(run.solve());
    return run;
  }

  @Test
  void sensitivitiesAreTheDerivativesByTheParameters() {
    Map<String, Double> rates = estimated(study()).sensitivities().get(0);
    assertThat(rates.keySet()).containsExactly("k", "q", "g");
    assertThat(rates.values().stream().mapToDouble(Double::doubleValue).toArray())
        .containsExactly(new double[] {-3.0 / 48, 1.0 / 24, 0.5}, within(1e-6));
  }

  @Test
  void aVariantOnAnotherMeshOrWithOtherGoalsIsRefused() {
    Problem problem = Problem.of(Equation.create().source(1));
    Run run = estimated(Exact.study(MESH, problem));
    assertThat(run.responses(List.of(Exact.study(Boxes.regular(2, 8), problem))).get(0))
        .containsExactly(0);
    assertThatThrownBy(() -> run.responses(List.of(Exact.study(MESH.scaled(1.001), problem))))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("another mesh");
    assertThatThrownBy(
            () ->
                run.responses(
                    List.of(Study.of(MESH, problem).goal("j", Goal.max(), Tolerance.NONE))))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("other goals");
  }

  @Test
  void theDegreeRisesWithAHostsOwnMarks() {
    Run run =
        estimated(
            Study.of(MESH, Problem.of(Equation.create().source(1)))
                .goal("j", Goal.point(0.5, 0.5), Tolerance.absolute(1e-10))
                .with(Setting.TARGET, TargetValue.CORRECTED));
    run.refine(Marks.of(0, 1));
    assertThat(run.estimate(run.solve()).level().degree()).isEqualTo(4);
  }

  @Test
  void aSecondEntryForOneNameGetsAWarning() {
    Problem problem =
        Problem.of(Equation.create())
            .region("east", Equation.create().source(1))
            .region("east", Equation.create().source(2))
            .boundary("left", Condition.value(0))
            .boundary("left", Condition.value(1))
            .boundary(Problem.DEFAULT, Condition.flux(0));
    assertThat(Exact.study(MESH, problem).solve().warnings())
        .hasSize(2)
        .anyMatch(warning -> warning.contains("'east'"))
        .anyMatch(warning -> warning.contains("'left'"));
  }
}
