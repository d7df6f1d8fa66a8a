package org.dualcell.engine.shape;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Recognises a cylinder, cone, sphere, torus or other quadric in a patch of triangles.
 *
 * <p>The vertices of a coarse patch often lie on several: two rings lie on a cylinder and on a
 * sphere. So the simplest shapes are tried first, about the axes that the patch's borders suggest.
 */
final class QuadricFinder {
  /** The longest borders that are asked for an axis. */
  private static final int MOST_BORDERS = 8;

  /** A fit is the only one if the next best misses by so many tolerances. */
  private static final double UNIQUE = 30;

  /** Free fits need some more points than they have terms. */
  private static final int SPARE_POINTS = 4;

  /** The most vertices of a regular solid, which lie on a sphere though its faces are meant. */
  private static final int REGULAR_SOLID = 20;

  /** The cosine of the greatest angle between a facet and the shape at its vertices. */
  private static final double ALONG = 0.3;

  /** Where the gradient falls below this share of its greatest, two sheets cross. */
  private static final double SINGULAR = 1e-3;

  /**
   * A shape that fits.
   *
   * @param confirmed false if it only passes through three points of a profile, as any can
   */
  record Match(AlgebraicFit fit, boolean confirmed) {}

  private final SampledFacets facets;
  private final int[] patch;
  private final Evidence evidence;
  private final List<Point> points;
  private final Frame free;
  private final double tolerance;
  private final double sharpest;
  private final boolean ruled;
  private final List<Frame> directions = new ArrayList<>();
  private final List<Frame> axes = new ArrayList<>();

  QuadricFinder(SampledFacets facets, Creases creases, int[] patch, Evidence evidence) {
    this.facets = facets;
    this.patch = patch;
    this.evidence = evidence;
    points = facets.points(facets.pointsOf(patch));
    free = Frame.amid(points);
    tolerance = facets.tolerance(facets.size(patch[0]), free.scale());
    ruled = !creases.hasInnerVertex(patch);
    Set<Integer> inside = Arrays.stream(patch).boxed().collect(Collectors.toSet());
    Set<Edge> border = new LinkedHashSet<>();
    double most = 0;
    for (int facet : patch) {
      for (int k = 0; k < 3; k++) {
        int other = facets.across(facet, k);
        if (inside.contains(other)) {
          most = Math.max(most, creases.angle(facet, k, other));
        } else {
          border.add(facets.ridge(facet, k));
        }
      }
    }
    sharpest = most;
    Chain.of(facets, border, facets::isCorner).stream()
        .flatMap(
            chain ->
                Stream.concat(
                    Stream.of(chain),
                    new Polyline(facets, chain).smoothStretches(Evidence.ENTITY).stream()))
        .sorted(Comparator.comparingInt(Chain::steps).reversed())
        .limit(MOST_BORDERS)
        .forEach(this::suggest);
  }

  /** A straight border suggests its direction, a plane one its normal, and a circle its axis. */
  private void suggest(Chain border) {
    List<Point> along = facets.points(border.distinct());
    if (new Polyline(facets, border).sides() == 1) {
      directions.add(
          Frame.about(
              free.origin(), along.get(along.size() - 1).minus(along.get(0)).unit(), points));
      return;
    }
    Frame plane = Frame.amid(along);
    if (plane.thickness(along) <= tolerance) {
      directions.add(Frame.about(free.origin(), plane.axis(), points));
      Curve.fit(AlgebraicFit.Family.CIRCLE, facets, border.distinct())
          .filter(circle -> evidence.stated() || along.size() >= Curve.CIRCLE_POINTS)
          .ifPresent(circle -> axes.add(Frame.about(circle.centre(), plane.axis(), points)));
    }
  }

