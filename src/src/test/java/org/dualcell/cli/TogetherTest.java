package org.dualcell.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import org.dualcell.Condition;
import org.dualcell.Equation;
import org.dualcell.Estimate;
import org.dualcell.Goal;
import org.dualcell.Integrand;
import org.dualcell.Mesh;
import org.dualcell.MeshFiles;
import org.dualcell.Problem;
import org.dualcell.Result;
import org.dualcell.Setting;
import org.dualcell.Study;
import org.dualcell.Tolerance;
import org.dualcell.Volumes;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What only the engine and the Delaunay refiner together can show. */
class TogetherTest {
  private static final Mesh SQUARE =
      MeshFiles.read(Outcome.ROOT.resolve("testdata/cases/square.msh")).mesh();

  @Tag("long")
  @Test
  void aStepCarriedAcrossTheSquareStaysWithinItsDataOnEveryLevel() {
    Problem problem =
        Problem.of(Equation.create().diffusion(1e-7).velocity(1, 0.6))
            .boundary("left", Condition.value((x, y, z) -> y > 0.23 ? 1 : 0))
            .boundary("bottom", Condition.value(0))
            .boundary(Problem.DEFAULT, Condition.flux(0));
    Result result =
        Study.of(SQUARE, problem)
            .goal("area", Goal.integral(Integrand.solution()), Tolerance.absolute(1e-4))
            .solve();
    assertThat(result.status()).isEqualTo(Result.Status.CONVERGED);
    assertThat(result.goal("area").value()).isCloseTo(0.47, within(1e-4));
    assertThat(result.levels())
        .hasSizeGreaterThan(4)
        .allSatisfy(
            level -> {
              assertThat(level.volumes()).isEqualTo(Volumes.VORONOI);
              assertThat(level.min()).isGreaterThanOrEqualTo(0);
              assertThat(level.max()).isLessThanOrEqualTo(1);
            });
  }

  /**
   * Refining along the streamline alone would leave the numerical diffusion that comes from beside
   * it.
   */
  @Test
  void aPointValueDownstreamConvergesWithLittleDiffusion() {
    Problem problem =
        Problem.of(Equation.create().diffusion(1e-7).velocity(1, 1).source((x, y, z) -> x + y))
            .boundary("left", Condition.value(0))
            .boundary("bottom", Condition.value(0))
            .boundary(Problem.DEFAULT, Condition.flux(0));
    Result result =
        Study.of(SQUARE, problem)
            .goal("u", Goal.point(0.6, 0.55), Tolerance.absolute(1.5e-3))
            .with(Setting.MAX_VERTICES, 15_000)
            .solve();
    assertThat(result.status()).isEqualTo(Result.Status.CONVERGED);
    assertThat(result.goal("u").value()).isCloseTo(0.6 * 0.55, within(1.5e-3));
  }

  /** The same nonlinear problem, with lengths, values and fluxes in other units. */
  private static Result scaled(
      String first, double length, double east, double north, double unit) {
    Mesh unitMesh = MeshFiles.read(Outcome.ROOT.resolve("testdata/cases/" + first)).mesh();
    int dimension = unitMesh.dimension();
    double[] origin = {east, north, 0};
    double[] coordinates = unitMesh.coordinates();
    Arrays.setAll(coordinates, k -> origin[k % dimension] + length * coordinates[k]);
    double conductance = 1e-3 * length * length;
    Equation equation =
        Equation.create()
            .diffusion((x, y, z, u) -> conductance * (1 + u * u / unit / unit))
            .velocity(Arrays.copyOf(new double[] {0.02 * length, 0.01 * length, 0}, dimension))
            .source((x, y, z) -> 0.03 * unit * Math.sin((y - north) / length));
    Problem problem =
        Problem.of(equation)
            .boundary(
                "out",
                (x, y, z) -> x - east > 0.9999 * length,
                Condition.transfer(conductance / length, unit))
            .boundary(Problem.DEFAULT, Condition.value(0));
    Goal goal =
        Goal.point(
            Arrays.copyOf(
                new double[] {east + 0.61 * length, north + 0.43 * length, 0.5 * length},
                dimension));
    return Study.of(Mesh.of(dimension, coordinates, unitMesh.cells()), problem)
        .goal("j", goal, Tolerance.relative(dimension == 2 ? 2e-3 : 3e-2))
        .solve();
  }

  @ParameterizedTest
  @CsvSource({"square.msh,1e-7,0,0,1e20", "square.msh,100,5e5,5e6,1e-9", "square.msh,1,5e5,5e6,1"})
  void unitsAndPositionDoNotMatter(
      String mesh, double length, double east, double north, double unit) {
    Result plain = scaled(mesh, 1, 0, 0, 1);
    Result other = scaled(mesh, length, east, north, unit);
    Estimate first = plain.levels().get(0).goals().get(0);
    assertThat(other.levels().get(0).goals().get(0).value() / unit)
        .isCloseTo(first.value(), withinPercentage(1e-4));
    assertThat(other.levels().get(0).goals().get(0).error() / unit)
        .isCloseTo(first.error(), withinPercentage(0.1));
    assertThat(other.status()).isEqualTo(Result.Status.CONVERGED);
    assertThat(other.goal("j").corrected() / unit)
        .isCloseTo(plain.goal("j").corrected(), within(plain.goal("j").tolerance() / 10));
    assertThat(other.last().orElseThrow().level().vertices())
        .isCloseTo(plain.last().orElseThrow().level().vertices(), withinPercentage(50));
  }

  @Tag("long")
  @Test
  void norDoTheyIn3D() {
    unitsAndPositionDoNotMatter("cube.msh", 1e-7, 0, 0, 1e-12);
  }
}
