package org.dualcell.engine.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import org.dualcell.Coefficient;
import org.dualcell.Condition;
import org.dualcell.Equation;
import org.dualcell.Estimate;
import org.dualcell.Estimator;
import org.dualcell.Field;
import org.dualcell.Goal;
import org.dualcell.Indicators;
import org.dualcell.Integrand;
import org.dualcell.Problem;
import org.dualcell.Quantity;
import org.dualcell.Setting;
import org.dualcell.Snapshot;
import org.dualcell.Study;
import org.dualcell.Tolerance;
import org.dualcell.Volumes;
import org.dualcell.engine.Boxes;
import org.dualcell.engine.Exact;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Each feature against a manufactured solution: the estimate must match the true error. */
@ParameterizedClass
@CsvSource({"2,VORONOI", "2,DONALD", "3,VORONOI", "3,DONALD"})
record FeaturesTest(int dimension, Volumes volumes) {
  /** Separable, so that integrals have closed forms. */
  private static final Field U = (x, y, z) -> Math.exp(x) * (1 + y * y) * (1 + z);

  private static final Equation PLAIN = Equation.create().diffusion(1);
  private static final Goal TOTAL = Goal.integral(Integrand.solution());

  /** The mean of 1 + z. */
  private double depth() {
    return dimension == 3 ? 1.5 : 1;
  }

  private double total() {
    return (Math.E - 1) * 4 / 3 * depth();
  }

  private double[] point(double... at) {
    return Arrays.copyOf(at, dimension);
  }

  private Problem fixed(Equation equation) {
    return Problem.of(Exact.solvedBy(equation, U, dimension))
        .boundary(Problem.DEFAULT, Condition.value(U));
  }

  private Study study(Problem problem, Goal goal) {
    return Study.of(Boxes.shaken(dimension, dimension == 2 ? 20 : 6, 0.1, 11), problem)
        .goal("j", goal, Tolerance.NONE)
        .with(Setting.VOLUMES, volumes);
  }

  /** The corrected value must be much nearer than the cells' errors would allow without it. */
  private static Estimate check(Study study, double exact, double share) {
    Snapshot snapshot = Exact.solve(study);
    Estimate estimate = snapshot.level().goals().get(0);
    assertThat(estimate.value()).isCloseTo(exact, withinPercentage(100 * share + 5));
    assertThat(estimate.corrected())
        .isCloseTo(
            exact,
            within(
                share
                    * Math.max(
                        Math.abs(exact - estimate.value()),
                        snapshot.analyses().get(0).indicators().sum(Indicators.Kind.ABSOLUTE)
                            / 5)));
    return estimate;
  }

  private void check(Problem problem, Goal goal, double exact) {
    check(study(problem, goal), exact, 0.05);
  }

  @Test
  void boundaryValuesThatAreNotLinear() {
    check(fixed(PLAIN), TOTAL, total());
  }

  @Test
  void fluxAndTransferConditions() {
    Problem problem =
        fixed(PLAIN)
            .boundary("right", Condition.flux(U))
            .boundary(
                "top",
                new Condition.Exchange(
                    Field.constant(0), Field.constant(2), (x, y, z) -> 1.5 * U.at(x, y, z)));
    check(problem, TOTAL, total());
    check(problem, Goal.flux("top"), 2 * (Math.E - 1) * depth());
  }

  @Test
  void radiationThatDependsOnTheSolution() {
    Coefficient radiation =
        (x, y, z, u) -> U.at(x, y, z) + 0.01 * (Math.pow(U.at(x, y, z), 4) - Math.pow(u, 4));
    check(
        fixed(PLAIN)
            .boundary(
                "right", new Condition.Exchange(radiation, Field.constant(0), Field.constant(0))),
        TOTAL,
        total());
  }

  @Test
  void aTensor() {
    check(
        fixed(
            Equation.create()
                .diffusion(
                    dimension == 2
                        ? new double[] {2, 1, 1, 1.5}
                        : new double[] {2, 1, 0.3, 1, 1.5, -0.4, 0.3, -0.4, 1})),
        TOTAL,
        total());
  }

