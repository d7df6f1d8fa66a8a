package org.dualcell.engine.shape;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finds the surfaces of a 3D mesh, and the curves along which they meet. */
final class SurfaceFinder {
  /**
   * Facets that lie on one curved surface.
   *
   * @param match its algebraic shape; null if it must be reconstructed
   */
  private record Patch(int[] facets, Evidence evidence, QuadricFinder.@Nullable Match match) {}

  /** Rounding turns the normals of surfaces that are meant to be tangent or normal by less. */
  private static final double NEAT = 1e-5;

  private final Atlas atlas;
  private final SampledFacets facets;
  private final Creases creases;
  private final List<Patch> patches = new ArrayList<>();

  /** By facet, its place among the patches; -1 if it is flat or the user gave its shape. */
  private final int[] patchOf;

  /** The facets that look curved, but are not followed. */
  private final BitSet suggested = new BitSet();

  private SurfaceFinder(Atlas atlas) {
    this.atlas = atlas;
    facets = atlas.facets;
    creases = new Creases(facets);
    patchOf = new int[facets.count];
    Arrays.fill(patchOf, -1);
  }

  /**
   * Completes an atlas that has the user's shapes.
   *
   * @param search false to leave all else flat
   */
  static void complete(Atlas atlas, boolean search) {
    SurfaceFinder finder = new SurfaceFinder(atlas);
    if (search) {
      finder.findStated();
      finder.findSuggested();
    }
    finder.findRidges(search);
    finder.patches.forEach(finder::enter);
  }

  private void findStated() {
    for (int[] entity :
        facets.components(
            atlas.flat(), (facet, k, other) -> facets.entity(facet) == facets.entity(other))) {
      facets.evidence(entity[0]).ifPresent(evidence -> search(entity, evidence));
    }
  }

  /** Takes the facets whole if a shape fits them, and else cuts them at creases and planes. */
  private void search(int[] whole, Evidence evidence) {
    if (creases.pieces(whole) == 1 || recognise(whole, evidence)) {
      return;
    }
    // A CAD surface that is flat in places is still one surface.
    int[] bent =
        Arrays.stream(whole)
            .filter(facet -> evidence == Evidence.CAD || !creases.inPlane(facet))
            .toArray();
    for (int[] part :
        facets.components(bent, (facet, k, other) -> creases.gentle(facet, k, other, evidence))) {
      int pieces = creases.pieces(part);
      if (pieces > 1
          && !(part.length < whole.length && recognise(part, evidence))
          && (evidence.stated()
              || (evidence == Evidence.SMOOTH && pieces >= Curve.CIRCLE_POINTS))) {
        add(new Patch(part, evidence, null));
      }
    }
  }

  private boolean recognise(int[] members, Evidence evidence) {
    Optional<QuadricFinder.Match> match =
        new QuadricFinder(facets, creases, members, evidence)
            .find()
            .filter(found -> found.confirmed() || evidence.stated());
    match.ifPresent(found -> add(new Patch(members, evidence, found)));
    return match.isPresent();
  }

  private void add(Patch patch) {
    Arrays.stream(patch.facets).forEach(facet -> patchOf[facet] = patches.size());
    patches.add(patch);
  }

  private void findSuggested() {
    int[] left = Arrays.stream(atlas.flat()).filter(facet -> patchOf[facet] < 0).toArray();
    for (int[] part :
        facets.components(
            left, (facet, k, other) -> creases.gentle(facet, k, other, Evidence.SMOOTH))) {
      if (creases.pieces(part) < Curve.CIRCLE_POINTS) {
        continue;
      }
      int known = patches.size();
      if (atlas.smooth) {
        search(part, Evidence.SMOOTH);
      }
      if (patches.size() == known) {
        atlas.findings.add(new Finding("smooth surface", part, 0, 0, false));
        Arrays.stream(part).forEach(suggested::set);
      }
    }
  }

  private boolean curved(int facet) {
    return patchOf[facet] >= 0 || atlas.onFacet[facet] != null;
  }

  /** What two facets share if no ridge parts them. */
  private List<Object> surface(int facet) {
    Manifold given = atlas.onFacet[facet];
    return List.of(facets.entity(facet), given != null ? given : patchOf[facet]);
  }

