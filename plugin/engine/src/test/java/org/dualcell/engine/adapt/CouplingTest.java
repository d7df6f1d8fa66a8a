package org.dualcell.engine.adapt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.dualcell.Condition;
import org.dualcell.Equation;
import org.dualcell.Estimate;
import org.dualcell.Field;
import org.dualcell.Goal;
import org.dualcell.Input;
import org.dualcell.Integrand;
import org.dualcell.Mesh;
import org.dualcell.MeshFile;
import org.dualcell.Problem;
import org.dualcell.Result;
import org.dualcell.Setting;
import org.dualcell.Snapshot;
import org.dualcell.Study;
import org.dualcell.TargetValue;
import org.dualcell.Tolerance;
import org.dualcell.Volumes;
import org.dualcell.engine.Boxes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Seams, floating parts, the axis and drift through the api, against identities and closed forms.
 */
class CouplingTest {
  private static final Field ZERO = Field.constant(0);

  private static Snapshot once(Study study, Goal goal) {
    return study.goal("j", goal, Tolerance.NONE).solve().last().orElseThrow();
  }

  private static Estimate goal(Snapshot snapshot) {
    return snapshot.level().goals().get(0);
  }

  private static Problem across(Problem problem, Condition right) {
    return problem
        .boundary("left", Condition.value(0))
        .boundary("right", right)
        .boundary(Problem.DEFAULT, Condition.flux(0));
  }