  @Test
  void theConservativeForm() {
    check(
        study(
                fixed(PLAIN.velocity(Exact.wind(dimension, 4)))
                    .boundary("right", Condition.flux(U)),
                TOTAL)
            .with(Setting.CONSERVATIVE, true),
        total(),
        0.05);
  }

  @ParameterizedTest
  @EnumSource
  void everyCoefficientAndTheGoalNonlinear(Estimator method) {
    Coefficient[] velocity = {(x, y, z, u) -> u, Field.constant(1), (x, y, z, u) -> -u / 2};
    Equation equation =
        Equation.create()
            .diffusion((x, y, z, u) -> 1 + u * u / 4)
            .velocity(Arrays.copyOf(velocity, dimension))
            .reaction((x, y, z, u) -> u);
    double exact = (Math.E * Math.E - 1) / 2 * 28 / 15 * (dimension == 3 ? 7.0 / 3 : 1);
    check(
        study(fixed(equation), Goal.integral((x, y, z, u, ux, uy, uz) -> u * ux))
            .with(Setting.ESTIMATOR, method),
        exact,
        method == Estimator.QUADRATIC ? 0.05 : 0.5);
  }

  @Test
  void meansOverRegionsAndBoundaries() {
    check(
        fixed(PLAIN),
        Goal.mean(Integrand.solution()).overRegion("west"),
        2 * (Math.sqrt(Math.E) - 1) * 4 / 3 * depth());
    check(
        fixed(PLAIN).boundary("end", (x, y, z) -> x > 0.999, Condition.flux(U)),
        Goal.mean(Integrand.solution()).overBoundary("end"),
        Math.E * 4 / 3 * depth());
  }

  @Test
  void pointValuesAndDerivatives() {
    double exact = U.at(0.37, 0.61, dimension == 3 ? 0.44 : 0);
    check(study(fixed(PLAIN), Goal.point(point(0.37, 0.61, 0.44))), exact, 0.1);
    check(study(fixed(PLAIN), Goal.derivative(0, point(0.37, 0.61, 0.44))), exact, 0.2);
  }

  @Test
  void theFluxThroughOneOfSeveralFixedSides() {
    check(study(fixed(PLAIN), Goal.flux("right")), Math.E * 4 / 3 * depth(), 0.15);
  }

  @Test
  void materialsThatJumpByAMillion() {
    // u = (1 + x^2 - x) in the west; the flux 2x - 1 goes on into the east, where A = 1e-6.
    Problem problem =
        Problem.of(Equation.create().source(-2))
            .region("east", Equation.create().diffusion(1e-6))
            .boundary("left", Condition.value(1))
            .boundary("right", Condition.flux(1))
            .boundary(Problem.DEFAULT, Condition.flux(0));
    check(problem, Goal.mean(Integrand.solution()).overRegion("2"), 0.75 + 1e6 / 12);
  }

  @Test
  void aWell() {
    double[] at = {0.27, 0.31, dimension == 3 ? 0.33 : 0};
    Field green =
        (x, y, z) -> {
          double distance = Math.hypot(Math.hypot(x - at[0], y - at[1]), z - at[2]);
          return dimension == 2
              ? -Math.log(distance) / (2 * Math.PI)
              : 1 / (4 * Math.PI * distance);
        };
    Problem problem =
        Problem.of(PLAIN).well(1, point(at)).boundary(Problem.DEFAULT, Condition.value(green));
    check(
        study(problem, Goal.point(point(0.8, 0.7, 0.7))),
        green.at(0.8, 0.7, dimension == 3 ? 0.7 : 0),
        0.25);
  }

  @Test
  void aHostsOwnGoal() {
    Goal ratio =
        new Goal() {
          @Override
          public List<Quantity> quantities() {
            return List.of(
                Goal.integral(Integrand.solution()).overRegion("east"),
                Goal.integral(Integrand.solution()).overRegion("west"));
          }

          @Override
          public double combine(double[] values) {
            return values[0] / values[1];
          }
        };
    check(fixed(PLAIN), ratio, Math.sqrt(Math.E));
  }
}
