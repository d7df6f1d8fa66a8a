package org.dualcell.engine.adapt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.dualcell.Condition;
import org.dualcell.Equation;
import org.dualcell.Estimate;
import org.dualcell.Estimator;
import org.dualcell.Field;
import org.dualcell.Goal;
import org.dualcell.ImprovedSolution;
import org.dualcell.Indicators;
import org.dualcell.InputException;
import org.dualcell.Integrand;
import org.dualcell.Level;
import org.dualcell.Marks;
import org.dualcell.Mesh;
import org.dualcell.Problem;
import org.dualcell.Result;
import org.dualcell.Run;
import org.dualcell.Setting;
import org.dualcell.Solution;
import org.dualcell.Study;
import org.dualcell.TargetValue;
import org.dualcell.Tolerance;
import org.dualcell.Volumes;
import org.dualcell.engine.Boxes;
import org.dualcell.spi.MarkingStrategy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs whose tolerance is for the corrected value, against closed forms. */
class CorrectedTest {
  private static final Goal MEAN = Goal.integral(Integrand.solution());

  private static Study study(Mesh mesh, Problem problem) {
    return Study.of(mesh, problem).with(Setting.TARGET, TargetValue.CORRECTED);
  }

  private static Problem sines(int dimension) {
    return Problem.of(
        Equation.create()
            .source(
                (x, y, z) ->
                    dimension
                        * Math.PI
                        * Math.PI
                        * Math.sin(Math.PI * x)
                        * Math.sin(Math.PI * y)
                        * (dimension == 2 ? 1 : Math.sin(Math.PI * z))));
  }

  private static void holdsOnEveryLevel(Result result, double truth) {
    assertThat(result.status()).as(result.message()).isEqualTo(Result.Status.CONVERGED);
    for (Level level : result.levels()) {
      Estimate goal = level.goals().get(0);
      assertThat(goal.corrected())
          .as("level " + level.index())
          .isCloseTo(truth, within(goal.uncertainty()));
    }
  }

  /** u = s^p for a linear s, with convection, reaction and all kinds of boundary condition. */
  @ParameterizedTest
  @CsvSource({"2, 3, 1", "2, 6, 1", "2, 8, 1", "2, 5, 1e-3", "3, 3, 1e-2", "3, 4, 1", "3, 5, 1"})
  void aPolynomialOfTheDegreeIsFoundExactly(int dimension, int degree, double diffusion) {
    double[] slope = {0.5, 0.3, dimension == 2 ? 0 : 0.2};
    Field s = (x, y, z) -> 0.1 + slope[0] * x + slope[1] * y + slope[2] * z;
    Field u = (x, y, z) -> Math.pow(s.at(x, y, z), degree);
    Field rise = (x, y, z) -> degree * Math.pow(s.at(x, y, z), degree - 1);
    double squared = slope[0] * slope[0] + slope[1] * slope[1] + slope[2] * slope[2];
    Equation equation =
        Equation.create()
            .diffusion(diffusion)
            .velocity(Arrays.copyOf(new double[] {1, 0, 0}, dimension))
            .reaction(2)
            .source(
                (x, y, z) ->
                    2 * u.at(x, y, z)
                        + rise.at(x, y, z)
                            * (slope[0] - diffusion * squared * (degree - 1) / s.at(x, y, z)));
    Problem problem =
        Problem.of(equation)
            .boundary(
                "right",
                Condition.flux((Field) (x, y, z) -> diffusion * slope[0] * rise.at(x, y, z)))
            .boundary(Problem.DEFAULT, Condition.value(u));
    double[] at = Arrays.copyOf(new double[] {0.37, 0.61, 0.43}, dimension);
    Result result =
        study(Boxes.shaken(dimension, 6 - dimension - 1, 0.2, degree), problem)
            .with(Setting.DEGREE, degree)
            .goal("j", Goal.point(at), Tolerance.NONE)
            .solve();

    double exact = u.at(0.37, 0.61, 0.43);
    assertThat(result.goal("j").corrected()).isCloseTo(exact, within(1e-11));
    assertThat(result.goal("j").uncertainty()).isLessThan(1e-6);
    ImprovedSolution improved = result.last().orElseThrow().improved().orElseThrow();
    assertThat(improved.degree()).isEqualTo(degree);
    assertThat(improved.valueAt(at)).isCloseTo(exact, within(1e-8));
    assertThat(improved.gradientAt(at)[1])
        .isCloseTo(slope[1] * rise.at(0.37, 0.61, 0.43), within(1e-7));
    Solution sampled = improved.sampled(3);
    Mesh coarse = result.last().orElseThrow().mesh();
    assertThat(sampled.mesh().measure()).isCloseTo(1, within(1e-12));
    assertThat(sampled.mesh().boundaryFacetCount())
        .isEqualTo(coarse.boundaryFacetCount() * (dimension == 2 ? 3 : 9));
    assertThat(sampled.values()).containsExactly(Boxes.sample(sampled.mesh(), u), within(1e-8));
  }

