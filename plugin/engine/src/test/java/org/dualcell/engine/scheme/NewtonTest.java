package org.dualcell.engine.scheme;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import org.dualcell.Coefficient;
import org.dualcell.Condition;
import org.dualcell.Equation;
import org.dualcell.Field;
import org.dualcell.Problem;
import org.dualcell.Result;
import org.dualcell.Setting;
import org.dualcell.Solution;
import org.dualcell.Study;
import org.dualcell.Volumes;
import org.dualcell.engine.Boxes;
import org.dualcell.engine.Exact;
import org.dualcell.engine.Levels;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class NewtonTest {
  private static Solution solve(Problem problem, Volumes volumes) {
    return Exact.study(Boxes.regular(2, 24), problem)
        .with(Setting.VOLUMES, volumes)
        .start()
        .solve();
  }

  @ParameterizedTest
  @CsvSource({"2,VORONOI", "2,DONALD", "3,VORONOI", "3,DONALD"})
  void convergesQuadratically(int dimension, Volumes volumes) {
    Coefficient[] velocity = {(x, y, z, u) -> 3 * u, Field.constant(1), Field.constant(0)};
    Equation equation =
        Equation.create()
            .diffusion((x, y, z, u) -> 1 + 4 * u * u)
            .velocity(Arrays.copyOf(velocity, dimension))
            .reaction((x, y, z, u) -> u * u)
            .source(30);
    SchemeSystem system =
        Levels.system(
            Levels.model(Study.of(Boxes.shaken(dimension, 6, 0.1, 1), Problem.of(equation))),
            volumes);

    List<Double> steps =
        SchemeSolver.solve(system, null).steps().stream().filter(step -> step < 0.1).toList();
    assertThat(steps).hasSizeBetween(2, 4);
    for (int k = 1; k < steps.size(); k++) {
      assertThat(steps.get(k)).isLessThan(3 * steps.get(k - 1) * steps.get(k - 1) + 1e-11);
    }
  }

  /** By Kirchhoff's transform, u^(gamma + 1) / (gamma + 1) solves the linear problem. */
  @ParameterizedTest
  @CsvSource({
    "0.5,VORONOI",
    "1,VORONOI",
    "2,VORONOI",
    "-0.25,VORONOI",
    "-0.5,DONALD",
    "1,DONALD",
    "3,DONALD"
  })
  void solvesAPowerLawThatDegeneratesAtTheBoundary(double gamma, Volumes volumes) {
    Equation equation =
        Equation.create().diffusion((x, y, z, u) -> Math.pow(Math.abs(u), gamma)).source(8);
    Problem problem =
        Problem.of(equation)
            .boundary("left", Condition.value(0))
            .boundary(Problem.DEFAULT, Condition.flux(0));
    assertThat(solve(problem, volumes).valueAt(1, 0.5))
        .isCloseTo(Math.pow(4 * (gamma + 1), 1 / (gamma + 1)), withinPercentage(4));
  }

  @ParameterizedTest
  @EnumSource(names = {"VORONOI", "DONALD"})
  void solvesASteepLawFromTheBoundaryDataAlone(Volumes volumes) {
    Problem problem =
        Problem.of(Equation.create().diffusion((x, y, z, u) -> Math.exp(6 * u)))
            .boundary("left", Condition.value(0))
            .boundary("right", Condition.value(1))
            .boundary(Problem.DEFAULT, Condition.flux(0));
    assertThat(solve(problem, volumes).valueAt(0.5, 0.5))
        .isCloseTo(Math.log((1 + Math.exp(6)) / 2) / 6, withinPercentage(1));
  }

  /** Bratu's problem has two solutions below its critical load of 6.808, and none above. */
  @Test
  void aGuessChoosesTheBranchAndAProblemWithoutASolutionFails() {
    DoubleFunction<Study> bratu =
        load ->
            Exact.study(
                Boxes.regular(2, 16),
                Problem.of(Equation.create().source((x, y, z, u) -> load * Math.exp(u))));
    assertThat(bratu.apply(5).start().solve().valueAt(0.5, 0.5)).isCloseTo(0.557, within(0.01));
    Field high = (x, y, z) -> 3 * Exact.bump(2).at(x, y, z);
    assertThat(
            bratu.apply(5).with(Setting.GUESS, Optional.of(high)).start().solve().valueAt(0.5, 0.5))
        .isCloseTo(2.85, within(0.05));
    Result result = bratu.apply(10).solve();
    assertThat(result.status()).isEqualTo(Result.Status.FAILED);
    assertThat(result.message()).contains("did not converge", "no solution");
  }
}
