package org.dualcell.engine.adapt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;
import org.dualcell.Coefficient;
import org.dualcell.Condition;
import org.dualcell.Equation;
import org.dualcell.Estimate;
import org.dualcell.Field;
import org.dualcell.Goal;
import org.dualcell.Input;
import org.dualcell.InputException;
import org.dualcell.Integrand;
import org.dualcell.Level;
import org.dualcell.Mesh;
import org.dualcell.Problem;
import org.dualcell.Result;
import org.dualcell.Setting;
import org.dualcell.Study;
import org.dualcell.TargetValue;
import org.dualcell.Tolerance;
import org.dualcell.engine.Boxes;
import org.dualcell.engine.Exact;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Laws and conditions from Java, against closed forms, in both dimensions and for both targets. */
class TermsTest {
  static Stream<Arguments> settings() {
    return Stream.of(2, 3)
        .flatMap(
            dimension ->
                Stream.of(TargetValue.values()).map(target -> Arguments.of(dimension, target)));
  }

  private static Problem closed(Problem problem) {
    return problem.boundary(Problem.DEFAULT, Condition.flux(0));
  }

  private static Problem across(Equation equation) {
    return closed(
        Problem.of(equation)
            .boundary("left", Condition.value(0))
            .boundary("right", Condition.value(1)));
  }

  private static void check(
      Mesh mesh, TargetValue target, Problem problem, Goal goal, double truth) {
    double tolerance =
        Math.abs(truth)
            * (target == TargetValue.VALUE ? 1e-2 : mesh.dimension() == 2 ? 1e-6 : 1e-3);
    Result result =
        Study.of(mesh, problem)
            .goal("j", goal, Tolerance.absolute(tolerance))
            .with(Setting.TARGET, target)
            .solve();
    assertThat(result.status()).as(result.message()).isEqualTo(Result.Status.CONVERGED);
    assertThat(result.goal("j").answer()).isCloseTo(truth, within(tolerance));
    for (Level level : result.levels()) {
      Estimate claim = level.goals().get(0);
      assertThat(claim.uncertaintyParts().values().stream().mapToDouble(Double::doubleValue).sum())
          .isCloseTo(claim.uncertainty(), withinPercentage(1e-10));
      if (claim.reliable()) {
        assertThat(claim.corrected()).isCloseTo(truth, within(claim.uncertainty()));
      }
    }
  }

  private static Mesh box(int dimension) {
    return Boxes.shaken(dimension, dimension == 2 ? 6 : 4, 0.1, 7);
  }

  /** The flux is the source times x, which the law turns into the gradient. */
  private static void checkPowerLaw(Mesh mesh, TargetValue target, double power) {
    Equation equation =
        Equation.create()
            .diffusion(Coefficient.ofSlope(slope -> 8e3 * Math.pow(slope, power - 1)))
            .source(2e5);
    check(
        mesh,
        target,
        closed(Problem.of(equation).boundary("right", Condition.value(0))),
        Goal.integral(Integrand.solution()),
        Math.pow(25, 1 / power) / (2 + 1 / power));
  }

  @ParameterizedTest
  @MethodSource("settings")
  void aLawMayVanishOrBeInfiniteWithTheGradient(int dimension, TargetValue target) {
    checkPowerLaw(box(dimension), target, 0.7);
    checkPowerLaw(box(dimension), target, 2);
  }

  @ParameterizedTest
  @EnumSource
  void aFluidThatIsNearlyAPlugIsNotLeftRelaxed(TargetValue target) {
    checkPowerLaw(box(2), target, 0.15);
  }

  @Test
  void aLawThatIsNotEllipticIsRefusedOnlyWhereItIsNeeded() {
    DoubleFunction<Equation> peaking =
        at ->
            Equation.create()
                .diffusion(Coefficient.ofSlope(slope -> 1 / (1 + slope * slope / at / at)));
    check(box(2), TargetValue.VALUE, across(peaking.apply(2)), Goal.flux("right"), 0.8);
    assertThatThrownBy(Exact.study(box(2), across(peaking.apply(0.5)))::solve)
        .hasMessageContainingAll("not elliptic at (", "for the gradient (")
        .isInstanceOfSatisfying(
            InputException.class,
            fault -> assertThat(fault.subject()).isEqualTo("equation.diffusion"));
  }

  /** With u = x^2 + y^2, the skew part shows only in the flux. */
  @ParameterizedTest
  @MethodSource("settings")
  void aMatrixNeedNotBeSymmetric(int dimension, TargetValue target) {
    Equation hall =
        Equation.create()
            .diffusion(
                dimension == 2
                    ? new double[] {1, 3, -3, 1}
                    : new double[] {1, 3, 0, -3, 1, 0, 0, 0, 1})
            .source(-4);
    Problem problem =
        Problem.of(hall)
            .boundary("right", Condition.flux((x, y, z) -> 2 * x + 6 * y))
            .boundary(Problem.DEFAULT, Condition.value((x, y, z) -> x * x + y * y));
    check(
        box(dimension),
        target,
        problem,
        Goal.mean(Integrand.solution()).overBoundary("right"),
        4.0 / 3);
  }