  @ParameterizedTest
  @CsvSource({"2, 1e-3", "2, 1e12", "3, 4"})
  void resistancesAddUpAcrossAContact(int dimension, double transfer) {
    Problem problem =
        Problem.of(Equation.create())
            .region("east", Equation.create().diffusion(1e3))
            .inner("joint", "west", "east", new Condition.Contact(Field.constant(transfer), ZERO));
    Snapshot snapshot =
        once(
            Study.of(Boxes.shaken(dimension, 4, 0.15, 1), across(problem, Condition.value(1))),
            Goal.crossing("joint").onSideOf("west"));
    assertThat(goal(snapshot).value())
        .isCloseTo(1 / (0.5 + 0.5e-3 + 1 / transfer), withinPercentage(1e-6));
    assertThat(snapshot.balance().imbalance()).isCloseTo(0, within(1e-8));
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void periodicSidesWithoutMatchingVerticesPassThePatchTest(int dimension) {
    Problem problem =
        Problem.of(Equation.create().diffusion(3))
            .mean(7)
            .boundary("right", new Condition.Periodic("left", Field.constant(2)))
            .boundary("top", new Condition.Periodic("bottom", ZERO))
            .boundary("rest", (x, y, z) -> true, Condition.flux(0));
    Snapshot snapshot =
        once(Study.of(Boxes.shaken(dimension, 4, 0.2, 2), problem), Goal.flux("right"));
    assertThat(goal(snapshot).value()).isCloseTo(6, within(1e-8));
    assertThat(snapshot.solution().values())
        .containsExactly(Boxes.sample(snapshot.mesh(), (x, y, z) -> 6 + 2 * x), within(1e-8));
  }

  @Test
  void anInterfaceOfOneFacetEndsInsideTheDomain() {
    Mesh box = Boxes.regular(3, 4);
    int[] cell =
        IntStream.range(0, box.cellCount())
            .mapToObj(k -> new int[] {box.vertex(k, 0), box.vertex(k, 1), box.vertex(k, 2)})
            .filter(
                facet ->
                    Arrays.stream(facet)
                        .allMatch(
                            vertex ->
                                box.coordinate(vertex, 2) == 0.5
                                    && box.coordinate(vertex, 0) % 1 > 0
                                    && box.coordinate(vertex, 1) % 1 > 0))
            .findFirst()
            .orElseThrow();
    Mesh mesh = Mesh.builder(3, box.coordinates(), box.cells()).boundary(1, "patch", cell).build();
    Problem problem =
        Problem.of(Equation.create())
            .boundary(Problem.DEFAULT, Condition.value((x, y, z) -> 5 * z));
    assertThat(goal(once(Study.of(mesh, problem), Goal.crossing("patch").along(0, 0, 1))).value())
        .isCloseTo(5.0 / 32, within(1e-9));
  }

  @Test
  void aFloatingPartCarriesItsTotalThroughANonlinearLaw() {
    Problem problem =
        across(
            Problem.of(Equation.create().diffusion((x, y, z, u) -> 1 + u)),
            new Condition.TotalFlux(4));
    Estimate top = goal(once(Study.of(Boxes.shaken(2, 8, 0.15, 3), problem), Goal.point(1, 0.3)));
    assertThat(top.corrected()).isCloseTo(2, within(top.uncertainty()));
    assertThat(top.uncertainty()).isLessThan(1e-3);
  }

  @Test
  void driftKeepsMassAndPositivityOnACoarseMesh() {
    Problem problem =
        Problem.of(Equation.create().drift(-40, 25))
            .mean(1)
            .boundary(Problem.DEFAULT, Condition.flux(0));
    Snapshot snapshot =
        once(Study.of(Boxes.regular(2, 6), problem), Goal.integral(Integrand.solution()));
    assertThat(goal(snapshot).value()).isCloseTo(1, within(1e-12));
    assertThat(snapshot.level().min()).isGreaterThanOrEqualTo(0);
    assertThat(snapshot.solution().valueAt(1.0 / 6, 1) / snapshot.solution().valueAt(0, 1))
        .isCloseTo(Math.exp(-40.0 / 6), withinPercentage(1e-4));
  }

  /** Boltzmann's distribution spans 20 decades, whichever end the first vertex lies at. */
  @ParameterizedTest
  @ValueSource(doubles = {-45, 45})
  void aStrongDriftInAClosedBoxCostsNoDigits(double force) {
    Problem problem =
        Problem.of(Equation.create().drift(force, force / 2))
            .mean(1)
            .boundary(Problem.DEFAULT, Condition.flux(0));
    double corner = force > 0 ? 1 : 0;
    Result result =
        Study.of(Boxes.regular(2, 6), problem)
            .with(Setting.TARGET, TargetValue.CORRECTED)
            .with(Setting.MAX_VERTICES, 2000)
            .goal("peak", Goal.point(corner, corner), Tolerance.absolute(1e-2))
            .solve();
    assertThat(result.status()).isEqualTo(Result.Status.CONVERGED);
    assertThat(result.goal("peak").corrected())
        .isCloseTo(45 * 22.5 / -Math.expm1(-22.5), within(result.goal("peak").uncertainty()));
  }

  /** A cylinder's temperature scales with its size, and so must all that is said of its error. */
  @ParameterizedTest
  @EnumSource(
      value = Volumes.class,
      names = {"VORONOI", "DONALD"})
  void theAxisIsAccurateInAnyUnits(Volumes volumes) {
    List<Estimate> centres = new ArrayList<>();
    for (double size : new double[] {1, 1e-3}) {
      Mesh unit = Boxes.regular(2, 8);
      Mesh mesh =
          Mesh.of(2, Arrays.stream(unit.coordinates()).map(x -> size * x).toArray(), unit.cells());
      Field exact = (x, y, z) -> Math.exp((y * size - x * x) / (size * size));
      Problem problem =
          Problem.of(
                  Equation.create()
                      .source(
                          (x, y, z) ->
                              (3 - 4 * x * x / (size * size)) * exact.at(x, y, z) / (size * size)))
              .boundary(Problem.DEFAULT, Condition.value(exact));
      centres.add(
          goal(
              once(
                  Study.of(mesh, problem)
                      .with(Setting.AXIS, OptionalInt.of(1))
                      .with(Setting.VOLUMES, volumes),
                  Goal.point(0, size / 2))));
    }
    assertThat(centres.get(0).value()).isCloseTo(Math.exp(0.5), withinPercentage(1));
    assertThat(centres.get(0).corrected())
        .isCloseTo(Math.exp(0.5), within(centres.get(0).uncertainty()));
    assertThat(centres.get(1).uncertainty())
        .isCloseTo(centres.get(0).uncertainty(), withinPercentage(5));
  }

  @Test
  void aHostReadsTheNormalAndACellField() {
    Mesh mesh = Boxes.regular(2, 4);
    double[] layers =
        IntStream.range(0, mesh.cellCount())
            .mapToDouble(cell -> mesh.cellTags(cell).get(0))
            .toArray();
    Field conductivity =
        Field.of(
            new Input.OnCells(
                MeshFile.of(mesh).withCellField("k", 1, layers).cellFields().get("k"), 0));
    Problem problem =
        Problem.of(Equation.create().diffusion(conductivity))
            .mean(0)
            .boundary(Problem.DEFAULT, Condition.flux(Field.of(new Input.Normal(0))));
    Snapshot snapshot = once(Study.of(mesh, problem), Goal.max());
    assertThat(snapshot.level().max() - snapshot.level().min()).isCloseTo(0.75, within(1e-9));
    assertThat(snapshot.level().volumes()).isEqualTo(Volumes.VORONOI);
    assertThat(snapshot.analyses().get(0).place().get(0)).isCloseTo(1, within(1e-9));
  }

  @Test
  void aRivalPeakCountsUntilItIsResolved() {
    Field narrow =
        (x, y, z) -> 1.02 * Math.exp(-900 * (Math.pow(x - 0.77, 2) + Math.pow(y - 0.69, 2)));
    Field broad = (x, y, z) -> Math.exp(-100 * (Math.pow(x - 0.25, 2) + Math.pow(y - 0.25, 2)));
    Field both = (x, y, z) -> narrow.at(x, y, z) + broad.at(x, y, z);
    Problem problem =
        Problem.of(Equation.create().diffusion(1e-12).reaction(1).source(both))
            .boundary(Problem.DEFAULT, Condition.flux(0));
    Result result =
        Study.of(Boxes.regular(2, 8), problem)
            .with(Setting.TARGET, TargetValue.CORRECTED)
            .goal("j", Goal.max(), Tolerance.absolute(5e-3))
            .solve();
    assertThat(result.status()).isEqualTo(Result.Status.CONVERGED);
    assertThat(result.goal("j").corrected()).isCloseTo(1.02, within(5e-3));
  }
}
