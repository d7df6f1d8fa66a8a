package org.dualcell.engine.shape;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dualcell.Condition;
import org.dualcell.Equation;
import org.dualcell.Estimate;
import org.dualcell.Goal;
import org.dualcell.InputException;
import org.dualcell.Integrand;
import org.dualcell.Level;
import org.dualcell.Mesh;
import org.dualcell.Problem;
import org.dualcell.Setting;
import org.dualcell.ShapeMode;
import org.dualcell.Snapshot;
import org.dualcell.Study;
import org.dualcell.Tolerance;
import org.dualcell.engine.Exact;
import org.dualcell.engine.refine.Bisection;
import org.dualcell.spi.Projection;
import org.dualcell.spi.Refiner;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Shapes that a host gives, or asks to be found in bare vertices. */
class ShapeTest {
  private static final Projection RADIAL =
      point -> {
        double radius = Math.sqrt(Arrays.stream(point).map(at -> at * at).sum());
        return Arrays.stream(point).map(at -> at / radius).toArray();
      };

  /** A fan about the origin, whose rim has these points. */
  private static Mesh fan(double... rim) {
    int count = rim.length / 2;
    return Mesh.of(
        2,
        Arrays.copyOf(rim, rim.length + 2),
        IntStream.range(0, count).flatMap(k -> IntStream.of(count, k, (k + 1) % count)).toArray());
  }

  private static Mesh star(int count, DoubleUnaryOperator radius) {
    return fan(
        IntStream.range(0, 2 * count)
            .mapToDouble(
                k -> {
                  double angle = 2 * Math.PI * Math.floorDiv(k, 2) / count;
                  return radius.applyAsDouble(angle)
                      * (k % 2 == 0 ? Math.cos(angle) : Math.sin(angle));
                })
            .toArray());
  }

  /** A ring of one layer of cells outside the unit circle. */
  private static Mesh ring(int count, double outer) {
    double[] inner = Arrays.copyOf(star(count, angle -> 1).coordinates(), 2 * count);
    return Mesh.of(
        2,
        DoubleStream.concat(Arrays.stream(inner), Arrays.stream(inner).map(at -> outer * at))
            .toArray(),
        IntStream.range(0, count)
            .flatMap(
                k ->
                    IntStream.of(
                        k,
                        count + k,
                        (k + 1) % count,
                        count + k,
                        count + (k + 1) % count,
                        (k + 1) % count))
            .toArray());
  }

  private static Mesh octahedron() {
    return Mesh.of(
        3,
        new double[] {1, 0, 0, -1, 0, 0, 0, 1, 0, 0, -1, 0, 0, 0, 1, 0, 0, -1, 0, 0, 0},
        IntStream.range(0, 8)
            .flatMap(k -> IntStream.of(6, k & 1, 2 + ((k >> 1) & 1), 4 + (k >> 2)))
            .toArray());
  }

  private static Study torsion(Mesh mesh) {
    return Study.of(mesh, Problem.of(Equation.create().source(1)))
        .with(Setting.EXACT_SHAPES, Map.of(Problem.DEFAULT, RADIAL));
  }

