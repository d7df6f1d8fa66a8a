package org.dualcell.engine.shape;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** Finds the curves in chains of edges: the facets of a 2D mesh, or the ridges of a 3D one. */
final class CurveFinder {
  /** Vertices look smooth if their curve's deviation is at most this share of its sag. */
  private static final double SMOOTH_LOOK = 0.7;

  private final SampledFacets facets;
  private final List<Curve> curves = new ArrayList<>();

  /** By point, those next to it in any chain. */
  private final Map<Integer, Set<Integer>> neighbours = new HashMap<>();

  CurveFinder(SampledFacets facets) {
    this.facets = facets;
  }

  /** Notes a chain as something that curves may be tangent to. */
  void addNeighbour(Chain chain) {
    for (int step = 0; step < chain.steps(); step++) {
      neighbours
          .computeIfAbsent(chain.at(step), unused -> new LinkedHashSet<>())
          .add(chain.at(step + 1));
      neighbours
          .computeIfAbsent(chain.at(step + 1), unused -> new LinkedHashSet<>())
          .add(chain.at(step));
    }
  }

  /** Looks for curves in a chain. */
  void add(Chain chain, Evidence evidence) {
    addNeighbour(chain);
    Polyline line = new Polyline(facets, chain);
    if (line.sides() == 1 && !chain.closed()) {
      return;
    }
    Optional<AlgebraicFit> whole =
        line.hasLine(evidence) && !line.divided()
            ? Optional.empty()
            : recognise(chain, line, evidence);
    if (whole.isPresent()) {
      curves.add(new Curve(chain, chain, evidence, whole.get(), true));
      return;
    }
    for (Chain stretch : line.smoothStretches(evidence)) {
      Polyline own = new Polyline(facets, stretch);
      if (!own.divided() || evidence == Evidence.SMOOTH) {
        addStretch(stretch, own.turningPoints(), evidence);
      }
    }
  }

  private Optional<AlgebraicFit> recognise(Chain chain, Polyline line, Evidence evidence) {
    int[] points = chain.distinct();
    double turn = line.sharpestTurn();
    Optional<AlgebraicFit> circle =
        points.length >= Curve.CIRCLE_POINTS && turn <= evidence.onCircle
            ? Curve.fit(AlgebraicFit.Family.CIRCLE, facets, points)
            : Optional.empty();
    // Two straight sides are a conic too, and so is a regular polygon that turns too sharply.
    return circle.isEmpty()
            && points.length >= Curve.CONIC_POINTS
            && turn <= evidence.onConic
            && !line.divided()
        ? Curve.fit(AlgebraicFit.Family.CONIC, facets, points)
        : circle;
  }

  private void addStretch(Chain chain, Chain samples, Evidence evidence) {
    Optional<AlgebraicFit> fit = recognise(samples, new Polyline(facets, samples), evidence);
    if (fit.isPresent()) {
      curves.add(new Curve(chain, samples, evidence, fit.get(), true));
    } else if (samples.distinct().length < Curve.CIRCLE_POINTS) {
      curves.add(
          new Curve(
              chain,
              samples,
              evidence,
              Curve.fit(AlgebraicFit.Family.CIRCLE, facets, samples.distinct()).orElse(null),
              false));
    } else {
      List<Curve> arcs =
          chain.steps() == samples.steps() && evidence != Evidence.CAD
              ? arcs(chain, evidence)
              : List.of();
      curves.addAll(
          arcs.isEmpty() ? List.of(new Curve(chain, samples, evidence, null, false)) : arcs);
    }
  }

  /** The few circular arcs of which a chain consists; none if it is otherwise. */
  private List<Curve> arcs(Chain chain, Evidence evidence) {
    List<Curve> arcs = new ArrayList<>();
    // A closed chain may start within an arc, so it is taken from where that one ends.
    int start = chain.closed() ? arcEnd(chain, 0, chain.steps()) : 0;
    for (int from = start; from < start + chain.steps(); ) {
      int to = arcEnd(chain, from, start + chain.steps());
      Chain arc = chain.part(from, to);
      Optional<AlgebraicFit> fit =
          to - from + 1 < Curve.CIRCLE_POINTS
              ? Optional.empty()
              : Curve.fit(AlgebraicFit.Family.CIRCLE, facets, arc.points());
      // A finely meshed curve is near to many circles, but lies on none.
      if (fit.isEmpty()
          || fit.get().miss > facets.flatness(fit.get().frame.scale() / (to - from))) {
        return List.of();
      }
      arcs.add(new Curve(arc, arc, evidence, fit.get(), true));
      from = to;
    }
    return arcs;
  }

