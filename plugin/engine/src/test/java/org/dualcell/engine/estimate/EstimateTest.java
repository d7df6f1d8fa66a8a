package org.dualcell.engine.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.dualcell.Analysis;
import org.dualcell.Equation;
import org.dualcell.Estimate;
import org.dualcell.Estimator;
import org.dualcell.Field;
import org.dualcell.Indicators;
import org.dualcell.Mesh;
import org.dualcell.Problem;
import org.dualcell.Setting;
import org.dualcell.Snapshot;
import org.dualcell.Volumes;
import org.dualcell.engine.Boxes;
import org.dualcell.engine.Exact;
import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.paper.Recovery;
import org.dualcell.spi.Tasks;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EstimateTest {
  private static Problem smooth(int dimension) {
    return Problem.of(
        Exact.solvedBy(
            Equation.create()
                .diffusion((x, y, z) -> 1 + x * y)
                .velocity(Exact.wind(dimension, 2))
                .reaction(1),
            Exact.bump(dimension),
            dimension));
  }

  @ParameterizedTest
  @CsvSource({
    "2,VORONOI,QUADRATIC,0.01",
    "2,DONALD,QUADRATIC,0.01",
    "3,VORONOI,QUADRATIC,0.03",
    "3,DONALD,QUADRATIC,0.03",
    "2,VORONOI,RECOVERY,0.1",
    "2,DONALD,RECOVERY,0.1",
    "3,DONALD,RECOVERY,0.25",
    "2,VORONOI,RECOVERY_FV,0.1",
    "3,DONALD,RECOVERY_FV,0.25"
  })
  void effectivityIsNearOne(int dimension, Volumes volumes, Estimator method, double slack) {
    Estimate estimate =
        Exact.estimate(
            Exact.study(
                    Boxes.shaken(dimension, dimension == 2 ? 32 : 10, 0.1, 3), smooth(dimension))
                .with(Setting.VOLUMES, volumes)
                .with(Setting.ESTIMATOR, method));
    assertThat(estimate.error() / (Math.pow(2 / Math.PI, dimension) - estimate.value()))
        .isCloseTo(1, within(slack));
  }

  /** For constant data, rho(u_T; z_T) has a closed form on each cell. */
  @Property(tries = 12, seed = "3")
  void cellTermsOfTheNonconformityAddUpToTheResidual(
      @ForAll long seed,
      @ForAll @IntRange(min = 2, max = 3) int dimension,
      @ForAll boolean voronoi,
      @ForAll Estimator method) {
    double[] wind = Exact.wind(dimension, 5);
    Mesh mesh = Boxes.shaken(dimension, 4, 0.1, seed);
    Snapshot snapshot =
        Exact.solve(
            Exact.study(mesh, Problem.of(Equation.create().diffusion(0.3).velocity(wind).source(2)))
                .with(Setting.VOLUMES, voronoi ? Volumes.VORONOI : Volumes.DONALD)
                .with(Setting.ESTIMATOR, method));
    Analysis analysis = snapshot.analyses().get(0);
    double residual = 0;
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      double[] centroid = new double[dimension];
      for (int k = 0; k < dimension * (dimension + 1); k++) {
        centroid[k % dimension] +=
            mesh.coordinate(mesh.vertex(cell, k / dimension), k % dimension) / (dimension + 1);
      }
      double[] slope = snapshot.solution().gradientAt(centroid);
      residual +=
          mesh.measure(cell)
              * ((2 - Vectors.dot(wind, slope, 0, dimension)) * analysis.weight().valueAt(centroid)
                  - 0.3 * Vectors.dot(slope, analysis.weight().gradientAt(centroid), 0, dimension));
    }
    Estimate estimate = snapshot.level().goals().get(0);
    assertThat(analysis.indicators().sum(Indicators.Kind.NONCONFORMITY))
        .isCloseTo(residual, within(1e-13));
    assertThat(estimate.nonconformity()).isCloseTo(residual, within(1e-13));
    assertThat(analysis.indicators().sum(Indicators.Kind.ABSOLUTE))
        .isGreaterThanOrEqualTo(Math.abs(estimate.error()));
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void recoveryIsExactForQuadratics(int dimension) {
    Field quadratic = (x, y, z) -> 1 + x - 2 * x * x + 3 * x * y + y * z - z * z;
    Grid grid = new Grid(Boxes.shaken(dimension, 4, 0.15, 5), Tasks.SERIAL);
    FeFunction recovered =
        Recovery.of(grid, Vectors.gather(Boxes.sample(grid.mesh, quadratic), grid.meshVertex));
    Element element = new Element(grid, grid.quadratic());
    for (int cell = 0; cell < grid.cellCount; cell++) {
      element.load(cell, recovered);
      element.moveTo(Rule.low(dimension), 0);
      assertThat(element.value)
          .isCloseTo(quadratic.at(element.x, element.y, element.z), within(1e-8));
    }
  }
}