  private static Estimate area(Mesh mesh) {
    return Exact.estimate(
        Study.of(mesh, Problem.of(Equation.create()))
            .with(Setting.SHAPE, ShapeMode.SMOOTH)
            .goal("j", Goal.integral((x, y, z, u, ux, uy, uz) -> 1), Tolerance.NONE));
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void theCorrectedValueKeepsItsFourthOrder(int dimension) {
    double truth = dimension == 2 ? Math.PI / 8 : 4 * Math.PI / 45;
    List<Level> levels =
        torsion(dimension == 2 ? star(6, angle -> 1) : octahedron())
            .goal("j", Goal.integral(Integrand.solution()), Tolerance.absolute(1e-12))
            .with(Setting.MARKING, "uniform")
            .with(Setting.MAX_LEVELS, dimension == 2 ? 6 : 4)
            .solve()
            .levels();
    Estimate coarse = levels.get(levels.size() - 3).goals().get(0);
    Estimate fine = levels.get(levels.size() - 1).goals().get(0);

    // The value is of second order. A geometry of too low a degree would make this ratio 1 or 1.5.
    assertThat(
            Math.log(Math.abs((coarse.corrected() - truth) / (fine.corrected() - truth)))
                / Math.log((coarse.value() - truth) / (fine.value() - truth)))
        .isGreaterThan(1.7);
    assertThat(fine.error()).isCloseTo(truth - fine.value(), withinPercentage(1));
  }

  @Test
  void theGeometryErrorIsHadamardsTerm() {
    Snapshot last =
        Exact.solve(
            torsion(star(6, angle -> 1))
                .goal("j", Goal.integral(Integrand.solution()), Tolerance.absolute(2e-4)));
    // Both normal derivatives are 1/2, and the wall has yet to sweep the area that is missing.
    double hadamard = (Math.PI - last.mesh().measure()) / 4;

    assertThat(last.level().goals().get(0).geometry()).isCloseTo(hadamard, withinPercentage(5));
    assertThat(Arrays.stream(last.analyses().get(0).indicators().geometry()).sum())
        .isCloseTo(hadamard, withinPercentage(5));
  }

  @Test
  void aPointAndAWellBetweenChordAndArcAreInside() {
    double[] at = {0.95 * Math.cos(Math.PI / 6), 0.95 * Math.sin(Math.PI / 6)};
    double truth = (1 - 0.95 * 0.95) / 4;
    Mesh hexagon = star(6, angle -> 1);
    assertThat(
            Exact.estimate(torsion(hexagon).goal("j", Goal.point(at), Tolerance.relative(0.01)))
                .value())
        .isCloseTo(truth, withinPercentage(1));
    Study reciprocal =
        Study.of(hexagon, Problem.of(Equation.create()).well(1, at))
            .with(Setting.EXACT_SHAPES, Map.of(Problem.DEFAULT, RADIAL))
            .goal("j", Goal.integral(Integrand.solution()), Tolerance.relative(0.01));
    assertThat(Exact.estimate(reciprocal).value()).isCloseTo(truth, withinPercentage(1));
    assertThatThrownBy(
            () ->
                torsion(hexagon)
                    .goal("j", Goal.point(1.1 * at[0], 1.1 * at[1]), Tolerance.NONE)
                    .start())
        .hasMessageContaining("outside");
  }

  /** The chords' sag is 0.019, and the refiner knows nothing of shapes. */
  @Tag("long")
  @ParameterizedTest
  @ValueSource(doubles = {1.03, 1.01, 1.002})
  void aWallThinnerThanItsSagDoesNotFold(double outer) {
    Refiner plugIn = request -> new Bisection().refine(request);
    Problem problem =
        Problem.of(Equation.create())
            .boundary(
                "inner",
                (x, y, z) -> Math.hypot(x, y) < Math.cos(Math.PI / 16) * (1 + outer) / 2,
                Condition.value(1))
            .boundary(Problem.DEFAULT, Condition.value(0));
    Snapshot last =
        Exact.solve(
            Study.of(ring(16, outer), problem)
                .with(Setting.SHAPE, ShapeMode.SMOOTH)
                .using(Refiner.class, plugIn)
                .goal("j", Goal.flux("inner"), Tolerance.relative(0.01)));

    assertThat(last.level().goals().get(0).value())
        .isCloseTo(2 * Math.PI / Math.log(outer), withinPercentage(1));
    Mesh mesh = last.mesh();
    assertThat(mesh.measure()).isCloseTo(Math.PI * (outer * outer - 1), withinPercentage(5));
    for (int facet = 0; facet < mesh.facetCount(); facet++) {
      double radius = Point.of(mesh, mesh.facetVertex(facet, 0)).length();
      assertThat(Math.min(Math.abs(radius - 1), Math.abs(radius - outer))).isLessThan(1e-10);
    }
  }

  @Test
  void randomSmoothCurvesAreFoundWithinTheirDoubt() {
    Random random = new Random(3);
    for (int trial = 0; trial < 30; trial++) {
      double height = random.nextDouble(0.02, 0.1);
      double phase = random.nextDouble(7);
      int waves = random.nextInt(2, 5);
      Estimate area =
          area(
              star(
                  random.nextInt(10, 20) * waves,
                  angle -> 1 + height * Math.cos(waves * angle + phase)));
      assertThat(area.corrected())
          .isCloseTo(Math.PI * (1 + height * height / 2), within(area.shapeUncertainty()));
      assertThat(area.shapeUncertainty()).isLessThan(Math.abs(area.geometry()) / 10);
    }
  }

  @Test
  void cornersAndLinesStayWhereTheyAre() {
    assertThat(area(star(6, angle -> 1)).geometry()).isZero();
    // A chamfered plate, whose corners lie on one circle.
    assertThat(
            area(fan(1, 0.9, 0.9, 1, -0.9, 1, -1, 0.9, -1, -0.9, -0.9, -1, 0.9, -1, 1, -0.9))
                .geometry())
        .isZero();
    // Three quarters of a disc, closed by one chord.
    double[] arc = Arrays.copyOf(star(32, angle -> 1).coordinates(), 2 * 25);
    assertThat(area(fan(arc)).corrected()).isCloseTo(0.75 * Math.PI + 0.5, within(1e-9));
  }

  @Test
  void aProjectionThatThrowsIsNamed() {
    Projection broken = point -> new double[] {point[3]};
    assertThatThrownBy(
            () ->
                Exact.study(octahedron(), Problem.of(Equation.create()))
                    .with(Setting.EXACT_SHAPES, Map.of("default", broken))
                    .start())
        .isInstanceOfSatisfying(
            InputException.class,
            fault -> assertThat(fault.subject()).isEqualTo("geometry.exact.default"));
  }
}
