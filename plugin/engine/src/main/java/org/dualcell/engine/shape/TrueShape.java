package org.dualcell.engine.shape;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.dualcell.CurvedPart;
import org.dualcell.InputException;
import org.dualcell.Mesh;
import org.dualcell.Setting;
import org.dualcell.ShapeMode;
import org.dualcell.ShapeSamples;
import org.dualcell.spi.Projection;

/**
 * The true boundary and interfaces of a mesh and of all its refinements.
 *
 * <p>A vertex, edge or facet of any of these meshes is known here by its origins: the sampled
 * facets of which the facets around it are pieces.
 */
public final class TrueShape {
  /** A distance below this share of a facet's size is the rounding of a mesher or of a fit. */
  static final double NEGLIGIBLE = 1e-11;

  private final Atlas atlas;
  private final SampledFacets facets;
  private final ShapeSamples samples;

  /** The sampled facets that are curved, or touch a curve or a curved facet. */
  private final BitSet affected = new BitSet();

  /** Filled on demand, by one thread at a time. */
  private final Map<List<Integer>, Optional<Manifold>> junctions = new HashMap<>();

  /**
   * A shape that the user gives.
   *
   * @param sides which of the first mesh's sides lie on it
   */
  public record Given(String part, Projection projection, IntPredicate sides) {}

  /**
   * Finds the shape of a mesh.
   *
   * @param scale the factor by which its coordinates differ from those that its file has rounded
   * @throws InputException if a part does not lie on its given shape
   */
  public TrueShape(Mesh mesh, double scale, ShapeMode mode, List<Given> given) {
    boolean polygon = mode == ShapeMode.POLYGON || mesh.dimension() == 1;
    ShapeSamples known = ShapeSamples.of(polygon ? mesh.withoutShape() : mesh);
    facets = new SampledFacets(known, scale);
    atlas =
        new Atlas(facets, mode == ShapeMode.SMOOTH || known.source() == ShapeSamples.Source.SMOOTH);
    for (Given part : given) {
      int[] members =
          IntStream.range(0, known.sides().length)
              .filter(k -> part.sides.test(known.sides()[k]))
              .map(k -> known.origins()[k])
              .distinct()
              .toArray();
      if (members.length == 0) {
        throw new InputException(
            Setting.EXACT_SHAPES + "." + part.part,
            "'"
                + part.part
                + "' holds no facet of the boundary or of an interface; choose another part");
      }
      GivenShapes.enter(atlas, part.part, part.projection, members);
    }
    if (facets.dimension == 3) {
      SurfaceFinder.complete(atlas, !polygon);
    } else if (!polygon) {
      atlas.addFacetCurves();
    }
    if (!polygon) {
      Fillets.note(atlas);
    }
    findAffected();
    samples =
        GivenShapes.recorded(
            atlas, this::at, atlas.smooth ? ShapeSamples.Source.SMOOTH : known.source());
  }

  private void findAffected() {
    BitSet points = new BitSet();
    atlas
        .onEdge
        .keySet()
        .forEach(edge -> IntStream.of(edge.low(), edge.high()).forEach(points::set));
    for (int k = 0; k < facets.samples.facets().length; k++) {
      if (atlas.onFacet[k / facets.dimension] != null) {
        points.set(facets.samples.facets()[k]);
      }
    }
    for (int k = 0; k < facets.samples.facets().length; k++) {
      if (points.get(facets.samples.facets()[k])) {
        affected.set(k / facets.dimension);
      }
    }
  }

  /** The samples of the first mesh, with all that is known now, or of a refinement of it. */
  @SuppressWarnings("ReferenceEquality") // refinements share the points
  public ShapeSamples samplesOn(Mesh mesh) {
    return mesh.shapeSamples().filter(own -> own.points() == samples.points()).orElse(samples);
  }

  /** Whether a part that was found may be a fillet of one edge. */
  public static boolean fillet(CurvedPart part) {
    return part.kind().equals(Fillets.KIND);
  }

  /** Whether anything is curved. */
  public boolean curved() {
    return !affected.isEmpty();
  }

  /** Whether the pieces of a sampled facet may have a vertex on something curved. */
  public boolean affects(int origin) {
    return affected.get(origin);
  }

