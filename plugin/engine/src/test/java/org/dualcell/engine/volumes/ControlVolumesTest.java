package org.dualcell.engine.volumes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.dualcell.Condition;
import org.dualcell.Equation;
import org.dualcell.InputException;
import org.dualcell.Mesh;
import org.dualcell.MeshQuality;
import org.dualcell.Problem;
import org.dualcell.Setting;
import org.dualcell.Study;
import org.dualcell.Volumes;
import org.dualcell.engine.Boxes;
import org.dualcell.engine.Exact;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.spi.Tasks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ControlVolumesTest {
  private static Grid grid(Mesh mesh) {
    return new Grid(mesh, Tasks.SERIAL);
  }

  @Property(tries = 20, seed = "1")
  void volumesTileTheDomainAndTheirSurfacesClose(
      @ForAll long seed,
      @ForAll @IntRange(min = 2, max = 3) int dimension,
      @ForAll boolean voronoi) {
    Grid grid = grid(Boxes.shaken(dimension, 4, 0.2, seed));
    Volumes kind = voronoi ? Volumes.VORONOI : Volumes.DONALD;
    assertThat(Vectors.sum(new ControlVolumes(grid, kind).measure)).isCloseTo(1, within(1e-12));
    Simplex simplex = new Simplex(grid);
    SubcontrolVolumes shares = new SubcontrolVolumes(simplex, kind);
    for (int cell = 0; cell < grid.cellCount; cell++) {
      simplex.load(cell);
      shares.compute();
      for (int axis = 0; axis < dimension; axis++) {
        double closure = 0;
        for (int other = 1; other <= dimension; other++) {
          closure +=
              shares.normal[3 * (other * (other - 1) / 2) + axis]
                  + shares.onFacet(other, 0) * simplex.normal(other)[axis];
        }
        assertThat(closure).isCloseTo(0, within(1e-12));
      }
      assertThat(
              Wedge.of(simplex, kind).stream()
                  .filter(wedge -> wedge.corner() == 1)
                  .mapToDouble(Wedge::measure)
                  .sum())
          .isCloseTo(shares.volume[1], within(1e-12));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void voronoiVolumesOfALatticeAreItsBoxes(int dimension) {
    Grid grid = grid(Boxes.regular(dimension, 4));
    ControlVolumes volumes = new ControlVolumes(grid, Volumes.VORONOI);
    for (int vertex = 0; vertex < grid.vertexCount; vertex++) {
      double box = 1;
      for (int axis = 0; axis < dimension; axis++) {
        box *= grid.coordinate(vertex, axis) % 1 == 0 ? 0.125 : 0.25;
      }
      assertThat(volumes.measure[vertex]).isCloseTo(box, within(1e-14));
    }
    assertThat(volumes.negativeFaces()).isZero();
  }

  @Test
  void negativeFacesAreCountedInAWarning() {
    Mesh kite =
        Mesh.of(2, new double[] {0, 0, 2, -0.5, 4, 0, 2, 0.5}, new int[] {0, 1, 2, 0, 2, 3});
    assertThat(MeshQuality.of(kite).nonDelaunayFacets()).isEqualTo(1);
    Study study = Exact.study(kite, Problem.of(Equation.create().source(1)));
    assertThat(study.with(Setting.VOLUMES, Volumes.VORONOI).solve().warnings())
        .singleElement()
        .asString()
        .startsWith("1 Voronoi faces");
    assertThat(study.solve().levels().get(0).volumes()).isEqualTo(Volumes.DONALD);
  }

  @Test
  void aVolumeThatIsNotPositiveIsRefusedWithTheRemedy() {
    Mesh flat = Mesh.of(2, new double[] {0, 0, 4, 0, 2, 0.2}, new int[] {0, 1, 2});
    Problem problem =
        Problem.of(Equation.create().reaction(1)).boundary(Problem.DEFAULT, Condition.flux(0));
    assertThatThrownBy(
            () -> Exact.study(flat, problem).with(Setting.VOLUMES, Volumes.VORONOI).start())
        .isInstanceOf(InputException.class)
        .hasMessageContaining("not positive")
        .hasMessageContaining("donald");
  }
}
