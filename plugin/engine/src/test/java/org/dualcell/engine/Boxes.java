package org.dualcell.engine;

import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.dualcell.Field;
import org.dualcell.Mesh;

/** Meshes of the unit square and cube, with a part per side and a region per half. */
public final class Boxes {
  private static final String[] SIDES = {"left", "right", "bottom", "top", "back", "front"};
  private static final int[][] PATHS = {
    {0, 1, 2}, {1, 0, 2}, {0, 2, 1}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}
  };

  private Boxes() {}

  /** Right triangles or Kuhn's tetrahedra, with n steps per side. */
  public static Mesh regular(int dimension, int n) {
    return shaken(dimension, n, 0, 0);
  }

  /**
   * The same with vertices moved at random by a share of a step, but never off a side or off the
   * plane x = 1/2 between the regions "west" and "east".
   */
  public static Mesh shaken(int dimension, int n, double share, long seed) {
    Random random = new Random(seed);
    int[] stride = {1, n + 1, (n + 1) * (n + 1)};
    int count = stride[dimension - 1] * (n + 1);
    double[] coordinates = new double[count * dimension];
    IntStream.Builder cells = IntStream.builder();
    for (int vertex = 0; vertex < count; vertex++) {
      boolean inner = true;
      for (int axis = 0; axis < dimension; axis++) {
        int step = vertex / stride[axis] % (n + 1);
        boolean held = step == 0 || step == n || (axis == 0 && 2 * step == n);
        coordinates[vertex * dimension + axis] =
            (step + (held ? 0 : share * (2 * random.nextDouble() - 1))) / n;
        inner &= step < n;
      }
      for (int path = 0; inner && path < (dimension == 2 ? 2 : 6); path++) {
        cells.add(vertex);
        for (int k = 0, corner = vertex; k < dimension; k++) {
          corner += stride[PATHS[path][k]];
          cells.add(corner);
        }
      }
    }
    return tagged(Mesh.of(dimension, coordinates, cells.build().toArray()));
  }

  private static Mesh tagged(Mesh bare) {
    int dimension = bare.dimension();
    Mesh.Builder builder = Mesh.builder(dimension, bare.coordinates(), bare.cells());
    for (int side = 0; side < 2 * dimension; side++) {
      int axis = side / 2;
      int at = side % 2;
      builder.boundary(
          side + 1,
          SIDES[side],
          IntStream.range(0, bare.facetCount())
              .filter(
                  facet ->
                      corners(bare, facet).allMatch(vertex -> bare.coordinate(vertex, axis) == at))
              .flatMap(facet -> corners(bare, facet))
              .toArray());
    }
    IntPredicate west =
        cell ->
            IntStream.rangeClosed(0, dimension)
                .allMatch(corner -> bare.coordinate(bare.vertex(cell, corner), 0) <= 0.5);
    builder.region(1, "west", IntStream.range(0, bare.cellCount()).filter(west).toArray());
    return builder
        .region(2, "east", IntStream.range(0, bare.cellCount()).filter(west.negate()).toArray())
        .build();
  }

  private static IntStream corners(Mesh mesh, int facet) {
    return IntStream.range(0, mesh.dimension()).map(index -> mesh.facetVertex(facet, index));
  }

  /** A field's values at the vertices. */
  public static double[] sample(Mesh mesh, Field field) {
    return IntStream.range(0, mesh.vertexCount())
        .mapToDouble(
            vertex ->
                field.at(
                    mesh.coordinate(vertex, 0),
                    mesh.coordinate(vertex, 1),
                    mesh.dimension() == 3 ? mesh.coordinate(vertex, 2) : 0))
        .toArray();
  }
}
