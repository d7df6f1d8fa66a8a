package org.dualcell.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.dualcell.InputException;
import org.dualcell.Mesh;
import org.dualcell.Volumes;
import org.dualcell.adapters.jts.DualPolygons;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.volumes.ControlVolumes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.locationtech.jts.geom.Geometry;
import org.tinfour.common.Vertex;
import org.tinfour.standard.IncrementalTin;
import org.tinfour.utils.TriangleCollector;
import org.tinfour.voronoi.BoundedVoronoiDiagram;
import org.tinfour.voronoi.ThiessenPolygon;

/** Holds the adapters' dual against the engine's volumes and Tinfour's Voronoi diagram. */
class DualPolygonsTest {
  private static final int SIDE = 8;

  @Property(tries = 30, seed = "5")
  void areasAreTheEngines(@ForAll long seed, @ForAll Volumes asked, @ForAll boolean regular) {
    Mesh mesh = triangulate(scatter(seed, regular ? 0 : 0.45));
    Volumes kind = asked == Volumes.AUTO ? Volumes.VORONOI : asked;
    double turn = new Random(seed).nextDouble();
    check(placed(mesh, turn, 1, 0), asked, kind, 1e-11);
    check(placed(mesh, turn, 1e-10, 0), asked, kind, 1e-11);
    check(placed(mesh, turn, 1, 5e6), asked, kind, 1e-7);
  }

  @Property(tries = 20, seed = "6")
  void innerAreasAreTinfours(@ForAll long seed) {
    List<Vertex> sites = scatter(seed, 0.45);
    List<Geometry> ours = DualPolygons.of(triangulate(sites), Volumes.VORONOI);
    List<ThiessenPolygon> inner =
        new BoundedVoronoiDiagram(sites, null)
            .getPolygons().stream()
                .filter(polygon -> depth(polygon.getVertex().getIndex()) > 1)
                .toList();
    assertThat(inner).hasSize((SIDE - 3) * (SIDE - 3));
    for (ThiessenPolygon polygon : inner) {
      assertThat(ours.get(polygon.getVertex().getIndex()).getArea())
          .isCloseTo(polygon.getArea(), within(1e-10));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"VORONOI", "DONALD"})
  void slitsAndPinchesGiveValidGeometry(Volumes kind) {
    double[] slit = {0, 0, 1, 0, 0, 1, -1, 0, 0, -1, 0.8, 0};
    check(Mesh.of(2, slit, new int[] {0, 1, 2, 0, 2, 3, 0, 3, 4, 0, 4, 5}), kind, kind, 1e-12);
    check(Mesh.of(2, Arrays.copyOf(slit, 10), new int[] {0, 1, 2, 0, 3, 4}), kind, kind, 1e-12);
  }

  @Test
  void anObtuseBoundaryHasOnlyADonaldDual() {
    Mesh mesh = Mesh.of(2, new double[] {0, 0, 4, 0, 1, 1}, new int[] {0, 1, 2});
    assertThatThrownBy(() -> DualPolygons.of(mesh, Volumes.VORONOI))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("Delaunay", "vtu-donald");
    check(mesh, Volumes.AUTO, Volumes.DONALD, 1e-12);
  }

  private static void check(Mesh mesh, Volumes asked, Volumes kind, double tolerance) {
    Grid grid = new Grid(mesh, (count, task) -> IntStream.range(0, count).forEach(task));
    double[] measures = new ControlVolumes(grid, kind).measure;
    List<Geometry> volumes = DualPolygons.of(mesh, asked);
    assertThat(volumes).hasSize(mesh.vertexCount()).allMatch(Geometry::isValid);
    for (int vertex = 0; vertex < volumes.size(); vertex++) {
      assertThat(volumes.get(vertex).getArea() / measures[grid.ownVertex[vertex]])
          .isCloseTo(1, within(tolerance));
    }
  }

  /** The number of lattice steps from a site to the boundary. */
  private static int depth(int site) {
    int column = site % (SIDE + 1);
    int row = site / (SIDE + 1);
    return Math.min(Math.min(column, SIDE - column), Math.min(row, SIDE - row));
  }

  /** A lattice whose inner sites move, but stay out of the circles over the boundary's edges. */
  private static List<Vertex> scatter(long seed, double reach) {
    Random random = new Random(seed);
    List<Vertex> sites = new ArrayList<>();
    for (int row = 0; row <= SIDE; row++) {
      for (int column = 0; column <= SIDE; column++) {
        double width = depth(sites.size()) == 0 ? 0 : 2 * reach;
        double x = column + width * (random.nextDouble() - 0.5);
        double y = row + width * (random.nextDouble() - 0.5);
        sites.add(new Vertex(x, y, 0, sites.size()));
      }
    }
    return sites;
  }

  private static Mesh triangulate(List<Vertex> sites) {
    IncrementalTin tin = new IncrementalTin(1);
    tin.add(sites, null);
    IntStream.Builder cells = IntStream.builder();
    TriangleCollector.visitTriangles(
        tin, corners -> Arrays.stream(corners).mapToInt(Vertex::getIndex).forEach(cells));
    return Mesh.of(
        2,
        sites.stream().flatMapToDouble(site -> DoubleStream.of(site.x, site.y)).toArray(),
        cells.build().toArray());
  }

  private static Mesh placed(Mesh mesh, double turn, double scale, double offset) {
    double[] moved = new double[2 * mesh.vertexCount()];
    for (int vertex = 0; vertex < mesh.vertexCount(); vertex++) {
      double x = scale * mesh.coordinate(vertex, 0);
      double y = scale * mesh.coordinate(vertex, 1);
      moved[2 * vertex] = offset / 10 + x * Math.cos(turn) - y * Math.sin(turn);
      moved[2 * vertex + 1] = offset + x * Math.sin(turn) + y * Math.cos(turn);
    }
    return Mesh.of(2, moved, mesh.cells());
  }
}
