package org.dualcell.adapters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.dualcell.Mesh;
import org.dualcell.MeshFile;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SplitTest {
  /** A cube, a cube of two prisms beside it, and a pyramid on top, under any numbering. */
  @Property(seed = "1", tries = 200)
  void solidsSplitConformingly(@ForAll long seed) {
    List<String> points = new ArrayList<>(List.of("0.5 0.5 2"));
    IntStream.range(0, 12).forEach(k -> points.add(k % 3 + " " + k / 3 % 2 + " " + k / 6));
    List<String> shuffled = new ArrayList<>(points);
    Collections.shuffle(shuffled, new Random(seed));
    Function<IntStream, String> nodes =
        corners ->
            corners
                .mapToObj(corner -> " " + (shuffled.indexOf(points.get(corner)) + 1))
                .collect(Collectors.joining());
    MeshFile file =
        Samples.read(
            Samples.msh(
                String.join(";", shuffled),
                "5 0"
                    + nodes.apply(IntStream.of(1, 2, 5, 4, 7, 8, 11, 10))
                    + ";6 0"
                    + nodes.apply(IntStream.of(2, 3, 6, 8, 9, 12))
                    + ";6 0"
                    + nodes.apply(IntStream.of(2, 6, 5, 8, 12, 11))
                    + ";7 0"
                    + nodes.apply(IntStream.of(7, 8, 11, 10, 0))
                    + ";3 1 4"
                    + nodes.apply(IntStream.of(1, 2, 5, 4))));
    Mesh mesh = file.mesh();
    assertThat(mesh.measure()).isCloseTo(2 + 1.0 / 3, within(1e-14));
    assertThat(IntStream.range(0, mesh.boundaryFacetCount()).mapToDouble(mesh::facetMeasure).sum())
        .isCloseTo(9 + Math.sqrt(5), within(1e-13));
    assertThat(
            IntStream.range(0, mesh.facetCount()).filter(facet -> !mesh.facetTags(facet).isEmpty()))
        .hasSize(2);
    assertThat(file.warnings()).isEmpty();
    assertThat(file.notes()).singleElement().asString().contains("split");
  }

  @ParameterizedTest
  @ValueSource(strings = {"1 2 3 4", "2 3 4 1"})
  void aDartTakesItsInnerDiagonal(String corners) {
    MeshFile file = Samples.read(Samples.msh("0 0 0;10 -1 0;9 0 0;10 1 0", "3 0 " + corners));
    assertThat(file.mesh().measure()).isEqualTo(9);
    assertThat(file.cellNumber(1)).isEqualTo(1);
  }
}
