package org.dualcell.adapters.mesher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.dualcell.Mesh;
import org.dualcell.Meshing;
import org.dualcell.adapters.jts.Outlines;
import org.junit.jupiter.api.Test;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;

/** Outlines as a GIS has them: zones drawn on top of each other, and very many lines. */
class LayersTest {
  private final GeometryFactory factory = new GeometryFactory();

  private Geometry box(double west, double east, double south, double north) {
    return factory.toGeometry(new Envelope(west, east, south, north));
  }

  private static Mesh mesh(List<Geometry> geometries, List<String> names) {
    return Meshing.of(new TinfourMesher())
        .withSize(1e9)
        .withMinAngle(0)
        .mesh(Outlines.of(geometries, names, "layer"))
        .mesh();
  }

  @Test
  void aPolygonInsideAnotherTakesItsArea() {
    Mesh mesh =
        mesh(
            List.of(box(2, 3, 2, 3), box(0, 10, 0, 10), box(0, 5, 0, 5)),
            List.of("lens", "sand", "clay"));
    double[] areas = new double[3];
    IntStream.range(0, mesh.cellCount())
        .forEach(cell -> areas[mesh.cellTags(cell).get(0) - 1] += mesh.measure(cell));
    assertThat(areas).containsExactly(new double[] {1, 75, 24}, within(1e-12));
  }

  @Test
  void twoEqualPolygonsAreRefused() {
    assertThatThrownBy(() -> mesh(List.of(box(0, 1, 0, 1), box(0, 1, 0, 1)), List.of("a", "b")))
        .hasMessageContaining("overlap wholly");
  }

  @Test
  void moreLinesThanTinfourTakesAllBecomeEdges() {
    Random random = new Random(5);
    List<Geometry> layer = new ArrayList<>(List.of(box(-3, 103, -3, 103)));
    double length = 0;
    for (int line = 0; line < 8300; line++) {
      Coordinate from = new Coordinate(100 * random.nextDouble(), 100 * random.nextDouble());
      Coordinate to =
          new Coordinate(from.x + 2 * random.nextDouble(), from.y + random.nextDouble() / 8);
      layer.add(factory.createLineString(new Coordinate[] {from, to}));
      length += from.distance(to);
    }
    Mesh mesh = mesh(layer, Collections.nCopies(layer.size(), "fault"));
    assertThat(mesh.measure()).isCloseTo(106 * 106, within(1e-7));
    assertThat(
            IntStream.range(mesh.boundaryFacetCount(), mesh.facetCount())
                .mapToDouble(mesh::facetMeasure)
                .sum())
        .isCloseTo(length, within(1e-7));
  }
}
