package org.dualcell.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.dualcell.Mesh;

/** Small meshes with two regions and two boundary parts: of unit size, tiny, and far from 0. */
final class Samples {
  private static final int[] TRIANGLES = {0, 1, 3, 0, 3, 2};
  private static final int[] TETRAHEDRA = {
    0, 1, 3, 7, 0, 1, 5, 7, 0, 2, 3, 7, 0, 2, 6, 7, 0, 4, 5, 7, 0, 4, 6, 7
  };
  private static final int BOXES = 4;

  private Samples() {}

  /** The samples of those dimensions that a provider supports; fails if there is none. */
  static List<Mesh> meshes(IntPredicate supports) {
    List<Mesh> meshes = new ArrayList<>();
    for (int dimension : IntStream.of(2, 3).filter(supports).toArray()) {
      meshes.add(bar(dimension, 1, 0));
      meshes.add(bar(dimension, 1e-10, 0));
      meshes.add(bar(dimension, 10, 5e6));
    }
    assertFalse(meshes.isEmpty(), "supports neither 2 nor 3 dimensions");
    return meshes;
  }

  /** The area, volume or length that each set of region tags and of boundary tags covers. */
  private static Map<String, Double> measures(Mesh mesh) {
    Map<String, Double> measures = new TreeMap<>();
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      measures.merge("regions " + mesh.cellTags(cell), mesh.measure(cell), Double::sum);
    }
    for (int facet = 0; facet < mesh.facetCount(); facet++) {
      measures.merge(
          "boundary parts " + mesh.facetTags(facet), mesh.facetMeasure(facet), Double::sum);
    }
    return measures;
  }

  /** Fails unless each region and boundary part has the same size in both meshes. */
  static void requireSameParts(Mesh expected, Mesh actual) {
    Map<String, Double> found = measures(actual);
    Map<String, Double> wanted = measures(expected);
    assertEquals(wanted.keySet(), found.keySet(), "the tags in use");
    wanted.forEach(
        (part, size) ->
            assertEquals(size, found.getOrDefault(part, 0.0), 1e-8 * size, "the size of " + part));
  }

  /** The centroid of a cell. */
  static double[] centroid(Mesh mesh, int cell) {
    int corners = mesh.dimension() + 1;
    double[] point = new double[mesh.dimension()];
    Arrays.setAll(
        point,
        axis ->
            IntStream.range(0, corners)
                    .mapToDouble(corner -> mesh.coordinate(mesh.vertex(cell, corner), axis))
                    .sum()
                / corners);
    return point;
  }

  /** A row of boxes along the last axis. A vertex's low bits give its other coordinates. */
  private static Mesh bar(int dimension, double size, double offset) {
    int last = dimension - 1;
    int layer = 1 << last;
    double[] coordinates = new double[(BOXES + 1) * layer * dimension];
    Arrays.setAll(
        coordinates,
        index -> {
          int steps = (index / dimension) >> (index % dimension);
          return offset + size * (index % dimension == last ? steps : steps & 1);
        });
    int[] box = dimension == 2 ? TRIANGLES : TETRAHEDRA;
    int[] cells = new int[BOXES * box.length];
    Arrays.setAll(cells, index -> box[index % box.length] + index / box.length * layer);
    Mesh plain = Mesh.of(dimension, coordinates, cells);
    int half = plain.cellCount() / 2;
    return Mesh.builder(dimension, coordinates, cells)
        .region(1, "near", IntStream.range(0, half).toArray())
        .region(2, "far", IntStream.range(half, plain.cellCount()).toArray())
        .boundary(3, "front", facets(plain, cell -> cell < half))
        .boundary(4, "back", facets(plain, cell -> cell >= half))
        .build();
  }

  private static int[] facets(Mesh mesh, IntPredicate ofCell) {
    return IntStream.range(0, mesh.facetCount())
        .filter(facet -> ofCell.test(mesh.facetCell(facet)))
        .flatMap(
            facet ->
                IntStream.range(0, mesh.dimension()).map(index -> mesh.facetVertex(facet, index)))
        .toArray();
  }
}
