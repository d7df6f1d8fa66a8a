package org.dualcell.engine.shape;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dualcell.InputException;
import org.dualcell.Setting;
import org.dualcell.ShapeSamples;
import org.dualcell.engine.fem.Places;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.spi.Projection;

/** Checks the shapes that the user gives against the vertices, and enters them in an atlas. */
final class GivenShapes {
  /** Vertices may miss a given shape by this share of a facet's size, beside their rounding. */
  private static final double TOLERANCE = 1e-4;

  /** Each edge on a given shape gains so many samples, so that the written mesh keeps the shape. */
  private static final int NODES_PER_EDGE = 3;

  private GivenShapes() {}

  /**
   * Enters a part's shape for those of its sampled facets that have none yet.
   *
   * @throws InputException if their vertices do not lie on it
   */
  static void enter(Atlas atlas, String part, Projection projection, int[] members) {
    SampledFacets facets = atlas.facets;
    String subject = Setting.EXACT_SHAPES + "." + part;
    Manifold manifold =
        new Manifold(
            point -> project(projection, point, facets.dimension, subject),
            0,
            Manifold.Basis.GIVEN);
    for (int facet : members) {
      double size = facets.size(facet);
      for (int k = 0; k < facets.dimension; k++) {
        Point vertex = facets.point(facets.vertex(facet, k));
        double distance = manifold.project(vertex).distance(vertex);
        if (distance > TOLERANCE * size + 2 * facets.noise(size)) {
          throw new InputException(
              subject,
              String.format(
                  Locale.ROOT,
                  "the part '%s' does not lie on this shape: its vertex at %s is %.3g away. Check"
                      + " the shape's numbers and units, and that the part holds no other facets",
                  part,
                  place(vertex, facets.dimension),
                  distance));
        }
      }
      atlas.onFacet[facet] = atlas.onFacet[facet] == null ? manifold : atlas.onFacet[facet];
    }
    atlas.findings.add(new Finding("given", members, 0, 0, true));
  }

  private static Point project(Projection projection, Point point, int dimension, String subject) {
    double[] image;
    try {
      image = projection.project(point.toArray(dimension));
    } catch (RuntimeException | LinkageError thrown) {
      InputException fault =
          new InputException(
              subject,
              "the projection threw " + thrown + " for the point " + place(point, dimension));
      fault.initCause(thrown);
      throw fault;
    }
    if (image == null || image.length != dimension || !Double.isFinite(Vectors.sum(image))) {
      throw new InputException(
          subject,
          "the shape was not found near "
              + place(point, dimension)
              + ", so the part does not lie on it; a formula must be 0 on the part, and change sign"
              + " across it");
    }
    return Point.at(image, dimension, 0);
  }

  private static String place(Point point, int dimension) {
    return Arrays.stream(point.toArray(dimension))
        .mapToObj(Places::brief)
        .collect(Collectors.joining(", ", "(", ")"));
  }

  /** The samples with nodes of higher order on the given shapes, where they have none yet. */
  static ShapeSamples recorded(
      Atlas atlas, Function<int[], Optional<Manifold>> manifoldOf, ShapeSamples.Source source) {
    SampledFacets facets = atlas.facets;
    ShapeSamples samples = facets.samples;
    DoubleStream.Builder points = DoubleStream.builder();
    Arrays.stream(samples.points()).forEach(points);
    int count = samples.points().length / facets.dimension;
    List<int[]> edges = new ArrayList<>(samples.edges());
    Set<Edge> seen = new HashSet<>();
    for (int facet = 0; facet < facets.count; facet++) {
      Manifold own = atlas.onFacet[facet];
      for (int k = 0;
          own != null && own.basis() == Manifold.Basis.GIVEN && k < facets.dimension;
          k++) {
        Edge edge = Edge.of(facets.vertex(facet, k), facets.vertex(facet, k + 1));
        if (seen.add(edge) && facets.along(edge.low(), edge.high()).length == 2) {
          int[] meeting =
              facets.dimension == 2
                  ? new int[] {facet}
                  : facets.facetsAt(edge).stream().mapToInt(Integer::intValue).toArray();
          Manifold manifold = manifoldOf.apply(meeting).orElse(own);
          IntStream.Builder nodes = IntStream.builder().add(edge.low());
          for (int node = 1; node <= NODES_PER_EDGE; node++) {
            Point chord =
                facets
                    .point(edge.low())
                    .towards(facets.point(edge.high()), node / (NODES_PER_EDGE + 1.0));
            Arrays.stream(manifold.project(chord).toArray(facets.dimension)).forEach(points);
            nodes.add(count++);
          }
          edges.add(nodes.add(edge.high()).build().toArray());
        }
      }
    }
    // Each given shape becomes one entity.
    int[] entities = samples.entities().clone();
    int last = Math.max(0, Arrays.stream(entities).max().orElse(0));
    Map<Manifold, Integer> numbers = new HashMap<>();
    for (int facet = 0; facet < facets.count; facet++) {
      Manifold own = atlas.onFacet[facet];
      if (own != null && own.basis() == Manifold.Basis.GIVEN) {
        entities[facet] = numbers.computeIfAbsent(own, unused -> last + 1 + numbers.size());
      }
    }
    return samples.knowing(source, points.build().toArray(), entities, samples.corners(), edges);
  }
}
