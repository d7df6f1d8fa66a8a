package org.dualcell.adapters.draft;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.dualcell.InputException;
import org.dualcell.Mesh;
import org.dualcell.ShapeSamples;

/**
 * A mesh's {@link ShapeSamples} as a list of numbers, for formats that can hold one.
 *
 * <p>The list has the version, a checksum of the mesh's facets, and the source. Then follow points,
 * facets, entities, corners, origins and each edge, all after their lengths. An empty list says
 * that nothing is known.
 */
public final class StoredShape {
  private static final int VERSION = 1;
  private static final List<ShapeSamples.Source> SOURCES =
      List.of(ShapeSamples.Source.VERTICES, ShapeSamples.Source.MESHER, ShapeSamples.Source.SMOOTH);

  private final double[] numbers;
  private int next;

  private StoredShape(double[] numbers) {
    this.numbers = numbers;
  }

  /** The list for a mesh. */
  public static double[] encode(Mesh mesh) {
    if (mesh.shapeSamples().isEmpty()) {
      return new double[0];
    }
    ShapeSamples samples = mesh.shapeSamples().get();
    DoubleStream.Builder list = DoubleStream.builder();
    list.add(VERSION).add(checksum(mesh, samples.sides())).add(SOURCES.indexOf(samples.source()));
    list.add(samples.points().length);
    Arrays.stream(samples.points()).forEach(list);
    Stream.concat(
            Stream.of(samples.facets(), samples.entities(), samples.corners(), samples.origins()),
            samples.edges().stream())
        .forEach(
            indices -> {
              list.add(indices.length);
              Arrays.stream(indices).forEach(list::add);
            });
    return list.build().toArray();
  }

  /** The samples in a list that is not empty, unless it is damaged or the mesh has been edited. */
  static Optional<ShapeSamples> decode(double[] numbers, Mesh mesh) {
    int[] sides = ShapeSamples.of(mesh).sides();
    if (numbers.length < 3
        || numbers[0] != VERSION
        || numbers[1] != checksum(mesh, sides)
        || !(numbers[2] >= 0 && numbers[2] < SOURCES.size())) {
      return Optional.empty();
    }
    try {
      return Optional.of(new StoredShape(numbers).samples(mesh.dimension(), sides));
    } catch (InputException damaged) {
      return Optional.empty();
    }
  }

  private ShapeSamples samples(int dimension, int[] sides) {
    next = 3;
    double[] points = reals();
    int[] facets = indices();
    int[] entities = indices();
    int[] corners = indices();
    int[] origins = indices();
    List<int[]> edges = new ArrayList<>();
    while (next < numbers.length) {
      edges.add(indices());
    }
    return new ShapeSamples(
        SOURCES.get((int) numbers[2]),
        dimension,
        points,
        facets,
        entities,
        corners,
        edges,
        sides,
        origins);
  }

  private double[] reals() {
    if (next >= numbers.length || !(numbers[next] >= 0 && numbers[next] < numbers.length - next)) {
      throw new InputException("the list ends early");
    }
    int from = next + 1;
    next = from + (int) numbers[next];
    return Arrays.copyOfRange(numbers, from, next);
  }

  private int[] indices() {
    return Arrays.stream(reals()).mapToInt(number -> (int) number).toArray();
  }

  private static int checksum(Mesh mesh, int[] sides) {
    int corners = mesh.dimension() + 1;
    int sum = 0;
    for (int side : sides) {
      for (int k = 1; k < corners; k++) {
        int vertex = mesh.vertex(side / corners, (side + k) % corners);
        for (int axis = 0; axis < mesh.dimension(); axis++) {
          sum = 31 * sum + Double.hashCode(mesh.coordinate(vertex, axis) + 0.0);
        }
      }
    }
    return sum;
  }
}
