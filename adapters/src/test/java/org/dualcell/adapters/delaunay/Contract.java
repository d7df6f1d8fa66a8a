package org.dualcell.adapters.delaunay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dualcell.Mesh;
import org.dualcell.MeshQuality;
import org.dualcell.Refinement;

/** Checks what every Delaunay refinement guarantees, through the API alone. */
final class Contract {
  private final Refinement refinement;
  private final Mesh before;
  private final Mesh after;

  /** How far rounding may put a point from where it belongs. */
  private final double rounding;

  private Contract(Refinement refinement) {
    this.refinement = refinement;
    before = refinement.parent();
    after = refinement.mesh();
    rounding = 8 * Math.ulp(Arrays.stream(before.coordinates()).map(Math::abs).max().orElseThrow());
  }

  /** The refined mesh, once it has passed. */
  static Mesh check(Refinement refinement) {
    Contract contract = new Contract(refinement);
    assertThat(MeshQuality.of(contract.after).nonDelaunayFacets()).isZero();
    contract.checkVertices();
    contract.checkCells();
    contract.checkFacets();
    return contract.after;
  }

  static double[] point(Mesh mesh, int vertex) {
    return new double[] {mesh.coordinate(vertex, 0), mesh.coordinate(vertex, 1)};
  }

  static double[] centroid(Mesh mesh, int cell) {
    double[] sum = new double[2];
    for (int k = 0; k < 6; k++) {
      sum[k % 2] += mesh.coordinate(mesh.vertex(cell, k / 2), k % 2);
    }
    return new double[] {sum[0] / 3, sum[1] / 3};
  }

  private void checkVertices() {
    double[] old = before.coordinates();
    assertThat(Arrays.copyOf(after.coordinates(), old.length)).isEqualTo(old);
    assertThat(
            IntStream.range(0, after.vertexCount())
                .filter(vertex -> !holds(refinement.vertexHost(vertex), point(after, vertex))))
        .as("vertices outside their hosts")
        .isEmpty();
  }

  private void checkCells() {
    assertThat(
            IntStream.range(0, after.cellCount())
                .filter(cell -> !holds(refinement.cellParent(cell), centroid(after, cell))))
        .as("centroids outside their parents")
        .isEmpty();
    Map<List<Integer>, Double> areas = areas(after);
    double extent = Arrays.stream(lengths(before, facet -> facet)).sum();
    areas(before)
        .forEach(
            (tags, area) ->
                assertThat(areas.get(tags))
                    .isCloseTo(area, within(1e-11 * area + rounding * extent)));
  }

  private void checkFacets() {
    double[] lengths = lengths(after, refinement::facetParent);
    assertThat(
            IntStream.range(0, before.facetCount())
                .filter(f -> Math.abs(lengths[f] - before.facetMeasure(f)) > 16 * rounding))
        .as("facets whose pieces do not add up")
        .isEmpty();
  }

  private double[] lengths(Mesh mesh, IntUnaryOperator parent) {
    double[] sums = new double[before.facetCount()];
    for (int facet = 0; facet < mesh.facetCount(); facet++) {
      sums[parent.applyAsInt(facet)] += mesh.facetMeasure(facet);
    }
    return sums;
  }

  private static Map<List<Integer>, Double> areas(Mesh mesh) {
    return IntStream.range(0, mesh.cellCount())
        .boxed()
        .collect(Collectors.groupingBy(mesh::cellTags, Collectors.summingDouble(mesh::measure)));
  }

  private boolean holds(int cell, double[] point) {
    double[] weights = before.barycentric(cell, point);
    for (int corner = 0; corner < 3; corner++) {
      double[] a = point(before, before.vertex(cell, (corner + 1) % 3));
      double[] b = point(before, before.vertex(cell, (corner + 2) % 3));
      double height = 2 * before.measure(cell) / Math.hypot(a[0] - b[0], a[1] - b[1]);
      if ((weights[corner] + 1e-11) * height < -rounding) {
        return false;
      }
    }
    return true;
  }
}