  /** The flux q = j^2 across the jump j also is 1 - j, so j is the golden section. */
  @ParameterizedTest
  @MethodSource("settings")
  void anInterfaceReadsItsJumpFromItsSide(int dimension, TargetValue target) {
    Coefficient oneWay =
        Field.reading(List.of(new Input.Jump()), (jump, x, y, z, u) -> jump[0] > 0 ? jump[0] : 2);
    Problem problem =
        across(Equation.create())
            .inner("joint", "west", "east", new Condition.Contact(oneWay, Field.constant(0)));
    check(
        box(dimension),
        target,
        problem.side("joint", "east"),
        Goal.flux("right"),
        (3 - Math.sqrt(5)) / 2);
    check(box(dimension), target, problem, Goal.flux("right"), 2.0 / 3);
  }

  @ParameterizedTest
  @MethodSource("settings")
  void anInterfaceReadsItsNormal(int dimension, TargetValue target) {
    Problem problem =
        across(Equation.create())
            .inner("joint", "west", "east", new Condition.Sheet(Field.of(new Input.Normal(0))));
    check(box(dimension), target, problem, Goal.flux("right"), 0.5);
    check(box(dimension), target, problem.side("joint", "east"), Goal.flux("right"), 1.5);
  }

  /** For u = x (1 + y) and this transfer, the electrode's potential is 3. */
  @ParameterizedTest
  @MethodSource("settings")
  void anElectrodeHasAContactImpedance(int dimension, TargetValue target) {
    Problem problem =
        closed(
            Problem.of(Equation.create())
                .boundary("left", Condition.value(0))
                .boundary(
                    "right", new Condition.Electrode(1.5, (Field) (x, y, z) -> (1 + y) / (2 - y)))
                .boundary("top", Condition.flux((x, y, z) -> x))
                .boundary("bottom", Condition.flux((x, y, z) -> -x)));
    check(
        box(dimension), target, problem, Goal.integral((x, y, z, u, ux, uy, uz) -> u * u), 7.0 / 9);
  }

  @Test
  void theRoundingOfAGoodContactIsCounted() {
    Problem problem =
        closed(
            Problem.of(Equation.create())
                .boundary("left", Condition.value(300))
                .boundary("right", new Condition.Electrode(2, Field.constant(1e9))));
    check(box(2), TargetValue.VALUE, problem, Goal.flux("left"), -2);
  }

  /**
   * A quarter turn takes the bottom to the left, and the real part of c (x + iy)^k to the sign
   * times itself.
   */
  @ParameterizedTest
  @MethodSource("settings")
  void periodicSidesMayTurnAndChangeTheSign(int dimension, TargetValue target) {
    for (int sign : new int[] {1, -1}) {
      Field u =
          (x, y, z) ->
              Math.pow(Math.hypot(x, y), 3 + sign) * Math.cos((3 + sign) * Math.atan2(y, x) - 0.4);
      Problem problem =
          closed(
              Problem.of(Equation.create())
                  .boundary("left", new Condition.Periodic("bottom", Field.constant(0), sign))
                  .boundary("right", Condition.value(u))
                  .boundary("top", Condition.value(u)));
      check(
          box(dimension),
          target,
          problem,
          Goal.point(Arrays.copyOf(new double[] {0.8, 0.1, 0.4}, dimension)),
          u.at(0.8, 0.1, 0));
    }
  }

  @ParameterizedTest
  @MethodSource("settings")
  void aMeasureSpreadsATotalInAnyUnit(int dimension, TargetValue target) {
    Field spread =
        Field.reading(List.of(new Input.Measure()), (measure, x, y, z, u) -> 5 / measure[0]);
    Problem problem =
        closed(
            Problem.of(Equation.create())
                .region("east", Equation.create().source(spread))
                .boundary("left", Condition.value(0))
                .boundary("top", Condition.flux(spread)));
    check(box(dimension).scaled(1e-3), target, problem, Goal.flux("left"), -10);
  }

  /** The flux is 50, and the outflow layer of a speed b takes 1 / b - 1 / (e^b - 1) of the mean. */
  @ParameterizedTest
  @CsvSource({"8", "1e3"})
  void aVelocityIsTheUpstreamFluxOnlyIfItSaysSo(double most) {
    Problem flow =
        closed(
            Problem.of(Equation.create())
                .boundary("left", Condition.value(50))
                .boundary("right", Condition.value(0)));
    Field capped =
        Field.reading(
            List.of(new Input.UpstreamFlux("head", 0)),
            (flux, x, y, z, u) -> Math.min(flux[0], most));
    Problem problem =
        across(Equation.create().velocity(capped, Field.of(new Input.UpstreamFlux("head", 1))))
            .upstream("head", flow);
    double speed = Math.min(50, most);
    check(
        Boxes.regular(2, 8),
        TargetValue.VALUE,
        problem,
        Goal.integral(Integrand.solution()),
        1 / speed - 1 / Math.expm1(speed));
  }
}