  /** The manifold of a vertex, edge or facet with these origins, unless it is flat. */
  public Optional<Manifold> at(int[] origins) {
    if (origins.length == 1) {
      return Optional.ofNullable(atlas.onFacet[origins[0]]);
    }
    return junctions.computeIfAbsent(
        Arrays.stream(origins).sorted().boxed().toList(), this::junction);
  }

  /** Whether two origins lie on one smooth curve or surface, which is not flat. */
  public boolean smoothBetween(int origin, int other) {
    if (atlas.onFacet[origin] == null || atlas.onFacet[other] == null) {
      return false;
    }
    int[] shared = shared(List.of(origin, other));
    return facets.dimension == 2
        ? Math.abs(facets.normal(origin).unit().dot(facets.normal(other).unit()))
            > Math.cos(Evidence.SMOOTH.onCircle)
        : shared.length != 2 || !atlas.ridges.contains(Edge.of(shared[0], shared[1]));
  }

  /** Whether an edge with these origins lies inside a flat face of a 3D mesh. */
  boolean withinPlane(int[] origins) {
    int[] shared = shared(Arrays.stream(origins).boxed().toList());
    return facets.dimension == 3
        && Arrays.stream(origins).allMatch(origin -> atlas.onFacet[origin] == null)
        && (shared.length == 3
            || (shared.length == 2 && !atlas.ridges.contains(Edge.of(shared[0], shared[1]))));
  }

  /** The unit normal of a sampled facet, of either sign. */
  Point normal(int origin) {
    return facets.normal(origin).unit();
  }

  /** How near to the shape a point on a sampled facet is as good as on it. */
  public double rounding(int origin, Point point) {
    return NEGLIGIBLE * facets.size(origin) + 4 * point.rounding();
  }

  /** The sampled points that all the origins have. */
  private int[] shared(List<Integer> origins) {
    return IntStream.range(0, facets.dimension)
        .map(k -> facets.vertex(origins.get(0), k))
        .filter(
            point ->
                origins.stream()
                    .allMatch(
                        facet ->
                            IntStream.range(0, facets.dimension)
                                .anyMatch(k -> facets.vertex(facet, k) == point)))
        .toArray();
  }

  private Optional<Manifold> junction(List<Integer> origins) {
    int[] shared = shared(origins);
    Optional<Edge> edge =
        shared.length == 2 ? Optional.of(Edge.of(shared[0], shared[1])) : Optional.empty();
    Optional<Manifold> curve = edge.map(atlas.onEdge::get);
    List<Manifold> surfaces =
        origins.stream().map(facet -> atlas.onFacet[facet]).filter(Objects::nonNull).toList();
    if (surfaces.isEmpty()) {
      return curve;
    }
    if (shared.length == 0
        || (edge.isPresent() && !atlas.ridges.contains(edge.get()))
        || (curve.isEmpty() && within(surfaces, origins))) {
      return Optional.of(
          Collections.max(surfaces, Comparator.comparingDouble(Manifold::deviation)));
    }
    return Optional.of(
        Junction.of(
            origins.stream().map(this::sheet).toList(),
            curve,
            Point.centroid(facets.points(shared)),
            facets.dimension + 1 - shared.length));
  }

  /** Whether all origins have one manifold, as on a sphere or along a divided chord. */
  private static boolean within(List<Manifold> surfaces, List<Integer> origins) {
    return surfaces.size() == origins.size() && surfaces.stream().distinct().count() == 1;
  }

  private Junction.Sheet sheet(int facet) {
    Point normal = facets.normal(facet).unit();
    Point origin = facets.point(facets.vertex(facet, 0));
    return new Junction.Sheet(
        Objects.requireNonNullElseGet(
            atlas.onFacet[facet],
            () ->
                new Manifold(
                    point -> point.plus(-point.minus(origin).dot(normal), normal),
                    0,
                    Manifold.Basis.RECOGNISED)),
        normal,
        facets.size(facet));
  }

  /** What was found, with the parts that it belongs to in the first mesh. */
  public List<CurvedPart> parts(Mesh mesh) {
    if (atlas.findings.isEmpty()) {
      return List.of();
    }
    PartLabels labels = new PartLabels(mesh, samples);
    return atlas.findings.stream()
        .map(
            found ->
                new CurvedPart(
                    found.kind(),
                    labels.of(found.facets()),
                    found.facets().length,
                    found.radius(),
                    found.deviation(),
                    found.followed()))
        .toList();
  }
}