  /** The last place up to which the chain follows one circle. */
  private int arcEnd(Chain chain, int from, int last) {
    int low = Math.min(from + 2, last);
    for (int high = last; low < high; ) {
      int middle = (low + high + 1) / 2;
      if (Curve.fit(AlgebraicFit.Family.CIRCLE, facets, chain.part(from, middle).distinct())
          .isPresent()) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return low;
  }

  /** The curves of all chains. A short arc is judged by its neighbours. */
  List<Curve> finish() {
    Map<Integer, List<Integer>> ending = new HashMap<>();
    for (int index = 0; index < curves.size(); index++) {
      for (int end : ends(curves.get(index))) {
        ending.computeIfAbsent(end, unused -> new ArrayList<>()).add(index);
      }
    }
    for (int index = 0; index < curves.size(); index++) {
      if (!curves.get(index).confirmed()) {
        joinWithNeighbours(index, ending);
      }
    }
    // An arc that is confirmed may confirm the next.
    for (int pass = 0; pass < 2; pass++) {
      curves.replaceAll(
          curve -> {
            AlgebraicFit fit = curve.fit();
            return fit != null
                    && !curve.confirmed()
                    && (meetsNeatly(curve, fit, ending) || concentric(curve, fit))
                ? curve.confirmedAs(fit)
                : curve;
          });
    }
    return curves.stream()
        .filter(
            curve ->
                curve.confirmed()
                    || curve.evidence().stated()
                    || (curve.evidence() == Evidence.SMOOTH
                        && curve.samples().distinct().length >= Curve.CIRCLE_POINTS))
        .toList();
  }

  private static int[] ends(Curve curve) {
    return new int[] {curve.samples().at(0), curve.samples().at(curve.samples().steps())};
  }

  /** Confirms a curve if it lies on one circle or conic with those that go on from it. */
  private void joinWithNeighbours(int index, Map<Integer, List<Integer>> ending) {
    List<Integer> group = new ArrayList<>(List.of(index));
    // The quarters of an ellipse are the most that are needed.
    for (int next = 0; next < group.size() && group.size() < 4; next++) {
      for (int end : ends(curves.get(group.get(next)))) {
        for (int other : ending.getOrDefault(end, List.of())) {
          if (!group.contains(other) && curves.get(other).evidence().stated()) {
            if (confirmTogether(List.of(index, other))) {
              return;
            }
            group.add(other);
          }
        }
      }
    }
    if (group.size() > 2) {
      confirmTogether(group);
    }
  }

  private boolean confirmTogether(List<Integer> group) {
    int[] points =
        group.stream()
            .flatMapToInt(index -> Arrays.stream(curves.get(index).samples().points()))
            .distinct()
            .toArray();
    Optional<AlgebraicFit> fit =
        Curve.fit(AlgebraicFit.Family.CIRCLE, facets, points)
            .filter(circle -> points.length >= Curve.CIRCLE_POINTS)
            // Mirror images of any arc lie on a conic, unless they have more points.
            .or(
                () ->
                    points.length > Curve.CONIC_POINTS
                        ? Curve.fit(AlgebraicFit.Family.CONIC, facets, points)
                        : Optional.empty());
    fit.ifPresent(
        shape -> group.forEach(index -> curves.set(index, curves.get(index).confirmedAs(shape))));
    return fit.isPresent();
  }

  /** Whether an arc is tangent to a neighbour at an end or, if the file has it, normal at both. */
  private boolean meetsNeatly(Curve arc, AlgebraicFit circle, Map<Integer, List<Integer>> ending) {
    int normalEnds = 0;
    for (int end : ends(arc)) {
      Point at = facets.point(end);
      List<Point> directions = new ArrayList<>();
      neighbours
          .getOrDefault(end, Set.of())
          .forEach(other -> directions.add(facets.point(other).minus(at).unit()));
      ending.getOrDefault(end, List.of()).stream()
          .map(curves::get)
          .filter(Curve::confirmed)
          .forEach(other -> directions.add(other.tangent(at)));
      double slack = slack(circle);
      Point tangent = arc.tangent(at);
      if (directions.stream().anyMatch(direction -> direction.cross(tangent).length() <= slack)) {
        return true;
      }
      Point normal = circle.normal(at).unit();
      normalEnds +=
          directions.stream().anyMatch(direction -> direction.cross(normal).length() <= slack)
              ? 1
              : 0;
    }
    return normalEnds == 2 && arc.evidence().stated();
  }

  /** The angle by which rounding may turn a short arc. */
  private double slack(AlgebraicFit circle) {
    double size = circle.frame.scale();
    return 10 * facets.tolerance(size, size) / size;
  }

  /** Whether another circle, of another size, has the same centre. */
  private boolean concentric(Curve arc, AlgebraicFit circle) {
    double reach = slack(circle) * circle.radius();
    return arc.evidence().stated()
        && curves.stream()
            .map(Curve::fit)
            .anyMatch(
                other ->
                    other != null
                        && other.family == AlgebraicFit.Family.CIRCLE
                        && other.centre().distance(circle.centre()) <= reach
                        && Math.abs(other.radius() - circle.radius()) > reach);
  }

  /** Whether a curve is regular enough for its vertices to look like samples of it. */
  boolean looksSmooth(Curve curve) {
    if (curve.confirmed()) {
      return true;
    }
    LocalInterpolant shape =
        new LocalInterpolant(facets.points(curve.samples().points()), curve.samples().closed());
    return IntStream.range(0, curve.samples().steps())
            .mapToDouble(step -> shape.disagreement(step) - SMOOTH_LOOK * shape.sag(step))
            .sum()
        <= 0;
  }
}