  private void findRidges(boolean search) {
    Map<Edge, Integer> facetOf = new LinkedHashMap<>();
    Map<Set<List<Object>>, List<Edge>> between = new LinkedHashMap<>();
    for (Edge edge : facets.ridges()) {
      List<Integer> meeting = facets.facetsAt(edge);
      int first = meeting.get(0);
      int last = meeting.get(meeting.size() - 1);
      boolean flat = !curved(first) && !curved(last) && meeting.size() == 2;
      // Flat facets of two planes meet in a straight line, whatever their parts.
      boolean straight = flat && !creases.samePiece(first, last);
      if (straight || meeting.size() != 2 || !surface(first).equals(surface(last))) {
        atlas.ridges.add(edge);
        if (!straight && meeting.size() > 1 && meeting.stream().noneMatch(suggested::get)) {
          facetOf.put(edge, first);
          between
              .computeIfAbsent(
                  meeting.stream().map(this::surface).collect(Collectors.toSet()),
                  unused -> new ArrayList<>())
              .add(edge);
        }
      }
    }
    if (search) {
      Map<Chain, Evidence> stated = new LinkedHashMap<>();
      for (List<Edge> edges : between.values()) {
        evidence(edges.get(0))
            .ifPresent(
                evidence ->
                    Chain.of(facets, edges, facets::isCorner)
                        .forEach(chain -> stated.put(chain, evidence)));
      }
      // Straight ridges are what short arcs are tangent to.
      atlas.addCurves(facetOf, stated, Chain.of(facets, atlas.ridges, point -> false));
    }
  }

  /** What says that a ridge is a curve. */
  private Optional<Evidence> evidence(Edge ridge) {
    List<Integer> meeting = facets.facetsAt(ridge);
    Optional<Evidence> stated = facets.evidence(meeting.get(0));
    if (meeting.stream().allMatch(facet -> facets.evidence(facet).orElse(null) == Evidence.CAD)) {
      return stated;
    }
    if (facets.along(ridge.low(), ridge.high()).length > 2) {
      return Optional.of(Evidence.ENTITY);
    }
    // The border of a part may zigzag over one surface; where a curved surface ends, it cannot.
    boolean ends =
        meeting.stream().anyMatch(this::curved)
            && meeting.stream().map(facet -> surface(facet).get(1)).distinct().count() > 1;
    return ends ? Optional.of(Evidence.ENTITY) : stated.map(evidence -> Evidence.GROUP);
  }

  private void enter(Patch patch) {
    QuadricFinder.Match match = patch.match;
    boolean confirmed = match != null && (match.confirmed() || meetsNeatly(patch, match.fit()));
    if (match == null) {
      BlendedSurface surface = new BlendedSurface(facets, patch.facets);
      for (int facet : patch.facets) {
        atlas.onFacet[facet] =
            surface.manifold(facet, edge -> Optional.ofNullable(atlas.onEdge.get(edge)));
      }
    } else {
      AlgebraicFit fit = match.fit();
      double deviation = facets.deviation(fit.miss, fit.frame.scale());
      Manifold manifold =
          new Manifold(
              fit::project,
              confirmed ? deviation : deviation + LocalInterpolant.leastShare(4) * sag(patch, fit),
              Manifold.Basis.RECOGNISED);
      Arrays.stream(patch.facets).forEach(facet -> atlas.onFacet[facet] = manifold);
    }
    atlas.findings.add(
        new Finding(
            match != null && confirmed ? match.fit().kind(false) : "smooth surface",
            patch.facets,
            match != null && confirmed ? match.fit().radius() : 0,
            Arrays.stream(patch.facets)
                .mapToDouble(facet -> Objects.requireNonNull(atlas.onFacet[facet]).deviation())
                .max()
                .orElse(0),
            true));
  }

  private double sag(Patch patch, AlgebraicFit fit) {
    return Arrays.stream(patch.facets)
        .mapToObj(facet -> Point.centroid(facets.points(facets.pointsOf(facet))))
        .mapToDouble(centre -> fit.project(centre).distance(centre))
        .max()
        .orElse(0);
  }

  /** Whether a profile of three points is tangent or normal to the surface at one of its ends. */
  private boolean meetsNeatly(Patch patch, AlgebraicFit fit) {
    boolean revolved = fit.family == AlgebraicFit.Family.TORUS;
    for (int facet : patch.facets) {
      for (int k = 0; k < 3; k++) {
        int other = facets.across(facet, k);
        Point from = facets.point(facets.vertex(facet, k));
        Point to = facets.point(facets.vertex(facet, k + 1));
        double slack = NEAT + 10 * facets.noise(facets.size(facet)) / facets.size(facet);
        if (other >= 0
            && patchOf[other] != patchOf[facet]
            && QuadricFinder.inProfile(fit.frame, from, revolved)
                    .distance(QuadricFinder.inProfile(fit.frame, to, revolved))
                <= slack * from.distance(to)) {
          QuadricFinder.Match beside =
              patchOf[other] < 0 ? null : patches.get(patchOf[other]).match;
          Point theirs = (beside == null ? facets.normal(other) : beside.fit().normal(from)).unit();
          Point own = fit.normal(from).unit();
          if (own.cross(theirs).length() <= slack || Math.abs(own.dot(theirs)) <= slack) {
            return true;
          }
        }
      }
    }
    return false;
  }
}
