package org.dualcell.adapters.draft;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dualcell.InputException;
import org.dualcell.adapters.draft.Overlaps.Touch;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.index.strtree.STRtree;

/**
 * The common refinement of facets that lie on each other. Each pair shares a convex polygon, whose
 * corners are vertices of either or crossings of their edges. Both sides cut it into the same
 * triangles, and a tetrahedron with a changed face becomes the cone from its centroid.
 */
final class Overlay {
  /**
   * A facet counts as covered if its polygons miss less than this share, which rounding explains.
   */
  private static final double UNCOVERED = 0.01;

  /** The sine of an angle below which a polygon runs straight on. */
  private static final double STRAIGHT = 0.01;

  private final RawMesh raw;
  private final List<Vector3> points = new ArrayList<>();

  /** The vertices within each edge that has any. */
  private final Map<List<Integer>, Set<Integer>> onEdges = new HashMap<>();

  /** By their ascending vertices, the triangles of facets and of polygons. */
  private final Map<List<Integer>, int[]> pieces = new HashMap<>();

  Overlay(Skin skin, RawMesh raw, List<Touch> touches) {
    this.raw = raw;
    for (int k = 0; k < raw.coordinates.length; k += raw.dimension) {
      points.add(
          new Vector3(
              raw.coordinates[k],
              raw.coordinates[k + 1],
              raw.dimension == 3 ? raw.coordinates[k + 2] : 0));
    }
    Map<Integer, Set<Integer>> partners = new TreeMap<>();
    for (Touch touch : touches) {
      partners.computeIfAbsent(touch.facet(), unused -> new TreeSet<>()).add(touch.other());
      partners.computeIfAbsent(touch.other(), unused -> new TreeSet<>()).add(touch.facet());
    }
    STRtree index = new STRtree();
    IntStream.concat(
            partners.keySet().stream()
                .flatMapToInt(facet -> IntStream.of(skin.vertices(facet)))
                .distinct(),
            addCrossings(skin, partners))
        .forEach(vertex -> index.insert(shadow(vertex), vertex));
    Map<Integer, Set<Integer>> held = new HashMap<>();
    partners.forEach(
        (facet, others) ->
            held.put(facet, pointsOn(skin, facet, near(skin, facet, others), index)));
    if (raw.dimension == 3) {
      partners.forEach((facet, others) -> cover(skin, facet, others, held));
    }
  }

  private static double near(Skin skin, int facet, Set<Integer> others) {
    return Overlaps.ROUNDED
        * Math.min(
            skin.scaleOf(facet), others.stream().mapToDouble(skin::scaleOf).min().orElseThrow());
  }

  /** The index is plane, so points fall on it along a direction in which no usual mesh lines up. */
  private Envelope shadow(int vertex) {
    Vector3 point = points.get(vertex);
    double x = point.x() + point.z() / Math.PI;
    double y = point.y() + point.z() / Math.E;
    return new Envelope(x, x, y, y);
  }

  /** One vertex for each place at which edges cross. */
  private IntStream addCrossings(Skin skin, Map<Integer, Set<Integer>> partners) {
    List<RawMesh.Added> found = new ArrayList<>();
    DoubleStream.Builder reach = DoubleStream.builder();
    partners.forEach(
        (facet, others) -> {
          for (int other : others) {
            double near = near(skin, facet, Set.of(other));
            for (RawMesh.Added crossing :
                facet < other ? skin.crossings(facet, other, near) : List.<RawMesh.Added>of()) {
              found.add(crossing);
              reach.add(near);
            }
          }
        });
    int[] first =
        Coincidences.representatives(
            found.stream()
                .map(this::place)
                .flatMapToDouble(point -> DoubleStream.of(point.x(), point.y(), point.z()))
                .toArray(),
            reach.build().toArray());
    return IntStream.of(
        IntStream.range(0, first.length)
            .filter(k -> first[k] == k)
            .map(k -> add(found.get(k)))
            .toArray());
  }

  private Vector3 place(RawMesh.Added vertex) {
    Vector3 sum = new Vector3(0, 0, 0);
    for (int k = 0; k < vertex.from().length; k++) {
      sum = sum.minus(points.get(vertex.from()[k]).times(-vertex.weights()[k]));
    }
    return sum;
  }

  private int add(RawMesh.Added vertex) {
    raw.added.add(vertex);
    points.add(place(vertex));
    return points.size() - 1;
  }

  private int addCentroid(int[] corners) {
    return add(
        new RawMesh.Added(
            corners,
            DoubleStream.generate(() -> 1.0 / corners.length).limit(corners.length).toArray()));
  }

  private Set<Integer> pointsOn(Skin skin, int facet, double near, STRtree index) {
    Set<Integer> held = new TreeSet<>();
    Envelope box = new Envelope();
    for (int corner : skin.vertices(facet)) {
      held.add(corner);
      box.expandToInclude(shadow(corner));
    }
    box.expandBy(2 * near);
    for (Object found : index.query(box)) {
      int vertex = (Integer) found;
      for (List<Integer> edge : skin.edges(facet)) {
        if (skin.onEdge(edge, points.get(vertex), near)) {
          onEdges.computeIfAbsent(edge, unused -> new TreeSet<>()).add(vertex);
          held.add(vertex);
        }
      }
      if (skin.inFace(facet, points.get(vertex), near)) {
        held.add(vertex);
      }
    }
    return held;
  }

