package org.dualcell.adapters.draft;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.dualcell.Mesh;
import org.dualcell.Part;

/** The arrays of a mesh that is still being mended, with the origin of its cells and vertices. */
final class RawMesh {
  final int dimension;
  double[] coordinates;
  int[] cells;

  /** The file's number of each cell. */
  long[] numbers;

  /** The cells of each region, and the vertices of each boundary part's facets. */
  final Map<Part, int[]> regions = new LinkedHashMap<>();

  final Map<Part, int[]> boundaries = new LinkedHashMap<>();

  /** The vertices that the file lacks. They follow its own. */
  final List<Added> added = new ArrayList<>();

  /** What the last {@link #build} said of listed facets that belong to no cell. */
  final List<String> strays = new ArrayList<>();

  /** A vertex that is a weighted mean of earlier ones. */
  record Added(int[] from, double[] weights) {}

  RawMesh(int dimension, double[] coordinates, int[] cells, long[] numbers) {
    this.dimension = dimension;
    this.coordinates = coordinates;
    this.cells = cells;
    this.numbers = numbers;
  }

  Mesh build() {
    Mesh.Builder builder =
        Mesh.builder(dimension, coordinates, cells).naming(cell -> "element " + numbers[cell]);
    regions.forEach((part, members) -> builder.region(part.tag(), part.name(), members));
    boundaries.forEach((part, members) -> builder.boundary(part.tag(), part.name(), members));
    strays.clear();
    return builder.build(strays::add);
  }

  /** Values at the file's vertices, continued linearly to the added ones. */
  double[] extended(double[] values, int components) {
    double[] all = Arrays.copyOf(values, values.length + components * added.size());
    for (int k = values.length; k < all.length; k++) {
      Added vertex = added.get((k - values.length) / components);
      for (int own = 0; own < vertex.from.length; own++) {
        all[k] += vertex.weights[own] * all[vertex.from[own] * components + k % components];
      }
    }
    return all;
  }

  /** Replaces each cell and listed facet by its pieces, which may add vertices. */
  void split(UnaryOperator<int[]> ofCell, UnaryOperator<int[]> ofFacet) {
    int size = dimension + 1;
    IntStream.Builder pieces = IntStream.builder();
    int[] first = new int[numbers.length + 1];
    for (int cell = 0; cell < numbers.length; cell++) {
      int[] own = ofCell.apply(Arrays.copyOfRange(cells, size * cell, size * cell + size));
      Arrays.stream(own).forEach(pieces);
      first[cell + 1] = first[cell] + own.length / size;
    }
    cells = pieces.build().toArray();
    long[] old = numbers;
    numbers = new long[cells.length / size];
    for (int cell = 0; cell < old.length; cell++) {
      Arrays.fill(numbers, first[cell], first[cell + 1], old[cell]);
    }
    regions.replaceAll(
        (part, members) ->
            Arrays.stream(members)
                .flatMap(cell -> IntStream.range(first[cell], first[cell + 1]))
                .toArray());
    boundaries.replaceAll(
        (part, vertices) -> {
          IntStream.Builder facets = IntStream.builder();
          for (int k = 0; k < vertices.length; k += dimension) {
            Arrays.stream(ofFacet.apply(Arrays.copyOfRange(vertices, k, k + dimension)))
                .forEach(facets);
          }
          return facets.build().toArray();
        });
    coordinates = extended(coordinates, dimension);
  }
}
