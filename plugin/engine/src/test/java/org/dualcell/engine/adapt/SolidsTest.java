package org.dualcell.engine.adapt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.dualcell.Condition;
import org.dualcell.Equation;
import org.dualcell.Estimate;
import org.dualcell.Field;
import org.dualcell.Goal;
import org.dualcell.Marks;
import org.dualcell.Mesh;
import org.dualcell.Problem;
import org.dualcell.Result;
import org.dualcell.Run;
import org.dualcell.Setting;
import org.dualcell.Study;
import org.dualcell.TargetValue;
import org.dualcell.Tolerance;
import org.dualcell.engine.Boxes;
import org.junit.jupiter.api.Test;

/** Point goals in 3D where materials meet, whose bars rest on equilibrated point masses. */
class SolidsTest {
  /** No flux crosses x = 1/2, so it solves the equation for any contrast there. */
  private static final Field U = (x, y, z) -> Math.cos(2 * Math.PI * x) * Math.exp(y);

  private static Study contrast(Mesh mesh) {
    double factor = 4 * Math.PI * Math.PI - 1;
    return Study.of(
            mesh,
            Problem.of(Equation.create().source((x, y, z) -> factor * U.at(x, y, z)))
                .region(
                    "east",
                    Equation.create()
                        .diffusion(60)
                        .source((x, y, z) -> 60 * factor * U.at(x, y, z)))
                .boundary(Problem.DEFAULT, Condition.value(U)))
        .with(Setting.TARGET, TargetValue.CORRECTED);
  }

  private static Estimate afterRings(int rings) {
    Mesh mesh = Boxes.shaken(3, 4, 0.3, 5);
    int centre = 62;
    double[] at = IntStream.range(0, 3).mapToDouble(k -> mesh.coordinate(centre, k)).toArray();
    Run run =
        contrast(mesh).with(Setting.DEGREE, 3).goal("j", Goal.point(at), Tolerance.NONE).start();
    run.refine(Marks.of().withGrading(Map.of(centre, rings)));
    Estimate goal = run.estimate(run.solve()).level().goals().get(0);
    assertThat(goal.corrected()).isCloseTo(U.at(at[0], at[1], at[2]), within(goal.uncertainty()));
    return goal;
  }

  /** Its dual's energy doubles with each, and must not spill into the other cells. */
  @Test
  void moreRingsAtAPointDoNotWidenItsBar() {
    assertThat(afterRings(20).uncertainty()).isLessThan(1.1 * afterRings(5).uncertainty());
  }

  @Test
  void twoPointsSideBySideAreBothReachedInFewLevels() {
    Result result =
        contrast(Boxes.regular(3, 4))
            .goal("near", Goal.point(0.5, 0.5, 0.5), Tolerance.absolute(1e-3))
            .goal("far", Goal.point(0.5, 0.75, 0.5), Tolerance.absolute(1e-3))
            .with(Setting.MAX_LEVELS, 4)
            .solve();
    assertThat(result.status()).as(result.message()).isEqualTo(Result.Status.CONVERGED);
    assertThat(List.of(result.goal("near"), result.goal("far")))
        .zipSatisfy(
            List.of(0.5, 0.75),
            (goal, y) ->
                assertThat(goal.corrected()).isCloseTo(-Math.exp(y), within(goal.uncertainty())));
  }
}