  private void cover(Skin skin, int facet, Set<Integer> others, Map<Integer, Set<Integer>> held) {
    int[] triangles =
        others.stream()
            .map(
                other ->
                    held.getOrDefault(facet, Set.of()).stream()
                        .filter(held.getOrDefault(other, Set.of())::contains)
                        .toList())
            .flatMapToInt(shared -> IntStream.of(polygon(shared)))
            .toArray();
    if (triangles.length > 0) {
      int[] own = skin.vertices(facet);
      if (!(Math.abs(area(triangles) / area(own) - 1) < UNCOVERED)) {
        throw refusal(skin, facet);
      }
      pieces.put(Skin.side(own), triangles);
    }
  }

  static InputException refusal(Skin skin, int facet) {
    return new InputException(
        "the mesh has hanging nodes or unmatched faces near "
            + skin.place(facet)
            + ", and cannot be made conforming, since the faces are warped or cover each other only"
            + " in part; export a conforming mesh");
  }

  private double area(int[] triangles) {
    return IntStream.range(0, triangles.length / 3)
        .mapToDouble(
            k -> cross(triangles[3 * k], triangles[3 * k + 1], triangles[3 * k + 2]).length())
        .sum();
  }

  private Vector3 cross(int at, int one, int other) {
    return points.get(one).minus(points.get(at)).cross(points.get(other).minus(points.get(at)));
  }

  /**
   * The triangles of the convex polygon that some ascending vertices bound; none if they are in
   * line.
   */
  private int[] polygon(List<Integer> vertices) {
    if (vertices.size() < 3) {
      return new int[0];
    }
    Vector3 centre = Vector3.mean(vertices.stream().map(points::get).toArray(Vector3[]::new));
    Vector3 along =
        Collections.max(
            vertices.stream().map(vertex -> points.get(vertex).minus(centre)).toList(),
            Comparator.comparingDouble(Vector3::length));
    Vector3 normal =
        Collections.max(
            vertices.stream().map(vertex -> along.cross(points.get(vertex).minus(centre))).toList(),
            Comparator.comparingDouble(Vector3::length));
    if (normal.length() < Overlaps.ROUNDED * along.dot(along)) {
      return new int[0];
    }
    return fan(
        vertices.stream()
            .sorted(
                Comparator.comparingDouble(
                    vertex ->
                        Math.atan2(
                            along.cross(points.get(vertex).minus(centre)).dot(normal.unit()),
                            along.dot(points.get(vertex).minus(centre)))))
            .mapToInt(vertex -> vertex)
            .toArray());
  }

  /** A fan from the lowest corner whose neighbours are corners too, or else from the centroid. */
  private int[] fan(int[] ring) {
    int size = ring.length;
    IntPredicate turns =
        k -> {
          Vector3 at = points.get(ring[k % size]);
          return size == 3
              || points
                      .get(ring[(k + 1) % size])
                      .minus(at)
                      .unit()
                      .cross(points.get(ring[(k + size - 1) % size]).minus(at).unit())
                      .length()
                  > STRAIGHT;
        };
    return pieces.computeIfAbsent(
        IntStream.of(ring).sorted().boxed().toList(),
        unused -> {
          int apex =
              IntStream.range(0, size)
                  .filter(k -> turns.test(k) && turns.test(k + 1) && turns.test(k + size - 1))
                  .map(k -> ring[k])
                  .min()
                  .orElseGet(() -> addCentroid(ring));
          return IntStream.range(0, size)
              .filter(k -> ring[k] != apex && ring[(k + 1) % size] != apex)
              .flatMap(k -> IntStream.of(apex, ring[k], ring[(k + 1) % size]))
              .toArray();
        });
  }

  /** A vertex, and those within its edge to another, in their order. */
  private IntStream row(int from, int to) {
    return IntStream.concat(
        IntStream.of(from),
        onEdges.getOrDefault(Skin.side(from, to), Set.of()).stream()
            .sorted(
                Comparator.comparingDouble(
                    vertex -> points.get(vertex).minus(points.get(from)).length()))
            .mapToInt(vertex -> vertex));
  }

  /** The pieces of an edge or a triangle. */
  int[] facet(int[] corners) {
    if (corners.length == 2) {
      int[] row = IntStream.concat(row(corners[0], corners[1]), IntStream.of(corners[1])).toArray();
      return IntStream.range(1, row.length)
          .flatMap(k -> IntStream.of(row[k - 1], row[k]))
          .toArray();
    }
    int[] covered = pieces.get(Skin.side(corners));
    if (covered != null) {
      return covered;
    }
    return IntStream.range(0, 3)
            .anyMatch(k -> onEdges.containsKey(Skin.side(corners[k], corners[(k + 1) % 3])))
        ? fan(IntStream.range(0, 3).flatMap(k -> row(corners[k], corners[(k + 1) % 3])).toArray())
        : corners;
  }

  /** The pieces of a cell. */
  int[] cell(int[] corners) {
    if (corners.length == 3) {
      return facet(corners);
    }
    int[] faces =
        IntStream.range(0, 4)
            .flatMap(
                k ->
                    IntStream.of(
                        facet(new int[] {corners[k], corners[(k + 1) % 4], corners[(k + 2) % 4]})))
            .toArray();
    if (faces.length == 12) {
      return corners;
    }
    int apex = addCentroid(corners);
    return IntStream.range(0, faces.length / 3)
        .flatMap(k -> IntStream.of(apex, faces[3 * k], faces[3 * k + 1], faces[3 * k + 2]))
        .toArray();
  }
}
