package org.dualcell.engine.bound;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import org.dualcell.Coefficient;
import org.dualcell.Condition;
import org.dualcell.Equation;
import org.dualcell.Estimate;
import org.dualcell.Field;
import org.dualcell.Goal;
import org.dualcell.Input;
import org.dualcell.Integrand;
import org.dualcell.Mesh;
import org.dualcell.Problem;
import org.dualcell.Quantity;
import org.dualcell.Setting;
import org.dualcell.ShapeMode;
import org.dualcell.Study;
import org.dualcell.TargetValue;
import org.dualcell.Tolerance;
import org.dualcell.engine.Boxes;
import org.dualcell.engine.Exact;
import org.dualcell.engine.Levels;
import org.dualcell.engine.dwr.ReferenceSolution;
import org.dualcell.engine.fem.CellMaps;
import org.dualcell.engine.law.SolvedField;
import org.dualcell.engine.problem.Model;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each bound alone, against the error that it is for. */
class BoundsTest {
  private static final Quantity TOTAL = Goal.integral(Integrand.solution());
  private static final Problem BUMP =
      Problem.of(
          Equation.create().source((x, y, z) -> 2 * Math.PI * Math.PI * Exact.bump(2).at(x, y, z)));

  private static Problem across(Equation equation, double left, double right) {
    return Problem.of(equation)
        .boundary("left", Condition.value(left))
        .boundary("right", Condition.value(right))
        .boundary(Problem.DEFAULT, Condition.flux(0));
  }

  private static ReferenceSolution solve(int n, Problem problem, Quantity quantity) {
    return Levels.reference(Boxes.shaken(2, n, 0.1, 3), problem, quantity);
  }

  private static ImpliedErrors errors(ReferenceSolution reference) {
    return new ImpliedErrors(reference, new Scrutiny(TargetValue.CORRECTED, false));
  }

  private static double total(ErrorBound bound, ReferenceSolution reference) {
    return bound.of(reference.quantities().get(0)).stream().mapToDouble(Contribution::total).sum();
  }

  private static double missed(ReferenceSolution reference, double truth) {
    return Math.abs(reference.quantities().get(0).corrected() - truth);
  }

  @Test
  void theResidualsCoverTheErrorAndFallLikeIt() {
    IntToDoubleFunction bound =
        n -> {
          ReferenceSolution reference = solve(n, BUMP, TOTAL);
          double total = total(new ResidualBound(errors(reference)), reference);
          assertThat(total / missed(reference, 4 / Math.PI / Math.PI)).isBetween(1.0, 100.0);
          return total;
        };
    assertThat(Exact.order(8, bound)).isCloseTo(4, within(0.4));
  }

  @Test
  void aQuadraticSolutionLeavesNoResidual() {
    ReferenceSolution reference =
        solve(6, across(Equation.create().source(1), 0, 0), Goal.point(0.3, 0.4));
    assertThat(total(new ResidualBound(errors(reference)), reference)).isLessThan(1e-8);
  }

  @Test
  void linearisingASquareMissesTheSquareOfTheError() {
    ReferenceSolution linear = solve(4, BUMP, TOTAL);
    assertThat(new LinearisationBound(errors(linear)).of(linear.quantities().get(0))).isEmpty();
    IntToDoubleFunction bound =
        n -> {
          ReferenceSolution reference =
              solve(n, BUMP, Goal.integral((x, y, z, u, ux, uy, uz) -> u * u));
          return total(new LinearisationBound(errors(reference)), reference);
        };
    assertThat(Exact.order(16, bound)).isCloseTo(6, within(0.5));
  }

  @Test
  void linearisingASteepLawStaysNearTheResiduals() {
    Coefficient steel = Coefficient.ofSlope(slope -> 3.8 * Math.exp(2.17 * slope * slope) + 396.2);
    ReferenceSolution reference =
        solve(8, Problem.of(Equation.create().diffusion(steel).source(2e4)), TOTAL);
    ImpliedErrors errors = errors(reference);
    assertThat(total(new LinearisationBound(errors), reference))
        .isPositive()
        .isLessThan(10 * total(new ResidualBound(errors), reference));
  }

