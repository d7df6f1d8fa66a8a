package org.dualcell.engine.shape;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.dualcell.engine.linalg.Vectors;

/**
 * A smooth surface through the vertices of a patch of triangles. A polynomial is fitted around each
 * vertex, and a triangle blends those of its three. Their disagreement, and that with polynomials
 * of lower degree, show how well the vertices fix the surface.
 */
final class BlendedSurface {

  /** Higher fits need more rings than a coarse patch has. */
  private static final int HIGHEST_DEGREE = 5;

  /** A fit takes this many points for each of its terms. */
  private static final double POINTS_PER_TERM = 1.5;

  /** A facet whose normal has a smaller cosine with a vertex's is too steep to be a height. */
  private static final double FACING = 0.35;

  /** Beyond so many rings of neighbours a fit is no longer local. */
  private static final int MOST_RINGS = 6;

  /** Secant steps from a facet reach rounding in fewer. */
  private static final int NEWTON_STEPS = 12;

  /** The deviation as a multiple of the differences between fits. */
  private static final double SAFETY = 1.5;

  /** By degree, the least deviation as a share of the sag: few points may agree by symmetry. */
  private static final double[] LEAST_SHARE = {0, 0, 0.3, 0.03, 0, 0};

  private record Fits(HeightFit best, HeightFit lower, int degree) {}

  private final SampledFacets facets;

  /** The facets' normals, all on one side. */
  private final Map<Integer, Point> normals = new HashMap<>();

  private final Map<Integer, List<Integer>> around = new HashMap<>();
  private final Map<Integer, Fits> fits = new HashMap<>();

  /** Takes a patch in which each facet but the first lies next to an earlier one. */
  BlendedSurface(SampledFacets facets, int[] patch) {
    this.facets = facets;
    for (int facet : patch) {
      Point normal = facets.normal(facet);
      double agreement = 0;
      for (int k = 0; k < 3; k++) {
        agreement += normal.dot(normals.getOrDefault(facets.across(facet, k), Point.ZERO).unit());
        around.computeIfAbsent(facets.vertex(facet, k), unused -> new ArrayList<>()).add(facet);
      }
      normals.put(facet, normal.times(agreement < 0 ? -1 : 1));
    }
  }

  private Point normal(int facet) {
    return normals.getOrDefault(facet, Point.ZERO).unit();
  }

  private Fits fit(int vertex) {
    Set<Integer> reached = new LinkedHashSet<>(around.getOrDefault(vertex, List.of()));
    Point axis = reached.stream().map(this::normal).reduce(Point.ZERO, Point::plus).unit();
    int[] near = new int[0];
    for (int ring = 0; ring < MOST_RINGS; ring++) {
      near = facets.pointsOf(reached.stream().mapToInt(Integer::intValue).toArray());
      if (near.length > POINTS_PER_TERM * HeightFit.terms(HIGHEST_DEGREE)) {
        break;
      }
      for (int point : near) {
        around.getOrDefault(point, List.of()).stream()
            .filter(facet -> normal(facet).dot(axis) > FACING)
            .forEach(reached::add);
      }
    }
    int degree = HIGHEST_DEGREE;
    while (degree > 2 && near.length <= POINTS_PER_TERM * HeightFit.terms(degree)) {
      degree--;
    }
    List<Point> points = facets.points(near);
    Point origin = facets.point(vertex);
    Frame frame =
        Frame.about(
            origin, new HeightFit(Frame.about(origin, axis, points), points, 2).normal(), points);
    return new Fits(
        new HeightFit(frame, points, degree),
        new HeightFit(frame, points, Math.max(2, degree - 1)),
        degree);
  }

  /**
   * The surface over one facet.
   *
   * @param borders the curve on which an edge lies; the surface is bent to pass through it
   */
  Manifold manifold(int facet, Function<Edge, Optional<Manifold>> borders) {
    Point[] corners = new Point[3];
    Fits[] own = new Fits[3];
    List<Optional<Manifold>> curves = new ArrayList<>();
    for (int k = 0; k < 3; k++) {
      corners[k] = facets.point(facets.vertex(facet, k));
      own[k] = fits.computeIfAbsent(facets.vertex(facet, k), this::fit);
      curves.add(borders.apply(facets.ridge(facet, k)));
    }
    Blend blend = new Blend(corners, own, curves, normal(facet));
    double deviation = 0;
    for (int k = 0; k <= 3; k++) {
      Point chord =
          k == 3 ? Point.centroid(List.of(corners)) : corners[k].towards(corners[(k + 1) % 3], 0.5);
      Point point = blend.project(chord);
      double[] shares = blend.barycentric(point);
      double differences = 0;
      for (int corner = 0; corner < 3; corner++) {
        differences +=
            Math.abs(shares[corner])
                * Math.max(
                    Math.abs(own[corner].best.height(point)),
                    Math.abs(own[corner].lower.height(point)));
        deviation = Math.max(deviation, LEAST_SHARE[own[corner].degree] * point.distance(chord));
      }
      double sag = point.distance(chord);
      double least =
          k == 3 ? 0 : LocalInterpolant.leastShare(sag, corners[k].distance(corners[(k + 1) % 3]));
      deviation = Math.max(deviation, Math.max(SAFETY * differences, least * sag));
    }
    return new Manifold(blend::project, deviation, Manifold.Basis.RECONSTRUCTED);
  }

  private record Blend(
      Point[] corners, Fits[] fits, List<Optional<Manifold>> borders, Point normal) {
    double[] barycentric(Point point) {
      double[] shares = new double[3];
      Arrays.setAll(
          shares,
          k ->
              corners[(k + 1) % 3]
                  .minus(point)
                  .cross(corners[(k + 2) % 3].minus(point))
                  .dot(normal));
      double sum = Vectors.sum(shares);
      Arrays.setAll(shares, k -> shares[k] / sum);
      return shares;
    }

    private double blended(Point point) {
      double[] shares = barycentric(point);
      return shares[0] * fits[0].best.height(point)
          + shares[1] * fits[1].best.height(point)
          + shares[2] * fits[2].best.height(point);
    }

    /** The blended height, less what it has on each border, faded towards the other edges. */
    private double height(Point point) {
      double height = blended(point);
      double[] shares = barycentric(point);
      for (int k = 0; k < 3; k++) {
        int next = (k + 1) % 3;
        double along = (1 + shares[next] - shares[k]) / 2;
        if (borders.get(k).isPresent() && along > 0 && along < 1) {
          double fade = Math.max(0, Math.min(1, shares[k] * shares[next] / (along * (1 - along))));
          height -=
              fade
                  * blended(borders.get(k).get().project(corners[k].towards(corners[next], along)));
        }
      }
      return height;
    }

    /** The secant method along the blended normal. */
    Point project(Point point) {
      double[] shares = barycentric(point);
      Point direction = Point.ZERO;
      for (int k = 0; k < 3; k++) {
        direction = direction.plus(Math.max(0, shares[k]), fits[k].best.normal());
      }
      direction = direction.unit();
      double size = corners[0].distance(corners[1]);
      double reached = 0;
      double height = height(point);
      double slope = 1;
      for (int step = 0;
          step < NEWTON_STEPS && Math.abs(height) > 1e-14 * size + point.rounding();
          step++) {
        double change = Math.max(-size / 2, Math.min(size / 2, -height / slope));
        reached += change;
        double next = height(point.plus(reached, direction));
        slope = Math.max(0.3, Math.min(3, (next - height) / change));
        height = next;
      }
      return point.plus(reached, direction);
    }
  }
}
