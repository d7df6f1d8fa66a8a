package org.dualcell.adapters.delaunay;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.dualcell.Mesh;

/** Meshes to refine. */
final class Shapes {
  private Shapes() {}

  /** Right triangles on a rectangle of unit width. */
  static Mesh grid(int size, double height) {
    double[] coordinates = new double[2 * (size + 1) * (size + 1)];
    for (int vertex = 0; 2 * vertex < coordinates.length; vertex++) {
      int row = vertex / (size + 1);
      coordinates[2 * vertex] = (double) (vertex % (size + 1)) / size;
      coordinates[2 * vertex + 1] = height * row / size;
    }
    int[] cells =
        IntStream.range(0, size * size)
            .map(square -> square + square / size)
            .flatMap(v -> IntStream.of(v, v + 1, v + size + 2, v, v + size + 2, v + size + 1))
            .toArray();
    return Mesh.of(2, coordinates, cells);
  }

  /**
   * A shaken and squeezed grid with cells missing at random, so with holes, pinched vertices and
   * loose pieces, and with ragged regions and tagged edges.
   */
  static Mesh ragged(Random random, double scale, double offset) {
    int size = 2 + random.nextInt(7);
    double height = random.nextBoolean() ? 1 : Math.pow(10, -2 * random.nextDouble());
    double shake = random.nextInt(3) * 0.16 / size;
    double missing = random.nextInt(3) * 0.15;
    double turn = random.nextInt(2) * random.nextDouble();
    Mesh grid = grid(size, 1);
    int[] kept =
        IntStream.range(0, grid.cellCount())
            .filter(cell -> cell == 0 || random.nextDouble() >= missing)
            .flatMap(cell -> IntStream.range(0, 3).map(corner -> grid.vertex(cell, corner)))
            .toArray();
    int[] used = Arrays.stream(kept).distinct().sorted().toArray();
    int[] cells = Arrays.stream(kept).map(vertex -> Arrays.binarySearch(used, vertex)).toArray();
    double[] coordinates = new double[2 * used.length];
    for (int k = 0; k < used.length; k++) {
      double x = grid.coordinate(used[k], 0) + shake * (random.nextDouble() - 0.5) * 1.5;
      double y = height * (grid.coordinate(used[k], 1) + shake * (random.nextDouble() - 0.5) * 1.5);
      coordinates[2 * k] = offset + scale * (x * Math.cos(turn) - y * Math.sin(turn));
      coordinates[2 * k + 1] = 10 * offset + scale * (x * Math.sin(turn) + y * Math.cos(turn));
    }
    int count = cells.length / 3;
    int[] edges =
        random
            .ints(4, 0, count)
            .flatMap(cell -> IntStream.of(cells[3 * cell], cells[3 * cell + 1]))
            .toArray();
    return Mesh.builder(2, coordinates, cells)
        .region(1, "lower", IntStream.range(0, count / 2).toArray())
        .region(2, "specks", random.ints(random.nextInt(6), 0, count).toArray())
        .boundary(1, "wires", edges)
        .build();
  }

  /** Wedges of unequal lengths around the origin, each a region of its own. */
  static Mesh fan(Random random, double offset, double... degrees) {
    double[] coordinates = new double[2 * degrees.length + 4];
    double angle = random.nextDouble();
    for (int ray = 0; ray <= degrees.length; ray++) {
      double length = 0.3 + random.nextDouble();
      coordinates[2 * ray + 2] = length * Math.cos(angle);
      coordinates[2 * ray + 3] = length * Math.sin(angle);
      angle += Math.toRadians(degrees[ray % degrees.length]);
    }
    Arrays.setAll(coordinates, k -> coordinates[k] + offset);
    int[] cells =
        IntStream.range(0, degrees.length).flatMap(k -> IntStream.of(0, k + 1, k + 2)).toArray();
    Mesh.Builder builder = Mesh.builder(2, coordinates, cells);
    for (int cell = 0; cell < degrees.length; cell++) {
      builder.region(cell + 1, "wedge " + cell, cell);
    }
    return builder.build();
  }

  static Mesh moved(Mesh mesh, double scale, double offset) {
    double[] coordinates = mesh.coordinates();
    Arrays.setAll(coordinates, k -> scale * coordinates[k] + (k % 2 == 0 ? offset : 10 * offset));
    return Mesh.of(2, coordinates, mesh.cells());
  }
}
