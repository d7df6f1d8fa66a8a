package org.dualcell.engine.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.function.Function;
import org.dualcell.Condition;
import org.dualcell.Equation;
import org.dualcell.Field;
import org.dualcell.Goal;
import org.dualcell.InputException;
import org.dualcell.Mesh;
import org.dualcell.Problem;
import org.dualcell.Setting;
import org.dualcell.Study;
import org.dualcell.Tolerance;
import org.dualcell.engine.Boxes;
import org.dualcell.engine.Exact;
import org.junit.jupiter.api.Test;

class BadProblemTest {
  private static final Problem PLAIN = Problem.of(Equation.create().source(1));

  private static void refused(Study study, String subject, String... words) {
    assertThatThrownBy(study::solve)
        .hasMessageContainingAll(words)
        .isInstanceOfSatisfying(
            InputException.class, fault -> assertThat(fault.subject()).isEqualTo(subject));
  }

  private static void refused(Problem problem, String subject, String... words) {
    refused(Exact.study(Boxes.regular(2, 4), problem), subject, words);
  }

  @Test
  void coefficients() {
    refused(
        Problem.of(Equation.create().source((x, y, z) -> Math.sqrt(x - 0.5))),
        "equation.source",
        "NaN at (0");
    refused(
        PLAIN.region("east", Equation.create().diffusion(-1)),
        "region.east.diffusion",
        "negative (-1) at");
    refused(
        Problem.of(Equation.create().diffusion((x, y, z, u) -> -1 - u * u)),
        "equation.diffusion",
        "negative",
        "for u = 0");
    refused(
        Problem.of(Equation.create().diffusion(1, 2, 2, 1)), "equation.diffusion", "indefinite");
    refused(
        Problem.of(Equation.create().diffusion(1, 5, 0, 1)), "equation.diffusion", "indefinite");
    refused(
        Problem.of(Equation.create().velocity(1, 2, 3)),
        "equation.velocity",
        "3 entries",
        "2 components");
  }

  @Test
  void parts() {
    refused(PLAIN.region("easst", Equation.create()), "region.easst", "did you mean 'east'");
    refused(
        PLAIN.boundary("left", Condition.value(0)).boundary("2", Condition.flux(0)),
        "boundary",
        "covers 'bottom', 'top';");
    refused(
        PLAIN.boundary("lid", (x, y, z) -> y > 1, Condition.value(0)),
        "boundary.lid",
        "holds no facet");
  }

  @Test
  void nothingFixesTheLevel() {
    refused(
        PLAIN.boundary(Problem.DEFAULT, Condition.flux(0)),
        "boundary",
        "nothing fixes the level of u:");
    Mesh apart =
        Mesh.of(2, new double[] {0, 0, 1, 0, 0, 1, 5, 0, 6, 0, 5, 1}, new int[] {0, 1, 2, 3, 4, 5});
    refused(
        Exact.study(
            apart,
            PLAIN
                .boundary("near", (x, y, z) -> x < 2, Condition.value(0))
                .boundary(Problem.DEFAULT, Condition.flux(0))),
        "boundary",
        "disconnected piece of the mesh at (5, 0)");
  }

  @Test
  void points() {
    refused(PLAIN.well(1, 0.5, 1.5), "well", "(0.5, 1.5) lies outside");
    refused(
        Study.of(Boxes.regular(2, 4), PLAIN).goal("p", Goal.point(0.5, 0.5, 0), Tolerance.NONE),
        "goal.p.at",
        "needs 2 coordinates");
  }

  @Test
  void theConservativeFormWarnsOfDivergence() {
    Function<Field, List<String>> warnings =
        second ->
            Exact.study(
                    Boxes.regular(2, 4),
                    Problem.of(Equation.create().velocity((x, y, z) -> x * x, second)))
                .with(Setting.CONSERVATIVE, true)
                .solve()
                .warnings();
    assertThat(warnings.apply((x, y, z) -> -2 * x * y)).isEmpty();
    assertThat(warnings.apply((x, y, z) -> y)).singleElement().asString().contains("div b = 0");
  }
}
