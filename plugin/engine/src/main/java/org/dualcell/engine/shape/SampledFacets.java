package org.dualcell.engine.shape;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.dualcell.ShapeSamples;

/** The geometry and adjacency of a mesh's {@link ShapeSamples}. */
final class SampledFacets {
  /** Points may miss a shape by this share of its extent, as CAD kernels let them. */
  private static final double CAD_TOLERANCE = 1e-7;

  /** A miss below this share of the extent is the rounding of a mesher and of the fit. */
  private static final double ROUNDING = 1e-11;

  /** Rounded coordinates are never taken to be wrong by more than this share of an edge. */
  private static final double COARSEST = 0.02;

  /** A point this near to a chord, as a share of its length, lies on it. */
  private static final double COLLINEAR = 1e-9;

  final ShapeSamples samples;
  final int dimension;
  final int count;

  private final Map<Edge, int[]> edgeNodes = new HashMap<>();
  private final Map<Edge, List<Integer>> facetsAt = new LinkedHashMap<>();
  private final Map<Integer, Edge> edgeOfNode = new HashMap<>();
  private final BitSet corners = new BitSet();
  private final double noise;
  private final double rounding;

  SampledFacets(ShapeSamples samples, double scale) {
    this.samples = samples;
    dimension = samples.dimension();
    count = samples.entities().length;
    noise = Precision.of(samples.points(), scale);
    rounding = Precision.ofDoubles(samples.points());
    samples.edges().forEach(edge -> edgeNodes.put(Edge.of(edge[0], edge[edge.length - 1]), edge));
    edgeNodes.forEach(
        (edge, nodes) ->
            Arrays.stream(nodes, 1, nodes.length - 1).forEach(node -> edgeOfNode.put(node, edge)));
    Arrays.stream(samples.corners()).forEach(corners::set);
    for (int facet = 0; facet < count; facet++) {
      for (int k = 0; k < dimension; k++) {
        facetsAt.computeIfAbsent(ridge(facet, k), unused -> new ArrayList<>(2)).add(facet);
      }
    }
  }

  Point point(int index) {
    return Point.at(samples.points(), dimension, index);
  }

  List<Point> points(int[] indices) {
    return Arrays.stream(indices).mapToObj(this::point).toList();
  }

  /** One of a facet's points, counted round and round. */
  int vertex(int facet, int k) {
    return samples.facets()[dimension * facet + k % dimension];
  }

  int entity(int facet) {
    return samples.entities()[facet];
  }

  /** Where a facet meets others: in 3D the edge from its k-th point, and in 2D that point. */
  Edge ridge(int facet, int k) {
    return Edge.of(vertex(facet, k), vertex(facet, k + dimension - 2));
  }

  Set<Edge> ridges() {
    return facetsAt.keySet();
  }

  List<Integer> facetsAt(Edge ridge) {
    return facetsAt.getOrDefault(ridge, List.of());
  }

  /** The facet across one of a facet's ridges; -1 unless just two meet there. */
  int across(int facet, int k) {
    List<Integer> meeting = facetsAt(ridge(facet, k));
    return meeting.size() == 2 ? meeting.get(0) + meeting.get(1) - facet : -1;
  }

  boolean isCorner(int point) {
    return corners.get(point);
  }

  /** The points of an edge from one end to the other, with any nodes of higher order. */
  int[] along(int from, int to) {
    int[] nodes = edgeNodes.isEmpty() ? null : edgeNodes.get(Edge.of(from, to));
    if (nodes == null) {
      return new int[] {from, to};
    }
    return IntStream.range(0, nodes.length)
        .map(k -> nodes[nodes[0] == from ? k : nodes.length - 1 - k])
        .toArray();
  }

  /** The edge on which two points follow each other. */
  Edge edgeWith(int point, int next) {
    return edgeOfNode.getOrDefault(point, edgeOfNode.getOrDefault(next, Edge.of(point, next)));
  }

  /** All points of some facets, each once. */
  int[] pointsOf(int... facets) {
    IntStream.Builder points = IntStream.builder();
    for (int facet : facets) {
      for (int k = 0; k < dimension; k++) {
        Arrays.stream(along(vertex(facet, k), vertex(facet, k + 1))).forEach(points);
      }
    }
    return points.build().distinct().toArray();
  }

  /** A normal of either sign whose length is the facet's measure. */
  Point normal(int facet) {
    Point origin = point(vertex(facet, 0));
    Point first = point(vertex(facet, 1)).minus(origin);
    return first.cross(
        dimension == 2 ? new Point(0, 0, 1) : point(vertex(facet, 2)).minus(origin).times(0.5));
  }

  /** About the length of a facet's edges. */
  double size(int facet) {
    double measure = normal(facet).length();
    return dimension == 2 ? measure : Math.sqrt(2 * measure);
  }

  /** How far rounding may have moved a point among edges of about this length. */
  double noise(double edge) {
    return Math.max(rounding, Math.min(noise, COARSEST * edge));
  }

  /** How far a point may be from the line or plane of its neighbours and still lie on it. */
  double flatness(double edge) {
    return 2 * noise(edge) + COLLINEAR * edge;
  }

  /** How far points may miss a shape that is recognised in them. */
  double tolerance(double edge, double extent) {
    return 2 * noise(edge) + CAD_TOLERANCE * extent;
  }

  /** The deviation of a shape that misses its points by a distance. */
  double deviation(double miss, double extent) {
    return miss > rounding + ROUNDING * extent ? miss : 0;
  }

  /** Whether any edge of a facet has nodes of higher order. */
  boolean hasNodes(int facet) {
    return !edgeNodes.isEmpty()
        && IntStream.range(0, dimension)
            .anyMatch(k -> edgeNodes.containsKey(Edge.of(vertex(facet, k), vertex(facet, k + 1))));
  }

  /** What the file says of the facets that share an entity with this one, if anything. */
  Optional<Evidence> evidence(int facet) {
    if (entity(facet) > 0) {
      return Optional.of(corners.isEmpty() ? Evidence.ENTITY : Evidence.CAD);
    }
    if (hasNodes(facet)) {
      return Optional.of(Evidence.ENTITY);
    }
    return samples.source() == ShapeSamples.Source.MESHER
        ? Optional.of(Evidence.GROUP)
        : Optional.empty();
  }

  /** The sets of chosen facets that hang together across the ridges that pass a test. */
  List<int[]> components(int[] chosen, Joint joined) {
    Set<Integer> left = new HashSet<>();
    Arrays.stream(chosen).forEach(left::add);
    List<int[]> components = new ArrayList<>();
    for (int seed : chosen) {
      if (!left.remove(seed)) {
        continue;
      }
      List<Integer> found = new ArrayList<>(List.of(seed));
      for (int next = 0; next < found.size(); next++) {
        int facet = found.get(next);
        for (int k = 0; k < dimension; k++) {
          int other = across(facet, k);
          if (left.contains(other) && joined.test(facet, k, other)) {
            left.remove(other);
            found.add(other);
          }
        }
      }
      components.add(found.stream().mapToInt(Integer::intValue).toArray());
    }
    return components;
  }

  /** A test on a facet's k-th ridge, across which another lies. */
  @FunctionalInterface
  interface Joint {
    boolean test(int facet, int k, int other);
  }
}