  @Test
  void linearisingInAFieldMissesSomethingOnlyIfItEntersNonlinearly() {
    ReferenceSolution upstream = solve(8, BUMP, TOTAL);
    Model first = upstream.form().model;
    SolvedField field =
        new SolvedField(
            upstream.improved(),
            CellMaps.NONE,
            first::material,
            first::boundary,
            first.environment,
            1,
            () -> {
              throw new AssertionError("nothing is carried");
            });
    DoubleUnaryOperator bound =
        power -> {
          Field source =
              Field.reading(
                  List.of(new Input.Upstream("v", 0)), (v, x, y, z, u) -> Math.pow(v[0], power));
          Model model =
              Levels.model(
                  Study.of(first.grid.mesh, across(Equation.create().source(source), 0, 0)),
                  first.grid,
                  List.of(field));
          ReferenceSolution reference = Levels.reference(model, TOTAL);
          return total(new CouplingBound(0, true, errors(upstream), errors(reference)), reference);
        };
    assertThat(bound.applyAsDouble(1)).isLessThan(1e-9);
    assertThat(bound.applyAsDouble(2)).isBetween(1e-5, 1e-2);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.31, 0.5})
  void aJumpInsideCellsIsCoveredAndOneOnTheirSidesCostsNothing(double place) {
    Field layers = (x, y, z) -> x < place ? 1 : 20;
    ReferenceSolution reference =
        solve(8, across(Equation.create().diffusion(layers), 0, 1), Goal.flux("right"));
    double missed = missed(reference, 1 / (place + (1 - place) / 20));
    assertThat(total(new ResidualBound(errors(reference)), reference))
        .isBetween(missed - 1e-9, 10 * missed + 1e-9);
  }

  @Test
  void whatTheRulesMissOfAJumpIsCovered() {
    Quantity disc =
        Goal.integral(
            Integrand.of((Field) (x, y, z) -> Math.hypot(x - 0.5, y - 0.5) < 0.3 ? 1 : 0));
    ReferenceSolution reference = solve(4, BUMP, disc);
    ImpliedErrors errors = errors(reference);
    assertThat(
            total(
                new QuadratureBound(reference, TargetValue.CORRECTED, new ResidualBound(errors)),
                reference))
        .isBetween(missed(reference, Math.PI * 0.09), 1e-2);
  }

  @Test
  void theRivalsOfASmoothPeakGainOnlyTheSquareOfTheSlopesError() {
    ReferenceSolution integral = solve(4, BUMP, TOTAL);
    assertThat(
            new ExtremumBound(errors(integral), TargetValue.CORRECTED)
                .of(integral.quantities().get(0)))
        .isEmpty();
    IntToDoubleFunction bound =
        n -> {
          ReferenceSolution reference = solve(n, BUMP, Goal.max());
          ImpliedErrors errors = errors(reference);
          double total = total(new ExtremumBound(errors, TargetValue.CORRECTED), reference);
          assertThat(total + Uncertainty.SAFETY * total(new ResidualBound(errors), reference))
              .isGreaterThan(missed(reference, 1));
          return total;
        };
    assertThat(Exact.order(16, bound)).isGreaterThan(3.3);
  }

  /** The improved solution overshoots beside the corners, where the values jump. */
  @Test
  void withoutSourcesAnExtremeIsThatOfTheFixedValues() {
    Problem problem =
        Problem.of(Equation.create())
            .boundary("top", Condition.value(100))
            .boundary(Problem.DEFAULT, Condition.value(0));
    ReferenceSolution reference = solve(4, problem, Goal.max());
    assertThat(reference.quantities().get(0).corrected()).isEqualTo(100);
    assertThat(total(new ExtremumBound(errors(reference), TargetValue.CORRECTED), reference))
        .isZero();
  }

  /** The plume has sqrt(1 / (4 pi D x)) on its axis, and is far thinner than the cells. */
  @Test
  void errorsThatMeetFarFromTheirResidualsAreCovered() {
    Problem plume =
        Problem.of(Equation.create().diffusion(1e-5).velocity(1, 0))
            .well(1, 0.2, 0.47)
            .boundary("left", Condition.value(0))
            .boundary(Problem.DEFAULT, Condition.flux(0));
    ReferenceSolution reference = solve(32, plume, Goal.point(0.8, 0.47));
    double missed = missed(reference, 1 / Math.sqrt(4 * Math.PI * 1e-5 * 0.6));
    ImpliedErrors errors = errors(reference);
    assertThat(total(new ResidualBound(errors), reference)).isLessThan(missed);
    assertThat(Uncertainty.SAFETY * total(new TransportBound(errors), reference))
        .isBetween(missed, 20 * missed);
  }

  @Test
  void nothingTravelsWhereDiffusionDominates() {
    ReferenceSolution reference =
        solve(8, across(Equation.create().velocity(1, 0).source(1), 0, 0), TOTAL);
    ImpliedErrors errors = errors(reference);
    assertThat(total(new TransportBound(errors), reference))
        .isLessThan(1e-6 * total(new ResidualBound(errors), reference));
  }

  /** The first eigenvalue is 2 pi^2; elements of degree 2 on 4 by 4 squares put it 0.3% higher. */
  @Test
  void aResonanceHasNoBoundUntilTheMeshTellsOnWhichSideItLies() {
    Problem near = Problem.of(Equation.create().reaction(-2.002 * Math.PI * Math.PI).source(1));
    IntFunction<Contribution> bound =
        n -> {
          ReferenceSolution reference = solve(n, near, TOTAL);
          return new AmplificationBound(reference, new ResidualBound(errors(reference)), false)
              .of(reference.quantities().get(0))
              .get(0);
        };
    assertThat(bound.apply(4).bounded()).isFalse();
    assertThat(bound.apply(16).bounded()).isTrue();
    ReferenceSolution coercive = solve(4, BUMP, TOTAL);
    assertThat(
            new AmplificationBound(coercive, new ResidualBound(errors(coercive)), false)
                .of(coercive.quantities().get(0)))
        .isEmpty();
  }

  @Test
  void aWellCountsInFullAtAPointThatTheCellsCannotTellFromIt() {
    Problem well = Problem.of(Equation.create()).well(1, 0.4, 0.45);
    ReferenceSolution near = solve(8, well, Goal.derivative(0, 0.4001, 0.45));
    assertThat(total(new NearFieldBound(errors(near).form, errors(near).weights), near))
        .isCloseTo(1e4 / (2 * Math.PI), within(1e-3));
    ReferenceSolution far = solve(8, well, Goal.point(0.8, 0.45));
    assertThat(total(new NearFieldBound(errors(far).form, errors(far).weights), far)).isZero();
  }

  @Test
  void anIterationCountsOnlyIfItHasNotSettled() {
    ReferenceSolution smooth =
        solve(8, across(Equation.create().diffusion((x, y, z, u) -> 1 + u), 0, 1), TOTAL);
    assertThat(total(new IterationBound(), smooth)).isZero();
    // Quadratic elements cannot follow so narrow a peak.
    Coefficient peak = (x, y, z, u) -> 1 + 300 * Math.exp(-Math.pow((u - 0.3) / 1e-3, 2));
    ReferenceSolution rough = solve(4, across(Equation.create().diffusion(peak), 0, 1), TOTAL);
    assertThat(total(new IterationBound(), rough)).isPositive();
  }

  /** The flux is x, so the gradient is x^4, and below the relaxation on a third of the way. */
  @Test
  void relaxingALawIsCovered() {
    Problem problem =
        Problem.of(
                Equation.create()
                    .diffusion(Coefficient.ofSlope(slope -> Math.pow(slope, -0.75)))
                    .source(1))
            .boundary("right", Condition.value(0))
            .boundary(Problem.DEFAULT, Condition.flux(0));
    Model model = Levels.model(Study.of(Boxes.regular(2, 16), problem));
    ReferenceSolution reference =
        Levels.reference(model.in(model.environment.relaxed(0.05)), TOTAL);
    assertThat(total(new RelaxationBound(reference), reference) / missed(reference, 1.0 / 6))
        .isBetween(0.5, 10.0);
  }

  @Test
  void roundingCoversWhatAHighLevelCostsAFlux() {
    ReferenceSolution low = solve(8, across(Equation.create(), 0, 1), Goal.flux("right"));
    ReferenceSolution high = solve(8, across(Equation.create(), 1e9, 1e9 + 1), Goal.flux("right"));
    assertThat(total(new RoundingBound(), low)).isBetween(missed(low, 1), 1e-12);
    assertThat(total(new RoundingBound(), high)).isBetween(missed(high, 1), 1e-4);
  }

  /** The area within r = 1 + cos(3 theta) / 10, of which the mesh has some points. */
  @Test
  void whatSamplesLeaveOfAShapeIsCoveredAndFallsWithMore() {
    IntToDoubleFunction bound =
        n -> {
          double[] coordinates = new double[2 * n + 2];
          int[] cells = new int[3 * n];
          for (int k = 0; k < n; k++) {
            double angle = 2 * Math.PI * k / n;
            coordinates[2 * k] = (1 + Math.cos(3 * angle) / 10) * Math.cos(angle);
            coordinates[2 * k + 1] = (1 + Math.cos(3 * angle) / 10) * Math.sin(angle);
            System.arraycopy(new int[] {k, (k + 1) % n, n}, 0, cells, 3 * k, 3);
          }
          Model model =
              Levels.model(
                  Study.of(Mesh.of(2, coordinates, cells), BUMP)
                      .with(Setting.SHAPE, ShapeMode.SMOOTH));
          ReferenceSolution reference =
              Levels.reference(model, Goal.integral(Integrand.of(Field.constant(1))));
          double total = total(new ShapeBound(reference.form(), TargetValue.CORRECTED), reference);
          assertThat(total).isGreaterThan(missed(reference, 1.005 * Math.PI));
          return total;
        };
    assertThat(Exact.order(30, bound)).isGreaterThan(3);
  }

  /** The dual is 1, so the flux is the inflow, which follows the arcs' length and normals alone. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void whatMapsMissOfAnArcCountsInAFluxThatIsGivenOnIt(boolean readsNormal) {
    Mesh square = Boxes.regular(2, 4);
    double[] polar = new double[2 * square.vertexCount()];
    Arrays.setAll(
        polar,
        k ->
            (1 + square.coordinate(k / 2, 0))
                * Math.sin(Math.PI / 2 * (square.coordinate(k / 2, 1) + 1 - k % 2)));
    Field inflow =
        readsNormal
            ? Field.reading(List.of(new Input.Normal(1)), (n, x, y, z, u) -> -n[0] * n[0] * n[0])
            : Field.constant(1);
    Problem problem =
        Problem.of(Equation.create())
            .boundary("in", (x, y, z) -> Math.hypot(x, y) < 1.01, Condition.flux(inflow))
            .boundary("out", (x, y, z) -> Math.hypot(x, y) > 1.9, Condition.value(0))
            .boundary(Problem.DEFAULT, Condition.flux(0));
    Estimate flux =
        Exact.estimate(
            Study.of(Mesh.of(2, polar, square.cells()), problem)
                .goal("j", Goal.flux("out"), Tolerance.NONE)
                .with(Setting.SHAPE, ShapeMode.SMOOTH)
                .with(Setting.TARGET, TargetValue.CORRECTED)
                .with(Setting.DEGREE, 6));
    double missed = Math.abs(flux.corrected() + (readsNormal ? 2.0 / 3 : Math.PI / 2));
    assertThat(flux.uncertaintyParts().get("mapping")).isBetween(missed, 1e-4);
  }

  @Test
  void driftsToComeFormAGeometricSeries() {
    DriftBound drift = new DriftBound();
    DoubleFunction<Uncertainty> product =
        size -> Uncertainty.NONE.plus(List.of(Contribution.of(UncertaintyPart.RESIDUAL, size)));
    drift.record(0, 7 + 3.0, product.apply(1));
    assertThat(drift.confirmed()).isFalse();
    assertThat(drift.remaining()).isZero();
    drift.record(1, 99, product.apply(0.9));
    drift.record(1, 7 + 1.5, product.apply(0.5));
    drift.record(2, 7 + 0.75, product.apply(0.25));
    assertThat(drift.confirmed()).isTrue();
    assertThat(drift.remaining()).isCloseTo(0.75, within(1e-14));
  }

  @Test
  void theDriftAndTheFloorCountByWhatTheyExceedTheProducts() {
    Uncertainty level =
        Uncertainty.NONE.plus(
            List.of(
                Contribution.of(UncertaintyPart.RESIDUAL, 1),
                Contribution.of(UncertaintyPart.SHAPE, 0.5)));
    assertThat(level.atLeast(0.5, 0.9).byName())
        .containsExactly(Map.entry("residual", 2.0), Map.entry("shape", 0.5));
    assertThat(level.atLeast(3, 4).byName())
        .containsEntry("drift", 4.0)
        .containsEntry("floor", 2.0);
    assertThat(level.atLeast(3, 4).total()).isEqualTo(2 * 4 + 0.5);
    assertThat(level.plus(3, level).total()).isEqualTo(10);
  }
}
