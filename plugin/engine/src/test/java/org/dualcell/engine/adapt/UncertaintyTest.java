package org.dualcell.engine.adapt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.dualcell.Condition;
import org.dualcell.Equation;
import org.dualcell.Estimate;
import org.dualcell.Field;
import org.dualcell.Goal;
import org.dualcell.Integrand;
import org.dualcell.Mesh;
import org.dualcell.Problem;
import org.dualcell.Result;
import org.dualcell.Setting;
import org.dualcell.Study;
import org.dualcell.Tolerance;
import org.dualcell.Volumes;
import org.dualcell.engine.Boxes;
import org.dualcell.engine.Exact;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Problems that would fool a rule which stops at the first small estimate. */
class UncertaintyTest {
  private static final Goal TOTAL = Goal.integral(Integrand.solution());

  private static Result check(
      Mesh mesh, Problem problem, Goal goal, double exact, double tolerance) {
    Result result = Study.of(mesh, problem).goal("j", goal, Tolerance.absolute(tolerance)).solve();
    assertThat(result.status()).as(result.message()).isEqualTo(Result.Status.CONVERGED);
    assertThat(result.goal("j").value()).isCloseTo(exact, within(tolerance));
    return result;
  }

  /** For u = g(x) g(y) with layers at the outflow, the errors cancel on some coarse levels. */
  @ParameterizedTest
  @ValueSource(doubles = {1e-2, 1e-4})
  void aLuckyCoarseLevelIsNotTheLast(double diffusion) {
    DoubleUnaryOperator g = t -> t - Math.exp((t - 1) / diffusion);
    DoubleUnaryOperator bell = t -> Math.exp(-100 * (t - 0.6) * (t - 0.6));
    double factor =
        IntStream.range(0, 100_000)
            .mapToDouble(k -> (k + 0.5) / 100_000)
            .map(t -> g.applyAsDouble(t) * bell.applyAsDouble(t))
            .average()
            .orElseThrow();
    Problem problem =
        Problem.of(
            Equation.create()
                .diffusion(diffusion)
                .velocity(1, 1)
                .source((x, y, z) -> g.applyAsDouble(x) + g.applyAsDouble(y)));
    Goal goal =
        Goal.integral(
            Integrand.weighted((x, y, z) -> bell.applyAsDouble(x) * bell.applyAsDouble(y)));
    for (int steps = 9; steps < 13; steps++) {
      Result result = check(Boxes.regular(2, steps), problem, goal, factor * factor, 2e-5);
      Estimate estimate = result.goal("j");
      assertThat(estimate.corrected()).isCloseTo(factor * factor, within(estimate.uncertainty()));
      assertThat(estimate.error() / (factor * factor - estimate.value())).isCloseTo(1, within(0.1));
    }
  }