  @ParameterizedTest
  @CsvSource({"2, 3", "2, 4", "3, 3"})
  void theErrorFallsLikeTwiceTheDegree(int dimension, int degree) {
    double[] errors = new double[2];
    for (int k = 0; k < 2; k++) {
      Estimate goal =
          study(Boxes.regular(dimension, 3 << k), sines(dimension))
              .with(Setting.DEGREE, degree)
              .goal(
                  "j",
                  Goal.integral(
                      Integrand.weighted(
                          (x, y, z) ->
                              Math.sin(Math.PI * x)
                                  * Math.sin(Math.PI * y)
                                  * (dimension == 2 ? 1 : Math.sin(Math.PI * z)))),
                  Tolerance.NONE)
              .solve()
              .goal("j");
      errors[k] = Math.abs(goal.corrected() - Math.pow(0.5, dimension));
      assertThat(goal.uncertainty() / errors[k]).isBetween(1.0, 60.0);
    }
    assertThat(Math.log(errors[0] / errors[1]) / Math.log(2)).isCloseTo(2 * degree, within(0.5));
  }

  /** Kellogg's checkerboard, with u = r^0.1 m(angle) around the centre. */
  @ParameterizedTest
  @ValueSource(doubles = {1e-2, 1e-6})
  void aCrossPointIsGradedInFewLevels(double tolerance) {
    Mesh box = Boxes.regular(2, 8);
    double[] coordinates = Arrays.stream(box.coordinates()).map(x -> 2 * x - 1).toArray();
    IntPredicate good = cell -> centre(box, cell, 0) * centre(box, cell, 1) > 0;
    Mesh mesh =
        Mesh.builder(2, coordinates, box.cells())
            .region(1, "good", IntStream.range(0, box.cellCount()).filter(good).toArray())
            .build();
    Problem problem =
        Problem.of(Equation.create())
            .region("good", Equation.create().diffusion(161.4476387975881))
            .boundary(Problem.DEFAULT, Condition.value((Field) CorrectedTest::kellogg));

    Result result =
        study(mesh, problem).goal("j", Goal.point(0.3, 0.4), Tolerance.absolute(tolerance)).solve();

    holdsOnEveryLevel(result, kellogg(0.3, 0.4, 0));
    assertThat(result.levels()).hasSizeLessThan(9);
  }

  private static double centre(Mesh mesh, int cell, int axis) {
    return IntStream.range(0, 3)
        .mapToDouble(corner -> mesh.coordinate(mesh.vertex(cell, corner), axis) - 0.5)
        .sum();
  }

  private static double kellogg(double x, double y, double z) {
    double angle = (Math.atan2(y, x) + 2 * Math.PI) % (2 * Math.PI);
    double sigma = -14.92256510455152;
    double quarter = Math.PI / 4;
    double[] factors = {2 * quarter - sigma, quarter, sigma, quarter};
    double[] shifts = {quarter, Math.PI - sigma, 5 * quarter, 6 * quarter + sigma};
    int quadrant = (int) (angle / (2 * quarter));
    return Math.pow(Math.hypot(x, y), 0.1)
        * Math.cos(0.1 * factors[quadrant])
        * Math.cos(0.1 * (angle - shifts[quadrant]));
  }

  @Test
  void theDataOfAFixedPartAreIntegratedToTheTolerance() {
    Problem problem =
        Problem.of(Equation.create())
            .boundary(
                Problem.DEFAULT, Condition.value((Field) (x, y, z) -> Math.tanh(12 * (x - 0.4))));
    double truth = Math.log(Math.cosh(12 * 0.6) / Math.cosh(12 * 0.4)) / 12;
    for (TargetValue target : TargetValue.values()) {
      holdsOnEveryLevel(
          Study.of(Boxes.regular(2, 6), problem)
              .with(Setting.TARGET, target)
              .goal(
                  "j",
                  Goal.integral(Integrand.solution()).overBoundary("top"),
                  Tolerance.absolute(target == TargetValue.VALUE ? 1e-3 : 1e-10))
              .solve(),
          truth);
    }
  }

  @Test
  void aToleranceBelowRoundingGivesTheBestValue() {
    Result result =
        study(Boxes.regular(2, 6), sines(2)).goal("j", MEAN, Tolerance.absolute(1e-20)).solve();

    assertThat(result.status()).isEqualTo(Result.Status.LIMIT);
    assertThat(result.message()).contains("rounding");
    assertThat(result.goal("j").corrected()).isCloseTo(4 / (Math.PI * Math.PI), within(1e-13));
    assertThat(result.levels()).hasSizeLessThan(6);
  }