  /** The simplest shape that fits, if any does. */
  Optional<Match> find() {
    // A ring and its pole lie on a cone and on a sphere alike.
    if (!ruled && axes.stream().anyMatch(axis -> profile(axis, true) < 3)) {
      return Optional.empty();
    }
    boolean prism = sharpest > evidence.onCircle;
    return first(
            prism ? List.of() : directions,
            AlgebraicFit.Family.CIRCLE,
            3,
            evidence.stated() ? 4 : Curve.CIRCLE_POINTS)
        .or(() -> first(prism ? List.of() : axes, AlgebraicFit.Family.CONE, 2, 2))
        .or(() -> freely(AlgebraicFit.Family.SPHERE))
        .or(() -> first(axes, AlgebraicFit.Family.TORUS, 3, 4))
        .or(
            () ->
                first(
                    prism ? List.of() : directions,
                    AlgebraicFit.Family.CONIC,
                    Curve.CONIC_POINTS,
                    Curve.CONIC_POINTS))
        .or(() -> freely(AlgebraicFit.Family.QUADRIC))
        .or(() -> freely(AlgebraicFit.Family.CYCLIDE));
  }

  /** Tries frames in which the points have at least so many places in the profile. */
  private Optional<Match> first(
      List<Frame> frames, AlgebraicFit.Family family, int least, int confirming) {
    boolean revolved = family == AlgebraicFit.Family.CONE || family == AlgebraicFit.Family.TORUS;
    for (Frame frame : frames) {
      int places = profile(frame, revolved);
      if (places >= least) {
        AlgebraicFit fit = new AlgebraicFit(family, frame, points);
        if (fit.miss <= tolerance && follows(fit)) {
          return Optional.of(new Match(fit, places >= confirming));
        }
      }
    }
    return Optional.empty();
  }

  private Optional<Match> freely(AlgebraicFit.Family family) {
    if (ruled && facets.samples.edges().isEmpty() && family == AlgebraicFit.Family.SPHERE) {
      return Optional.empty(); // the two rings of a prism
    }
    return Optional.of(family)
        .filter(chosen -> points.size() >= chosen.terms(Point.ZERO).length + SPARE_POINTS)
        .filter(chosen -> sharpest <= evidence.onConic || (!ruled && points.size() > REGULAR_SOLID))
        .map(chosen -> new AlgebraicFit(chosen, free, points))
        .filter(
            fit ->
                fit.miss <= tolerance
                    && fit.runnerUp > UNIQUE * fit.miss + facets.flatness(facets.size(patch[0]))
                    && follows(fit))
        .map(fit -> new Match(fit, true));
  }

  /** A point's place in the profile that is extruded along an axis, or revolved about it. */
  static Point inProfile(Frame frame, Point point, boolean revolved) {
    Point local = frame.local(point).times(frame.scale());
    return revolved
        ? new Point(Math.hypot(local.x(), local.y()), local.z(), 0)
        : new Point(local.x(), local.y(), 0);
  }

  /** The number of distinct places in a profile, as far as it matters. */
  private int profile(Frame frame, boolean revolved) {
    List<Point> places = new ArrayList<>();
    for (int k = 0; k < points.size() && places.size() < Curve.CONIC_POINTS; k++) {
      Point place = inProfile(frame, points.get(k), revolved);
      if (places.stream().allMatch(known -> known.distance(place) > UNIQUE * tolerance)) {
        places.add(place);
      }
    }
    return places.size();
  }

  /** Whether the facets are chords of one sheet of the shape, which a pair of planes lacks. */
  private boolean follows(AlgebraicFit fit) {
    DoubleSummaryStatistics slopes = new DoubleSummaryStatistics();
    for (int facet : patch) {
      List<Point> corners =
          facets.points(IntStream.range(0, 3).map(k -> facets.vertex(facet, k)).toArray());
      if (Math.abs(fit.normal(Point.centroid(corners)).unit().dot(facets.normal(facet).unit()))
          < ALONG) {
        return false;
      }
      corners.forEach(corner -> slopes.accept(fit.normal(corner).length()));
    }
    return fit.family == AlgebraicFit.Family.CONE || slopes.getMin() > SINGULAR * slopes.getMax();
  }
}
