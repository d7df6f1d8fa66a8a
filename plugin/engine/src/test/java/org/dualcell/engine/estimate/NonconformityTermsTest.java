package org.dualcell.engine.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dualcell.Condition;
import org.dualcell.Equation;
import org.dualcell.Field;
import org.dualcell.Mesh;
import org.dualcell.Nonconformity;
import org.dualcell.Problem;
import org.dualcell.Setting;
import org.dualcell.Snapshot;
import org.dualcell.Study;
import org.dualcell.Volumes;
import org.dualcell.engine.Boxes;
import org.dualcell.engine.Exact;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.spi.Tasks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NonconformityTermsTest {
  private static Snapshot solve(Mesh mesh, Volumes volumes, Problem problem) {
    return Exact.solve(
        Exact.study(mesh, problem).with(Setting.VOLUMES, volumes).with(Setting.DETAILS, true));
  }

  private static Problem problem(int dimension) {
    Field[] velocity = {(x, y, z) -> 2 + x * y, (x, y, z) -> 1 - x, (x, y, z) -> z};
    return Problem.of(
        Equation.create()
            .diffusion((x, y, z) -> 0.5 + x * y)
            .velocity(Arrays.copyOf(velocity, dimension))
            .reaction((x, y, z) -> 1 + x)
            .source((x, y, z) -> Math.exp(x - y)));
  }

  @ParameterizedTest
  @CsvSource({"2,VORONOI", "2,DONALD", "3,VORONOI", "3,DONALD"})
  void theDeltasAddUpToTheNonconformity(int dimension, Volumes volumes) {
    Problem mixed =
        problem(dimension)
            .boundary("right", Condition.transfer(2, 1))
            .boundary(Problem.DEFAULT, Condition.value((x, y, z) -> y * y));
    for (Problem problem : List.of(problem(dimension), mixed)) {
      Snapshot snapshot = solve(Boxes.shaken(dimension, 4, 0.1, 9), volumes, problem);
      Nonconformity terms = snapshot.analyses().get(0).nonconformity().orElseThrow();
      assertThat(IntStream.range(0, 4).mapToDouble(terms::delta).sum())
          .isCloseTo(snapshot.level().goals().get(0).nonconformity(), within(1e-12));
      assertThat(Math.abs(terms.delta(0)) < 1e-14)
          .as("only Donald volumes conform in diffusion")
          .isEqualTo(volumes == Volumes.DONALD);
      assertThat(Vectors.norm(Tasks.SERIAL, terms.perCell(3)))
          .isCloseTo(terms.eta(3), withinPercentage(1e-9));
      assertThat(Vectors.norm(Tasks.SERIAL, terms.perVertex(1)))
          .isCloseTo(terms.eta(1), withinPercentage(1e-9));
    }
  }

  /**
   * On a shaken mesh the velocity is constant: there the paper's gamma_ij is only of first order.
   */
  @ParameterizedTest
  @CsvSource({
    "2,VORONOI,0",
    "2,DONALD,0",
    "2,VORONOI,0.1",
    "2,DONALD,0.1",
    "3,VORONOI,0",
    "3,DONALD,0"
  })
  void theIndicatorsFallAtLeastAsFastAsH(int dimension, Volumes volumes, double shake) {
    int n = dimension == 2 ? 32 : 6;
    Problem problem =
        shake == 0 ? problem(dimension) : Problem.of(problem(dimension).equation().velocity(2, 1));
    Nonconformity coarse =
        solve(Boxes.shaken(dimension, n, shake, 9), volumes, problem)
            .analyses()
            .get(0)
            .nonconformity()
            .orElseThrow();
    Nonconformity fine =
        solve(Boxes.shaken(dimension, 2 * n, shake, 9), volumes, problem)
            .analyses()
            .get(0)
            .nonconformity()
            .orElseThrow();
    for (int term = volumes == Volumes.DONALD ? 1 : 0; term < 4; term++) {
      assertThat(coarse.eta(term) / fine.eta(term))
          .as("eta_" + term)
          .isGreaterThan(dimension == 2 ? 1.9 : 1.65);
    }
  }

  /** With f = 1 and nothing else, eta_1^2 is the sum of h_T^2 |T|, and the others vanish. */
  @Test
  void theIndicatorsHaveThePapersValuesInAClosedForm() {
    Study study =
        Exact.study(Boxes.regular(2, 8), Problem.of(Equation.create().source(1)))
            .with(Setting.DETAILS, true);
    Nonconformity terms = Exact.solve(study).analyses().get(0).nonconformity().orElseThrow();
    assertThat(IntStream.range(0, 4).mapToDouble(terms::eta).toArray())
        .containsExactly(new double[] {0, Math.sqrt(2) / 8, 0, 0}, within(1e-13));
  }
}