  /** Kellogg's solution r^0.1 mu(angle) for a chequerboard of materials about (1/2, 1/2). */
  private static double kellogg(double x, double y) {
    double sigma = -14.92256510455152;
    double quarter = Math.PI / 2;
    double angle = Math.atan2(y - 0.5, x - 0.5) + (y < 0.5 ? 2 * Math.PI : 0);
    double[] amplitudes = {quarter - sigma, quarter / 2, sigma, quarter / 2};
    double[] phases = {quarter / 2, 2 * quarter - sigma, 2.5 * quarter, 3 * quarter + sigma};
    int quadrant = Math.min(3, (int) (angle / quarter));
    return Math.pow(Math.hypot(x - 0.5, y - 0.5), 0.1)
        * Math.cos(0.1 * amplitudes[quadrant])
        * Math.cos(0.1 * (angle - phases[quadrant]));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-2, 3e-3, 1e-3, 4e-4})
  void aSingularityOfWhichTheEstimateSeesAThird(double tolerance) {
    Problem problem =
        Problem.of(
                Equation.create()
                    .diffusion((x, y, z) -> (x - 0.5) * (y - 0.5) > 0 ? 161.4476387975881 : 1))
            .boundary(Problem.DEFAULT, Condition.value((x, y, z) -> kellogg(x, y)));
    Study study =
        Study.of(Boxes.regular(2, 8), problem)
            .with(Setting.VOLUMES, Volumes.DONALD)
            .goal("j", Goal.point(0.65, 0.7), Tolerance.absolute(tolerance));
    Result result = study.solve();
    assertThat(result.status()).isEqualTo(Result.Status.CONVERGED);
    assertThat(Math.abs(result.goal("j").value() - kellogg(0.65, 0.7)))
        .isBetween(tolerance / 10, tolerance);
    // Rings reach the cross point in few levels, and spare the cells around it.
    assertThat(result.levels()).hasSizeLessThan(10).allMatch(level -> level.vertices() < 2500);
    assertThat(result.levels().get(0).goals().get(0).reliable()).isFalse();
  }

  /** With u = 0 on the left and no other flux, a unit source at x adds x - x^2 / 2 to the total. */
  @ParameterizedTest
  @CsvSource({"2,1e-3", "3,1e-2"})
  void aSourceFarNarrowerThanTheCells(int dimension, double width) {
    Field spike =
        (x, y, z) ->
            1
                + Math.exp(
                        -(Math.pow(x - 0.313, 2)
                                + Math.pow(y - 0.471, 2)
                                + (dimension - 2) * Math.pow(z - 0.59, 2))
                            / (width * width))
                    / Math.pow(Math.sqrt(Math.PI) * width, dimension);
    Problem problem =
        Problem.of(Equation.create().source(spike))
            .boundary("left", Condition.value(0))
            .boundary(Problem.DEFAULT, Condition.flux(0));
    double exact = 1.0 / 3 + 0.313 - 0.313 * 0.313 / 2 - width * width / 4;
    Result result = check(Boxes.regular(dimension, 4), problem, TOTAL, exact, 0.02);
    assertThat(result.levels().get(0).goals().get(0).corrected()).isCloseTo(exact, within(2e-3));
  }

  @Test
  void aGoalFarNarrowerThanTheCells() {
    Problem problem = Problem.of(Exact.solvedBy(Equation.create().diffusion(1), Exact.bump(2), 2));
    Goal probe =
        Goal.integral(
            Integrand.weighted(
                (x, y, z) ->
                    Math.exp(-1e6 * (Math.pow(x - 0.313, 2) + Math.pow(y - 0.471, 2)))
                        * 1e6
                        / Math.PI));
    check(
        Boxes.regular(2, 6),
        problem,
        probe,
        Exact.bump(2).at(0.313, 0.471, 0) * Math.exp(-Math.PI * Math.PI / 2e6),
        1e-3);
  }

  /** Every vertex of the first mesh lies on a zero of the source, and so u_T = 0 there. */
  @Test
  void aSolutionThatTheFirstMeshCannotSee() {
    Field ripple = (x, y, z) -> Math.sin(8 * Math.PI * x) * Math.sin(8 * Math.PI * y);
    Problem problem =
        Problem.of(
            Equation.create().source((x, y, z) -> 128 * Math.PI * Math.PI * ripple.at(x, y, z)));
    check(
        Boxes.regular(2, 8), problem, Goal.integral((x, y, z, u, ux, uy, uz) -> u * u), 0.25, 0.02);
  }

  /** u = x^1.5 has the source -0.75 / sqrt(x), which is infinite at the vertices on the left. */
  @Test
  void aSourceThatIsInfiniteOnTheBoundary() {
    Problem problem =
        Problem.of(Equation.create().source((x, y, z) -> -0.75 / Math.sqrt(x)))
            .boundary(Problem.DEFAULT, Condition.value((x, y, z) -> x * Math.sqrt(x)));
    check(Boxes.regular(2, 6), problem, TOTAL, 0.4, 2e-4);
  }

  @Test
  void aMeshWithoutAFreeVertex() {
    check(Boxes.regular(2, 1), Problem.of(Equation.create().source(1)), TOTAL, 0.0351442537, 1e-3);
  }

  /** The area where the bump exceeds 1/2: the goal's derivative is 0 almost everywhere. */
  @Test
  void aGoalThatIsAStepFunctionOfTheSolution() {
    int steps = 200_000;
    double area =
        IntStream.range(0, steps)
                .mapToDouble(
                    k ->
                        1
                            - 2
                                * Math.asin(
                                    Math.min(1, 0.5 / Math.sin(Math.PI * (k + 0.5) / steps)))
                                / Math.PI)
                .sum()
            / steps;
    Problem problem = Problem.of(Exact.solvedBy(Equation.create().diffusion(1), Exact.bump(2), 2));
    check(
        Boxes.regular(2, 8),
        problem,
        Goal.integral((x, y, z, u, ux, uy, uz) -> u > 0.5 ? 1 : 0),
        area,
        1e-3);
  }

  @Test
  void aLinearSolutionNeedsOnlyTheLevelThatConfirmsIt() {
    Problem problem =
        Problem.of(Equation.create())
            .boundary(Problem.DEFAULT, Condition.value((x, y, z) -> x + 2 * y));
    assertThat(check(Boxes.shaken(2, 8, 0.1, 1), problem, TOTAL, 1.5, 1e-8).levels()).hasSize(2);
  }

  @Test
  void theSolutionAtAWellNeverConverges() {
    Result result =
        Study.of(Boxes.regular(2, 8), Problem.of(Equation.create()).well(1, 0.5, 0.5))
            .goal("j", Goal.point(0.5, 0.5), Tolerance.absolute(0.1))
            .with(Setting.MAX_VERTICES, 30_000)
            .solve();
    assertThat(result.status()).isEqualTo(Result.Status.LIMIT);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 1e-2, 1e-4, 1e-8})
  void circlingFlowAtAnyDiffusion(double diffusion) {
    Equation equation =
        Equation.create()
            .diffusion(diffusion)
            .velocity(
                (x, y, z) -> Math.sin(Math.PI * x) * Math.cos(Math.PI * y),
                (x, y, z) -> -Math.cos(Math.PI * x) * Math.sin(Math.PI * y))
            .source((x, y, z) -> 2 * Math.PI * Math.PI * diffusion * Exact.bump(2).at(x, y, z));
    Estimate estimate =
        Exact.estimate(Exact.study(Boxes.shaken(2, 72, 0.1, 4), Problem.of(equation)));
    assertThat(estimate.error() / (4 / Math.PI / Math.PI - estimate.value()))
        .isCloseTo(1, within(0.05));
  }

  @Tag("long")
  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void anisotropyOfTenThousandAcrossTheMesh(int dimension) {
    double[] along = dimension == 2 ? new double[] {0.8, 0.6} : new double[] {0.8, 0.48, -0.36};
    double[] matrix =
        IntStream.range(0, dimension * dimension)
            .mapToDouble(
                k ->
                    along[k / dimension] * along[k % dimension]
                        + (k % (dimension + 1) == 0 ? 1e-4 : 0))
            .toArray();
    Problem problem =
        Problem.of(
            Exact.solvedBy(Equation.create().diffusion(matrix), Exact.bump(dimension), dimension));
    check(
        Boxes.shaken(dimension, 6, 0.1, 4),
        problem,
        TOTAL,
        Math.pow(2 / Math.PI, dimension),
        dimension == 2 ? 1e-4 : 5e-3);
  }
}