  @Test
  void aStrategyGetsTheIndicatorsOfTheCorrectedValue() {
    List<Double> sums = new ArrayList<>();
    MarkingStrategy all =
        request -> {
          sums.add(request.indicators().sum(Indicators.Kind.ABSOLUTE));
          return Marks.of(IntStream.range(0, request.mesh().cellCount()).toArray());
        };
    Result result =
        study(Boxes.regular(2, 6), sines(2))
            .using(MarkingStrategy.class, all)
            .goal("j", MEAN, Tolerance.absolute(1e-9))
            .solve();

    holdsOnEveryLevel(result, 4 / (Math.PI * Math.PI));
    assertThat(sums.get(0) / result.levels().get(0).goals().get(0).uncertainty())
        .isBetween(0.4, 1.0);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void gradingHalvesTheCellsAtAVertexAndKeepsTheirShape(int dimension) {
    Mesh mesh = Boxes.shaken(dimension, 4, 0.2, 7);
    Run run =
        study(mesh, sines(dimension))
            .with(Setting.VOLUMES, Volumes.DONALD)
            .goal("j", MEAN, Tolerance.NONE)
            .start();
    int vertex = dimension == 2 ? 12 : 62;

    Mesh graded = run.refine(Marks.of().withGrading(Map.of(vertex, 9))).mesh();

    assertThat(measureAt(graded, vertex))
        .isCloseTo(Math.scalb(measureAt(mesh, vertex), -9 * dimension), withinPercentage(1e-6));
    assertThat(graded.measure()).isCloseTo(1, within(1e-12));
    assertThat(graded.vertexCount() - mesh.vertexCount()).isEqualTo(9 * (dimension == 2 ? 6 : 14));
    assertThatThrownBy(() -> run.refine(Marks.of().withGrading(Map.of(-1, 2))))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("vertex -1");
  }

  private static double measureAt(Mesh mesh, int vertex) {
    return IntStream.range(0, mesh.cellCount())
        .filter(
            cell ->
                IntStream.rangeClosed(0, mesh.dimension())
                    .anyMatch(corner -> mesh.vertex(cell, corner) == vertex))
        .mapToDouble(mesh::measure)
        .sum();
  }

  /**
   * These are too large for complete factors, so patches and twisted incomplete ones solve them.
   */
  @ParameterizedTest
  @ValueSource(doubles = {1, 0.05, 1e-4})
  void iterationsAgreeOnAnyNumberOfThreads(double diffusion) {
    Equation equation =
        Equation.create()
            .diffusion(diffusion)
            .velocity(1, 0.5, 0.2)
            .source((x, y, z) -> Math.exp(x) * (1 - diffusion));
    Study study =
        study(
                Boxes.shaken(3, 9, 0.15, 3),
                Problem.of(equation)
                    .boundary(Problem.DEFAULT, Condition.value((Field) (x, y, z) -> Math.exp(x))))
            .with(Setting.DEGREE, 3)
            .goal("j", MEAN, Tolerance.NONE);

    Estimate one = study.with(Setting.THREADS, 1).solve().goal("j");

    assertThat(one.corrected()).isCloseTo(Math.E - 1, within(one.uncertainty()));
    assertThat(one.uncertainty()).isLessThan(1e-4);
    assertThat(study.with(Setting.THREADS, 2).solve().goal("j")).isEqualTo(one);
  }

  @Test
  void recoveryIsRefusedByName() {
    Study study = study(Boxes.regular(2, 4), sines(2)).goal("j", MEAN, Tolerance.NONE);

    assertThatThrownBy(study.with(Setting.ESTIMATOR, Estimator.RECOVERY)::solve)
        .isInstanceOf(InputException.class)
        .hasMessageContaining("recovery methods do not combine");
    assertThatThrownBy(study.with(Setting.DEGREE, 9)::solve)
        .isInstanceOf(InputException.class)
        .hasMessageContaining("give 2 to 8");
  }

  @Test
  void aBoundaryVertexWithUnequalEdgesIsGraded() {
    Mesh box = Boxes.shaken(3, 3, 0.2, 5);
    double[] coordinates = box.coordinates();
    Arrays.setAll(coordinates, k -> coordinates[k] * (k % 3 == 0 ? 5 : 1));
    Run run =
        study(Mesh.of(3, coordinates, box.cells()), sines(3))
            .goal("j", MEAN, Tolerance.NONE)
            .start();
    Mesh coarse = run.mesh();

    Mesh graded = run.refine(Marks.of().withGrading(Map.of(5, 4))).mesh();

    assertThat(measureAt(graded, 5)).isCloseTo(measureAt(coarse, 5) / 4096, withinPercentage(1e-6));
    assertThat(graded.measure()).isCloseTo(5, within(1e-12));
  }
}
