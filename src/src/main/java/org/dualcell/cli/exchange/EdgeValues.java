package org.dualcell.cli.exchange;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.dualcell.EdgeField;
import org.dualcell.Mesh;

/**
 * What an outside solution has on the edges of the case's mesh, beside its values at the vertices.
 */
interface EdgeValues {

  /** The vertex at one side of a cell's edge, in the order of {@link org.dualcell.Run#judge}. */
  static int end(Mesh mesh, int cell, int edge, int side) {
    int later = edge < 1 ? 1 : edge < 3 ? 2 : 3;
    return mesh.vertex(cell, side == 1 ? later : edge - later * (later - 1) / 2);
  }

  /** As {@link EdgeField#degree()}; 1 if it has nothing there. */
  int degree();

  /** The value in the middle between two of the mesh's vertices, if it has one. */
  OptionalDouble middle(int from, int to);

  /** From a file's elements, given the file's point for each vertex. */
  static EdgeValues listed(EdgeField field, int[] points) {
    Map<Long, Double> middles = new HashMap<>();
    for (int edge = 0; field.degree() == 2 && edge < field.middles().length; edge++) {
      middles.put(key(field.ends()[2 * edge], field.ends()[2 * edge + 1]), field.middles()[edge]);
    }
    return new EdgeValues() {
      @Override
      public int degree() {
        return field.degree();
      }

      @Override
      public OptionalDouble middle(int from, int to) {
        Double value = middles.get(key(points[from], points[to]));
        return value == null ? OptionalDouble.empty() : OptionalDouble.of(value);
      }
    };
  }

  /** An odd factor spreads the keys' hash codes, and keeps them distinct. */
  private static long key(int one, int other) {
    return ((long) Math.min(one, other) << 32 | Math.max(one, other)) * 0x9e3779b97f4a7c15L;
  }

  /** From points without cells, by their positions along the edges. */
  final class Located implements EdgeValues {

    /**
     * A point within this share of an edge's length tells the degree; a curved edge's may be off by
     * the next.
     */
    private static final double ON_EDGE = 0.03;

    private static final double OFF_CHORD = 0.25;
    private static final int HIGHEST = 10;

    private final Mesh mesh;
    private final double[] places;
    private final NearestPoints search;
    private final double[] field;

    /** Takes the places of the mesh's vertices, and the points with their values. */
    Located(Mesh mesh, double[] places, NearestPoints search, double[] field) {
      this.mesh = mesh;
      this.places = places;
      this.search = search;
      this.field = field;
    }

    /** The most equal parts into which points cut an edge of the first cell. */
    @Override
    public int degree() {
      int edges = mesh.dimension() * (mesh.dimension() + 1) / 2;
      // There are at least as many edges as vertices, but for one.
      return IntStream.rangeClosed(
              2, Math.min(HIGHEST, (field.length - 1) / (mesh.vertexCount() - 1)))
          .filter(
              parts ->
                  IntStream.range(0, edges)
                      .anyMatch(edge -> cut(end(mesh, 0, edge, 0), end(mesh, 0, edge, 1), parts)))
          .max()
          .orElse(1);
    }

    private boolean cut(int from, int to, int parts) {
      return IntStream.range(1, parts)
          .noneMatch(k -> near(from, to, (double) k / parts, ON_EDGE).isEmpty());
    }

    private List<Integer> near(int from, int to, double share, double reach) {
      double[] place =
          IntStream.range(0, 3)
              .mapToDouble(
                  axis -> (1 - share) * places[3 * from + axis] + share * places[3 * to + axis])
              .toArray();
      return search.nearest(place, 0, reach * NearestPoints.distance(places, from, places, to));
    }

    /** Of several values at one place, as on a slit, none is taken. */
    @Override
    public OptionalDouble middle(int from, int to) {
      double[] values =
          near(from, to, 0.5, OFF_CHORD).stream()
              .mapToDouble(point -> field[point])
              .distinct()
              .toArray();
      return values.length == 1 ? OptionalDouble.of(values[0]) : OptionalDouble.empty();
    }
  }
}
