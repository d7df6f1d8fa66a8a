package org.dualcell;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class MeshTest {
  private static final double[] SQUARE = {0, 0, 2, 0, 2, 1, 0, 1};
  private static final int[] HALVES = {0, 1, 2, 0, 3, 2};

  @Test
  void orientsCellsAndDerivesTheBoundary() {
    Mesh mesh =
        Mesh.builder(2, SQUARE, HALVES)
            .region(7, "all", 0, 1)
            .region(3, "upper", 1)
            .boundary(1, "bottom", 1, 0)
            .boundary(2, "diagonal", 0, 2)
            .build();
    assertThat(mesh.cells()).containsExactly(0, 1, 2, 0, 2, 3);
    assertThat(mesh.measure()).isEqualTo(2);
    assertThat(mesh.cellTags(1)).containsExactly(3, 7);
    assertThat(mesh.boundaryFacetCount()).isEqualTo(4);
    assertThat(mesh.facetTags(4)).containsExactly(2);
    assertThat(mesh.facetMeasure(4)).isCloseTo(Math.sqrt(5), within(1e-15));
  }

  @Test
  void facetsOfATetrahedronFaceOutward() {
    Mesh mesh =
        Mesh.of(3, new double[] {0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1}, new int[] {0, 2, 1, 3});
    for (int facet = 0; facet < 4; facet++) {
      int[] fromInside = {
        mesh.vertex(0, mesh.facetCorner(facet)),
        mesh.facetVertex(facet, 0),
        mesh.facetVertex(facet, 1),
        mesh.facetVertex(facet, 2)
      };
      assertThat(Mesh.of(3, mesh.coordinates(), fromInside).cells()).isEqualTo(fromInside);
    }
    assertThat(MeshQuality.of(mesh).minAngle())
        .isCloseTo(Math.toDegrees(Math.atan(Math.sqrt(2))), within(1e-10));
  }

  @Test
  void isNotChangedThroughItsArrays() {
    double[] coordinates = SQUARE.clone();
    Mesh mesh = Mesh.of(2, coordinates, HALVES);
    coordinates[0] = 9;
    mesh.coordinates()[0] = 9;
    assertThat(mesh.coordinate(0, 0)).isZero();
  }

  @Test
  void refusesWhatIsNoMesh() {
    assertThatThrownBy(() -> Mesh.of(2, SQUARE, new int[] {0, 1, 4}))
        .hasMessageContaining("cell 0 uses vertex 4");
    assertThatThrownBy(() -> Mesh.of(2, SQUARE, new int[] {0, 1, 2}))
        .hasMessageContaining("vertex 3 belongs to no cell");
    assertThatThrownBy(() -> Mesh.of(2, new double[] {0, 0, 1, 1, 2, 2}, new int[] {0, 1, 2}))
        .hasMessageContaining("cell 0 is degenerate");
    assertThatThrownBy(
            () ->
                Mesh.of(
                    2,
                    new double[] {0, 0, 1, 0, 0, 1, 0, -1, 1, 1},
                    new int[] {0, 1, 2, 0, 1, 3, 0, 1, 4}))
        .hasMessageContaining("cell 0, cell 1 and cell 2 share one facet");
    assertThatThrownBy(() -> Mesh.builder(2, SQUARE, HALVES).boundary(1, "stray", 1, 3).build())
        .hasMessageContaining("stray belong to no cell");
  }

  @Property(tries = 30, seed = "1")
  void aLinearFieldIsReadBackAnywhereAtAnyScale(
      @ForAll long seed, @ForAll @IntRange(min = -10, max = 6) int exponent) {
    int steps = 40;
    double scale = Math.pow(10, exponent);
    double[] coordinates =
        IntStream.range(0, 2 * steps + 2)
            .boxed()
            .flatMapToDouble(vertex -> DoubleStream.of(scale * (vertex >> 1), scale * (vertex & 1)))
            .toArray();
    Mesh strip =
        Mesh.of(
            2,
            coordinates,
            IntStream.range(0, 2 * steps)
                .flatMap(first -> IntStream.of(first, first + 1, first + 2))
                .toArray());
    Solution field =
        Solution.of(
            strip,
            IntStream.range(0, strip.vertexCount())
                .mapToDouble(vertex -> 3 * (vertex >> 1) - (vertex & 1))
                .toArray());
    double x = steps * new Random(seed).nextDouble();
    assertThat(field.valueAt(x * scale, scale)).isCloseTo(3 * x - 1, within(1e-11));
    assertThat(field.gradientAt(x * scale, scale / 3))
        .containsExactly(new double[] {3 / scale, -1 / scale}, within(1e-11 / scale));
    assertThatThrownBy(() -> field.valueAt(x * scale, 1.001 * scale))
        .hasMessageContaining("outside the mesh");
  }
}
