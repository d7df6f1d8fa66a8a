package org.dualcell.engine.shape;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The manifolds that have been found so far, by sampled facet and by ridge. */
final class Atlas {
  final SampledFacets facets;
  final List<Finding> findings = new ArrayList<>();

  /** Whether vertices that look like samples of a curve are taken as such. */
  final boolean smooth;

  /** By facet; null if it is flat. */
  final @Nullable Manifold[] onFacet;

  /** In 3D, the curve of each sampled edge that lies on a curved ridge. */
  final Map<Edge, Manifold> onEdge = new HashMap<>();

  /** In 3D, the sampled edges at which surfaces or parts meet. */
  final Set<Edge> ridges = new LinkedHashSet<>();

  Atlas(SampledFacets facets, boolean smooth) {
    this.facets = facets;
    this.smooth = smooth;
    onFacet = new Manifold[facets.count];
  }

  /** The facets that are flat so far. */
  int[] flat() {
    return IntStream.range(0, facets.count).filter(facet -> onFacet[facet] == null).toArray();
  }

  /**
   * Enters a curve, unless it is only to be reported.
   *
   * @param facetOf the facet that is, or lies beside, each edge that may be part of a curve
   */
  void add(Curve curve, Map<Edge, Integer> facetOf, boolean followed) {
    List<Manifold> manifolds = curve.manifolds(facets);
    Map<Edge, List<Integer>> steps = new LinkedHashMap<>();
    Chain chain = curve.chain();
    for (int step = 0; step < chain.steps(); step++) {
      Edge edge = facets.edgeWith(chain.at(step), chain.at(step + 1));
      steps.computeIfAbsent(edge, unused -> new ArrayList<>()).add(step);
    }
    steps.forEach(
        (edge, own) -> {
          Manifold joined = joined(chain, own, manifolds);
          if (followed && facets.dimension == 2) {
            onFacet[Objects.requireNonNull(facetOf.get(edge))] = joined;
          } else if (followed) {
            onEdge.put(edge, joined);
          }
        });
    findings.add(
        new Finding(
            curve.kind(),
            steps.keySet().stream()
                .mapToInt(edge -> Objects.requireNonNull(facetOf.get(edge)))
                .toArray(),
            curve.radius(),
            manifolds.stream().mapToDouble(Manifold::deviation).max().orElse(0),
            followed));
  }

  /** The manifold of an edge whose nodes of higher order cut it into steps. */
  private Manifold joined(Chain chain, List<Integer> steps, List<Manifold> manifolds) {
    Manifold first = manifolds.get(steps.get(0));
    if (steps.size() == 1 || first.basis() == Manifold.Basis.RECOGNISED) {
      return first;
    }
    return new Manifold(
        point -> {
          int chosen = steps.get(0);
          for (int step : steps) {
            Point start = facets.point(chain.at(step));
            chosen =
                point.minus(start).dot(facets.point(chain.at(step + 1)).minus(start)) > 0
                    ? step
                    : chosen;
          }
          return manifolds.get(chosen).project(point);
        },
        steps.stream().mapToDouble(step -> manifolds.get(step).deviation()).max().orElse(0),
        first.basis());
  }

  /**
   * Finds the curves among some edges: first as the file states them, then as the vertices suggest.
   *
   * @param stated chains with what the file says of them
   * @param all the chains that curves may be tangent to
   */
  void addCurves(Map<Edge, Integer> facetOf, Map<Chain, Evidence> stated, List<Chain> all) {
    CurveFinder finder = new CurveFinder(facets);
    all.forEach(finder::addNeighbour);
    stated.forEach(finder::add);
    finder.finish().forEach(curve -> add(curve, facetOf, true));

    CurveFinder guesser = new CurveFinder(facets);
    all.forEach(guesser::addNeighbour);
    List<Edge> straight =
        facetOf.entrySet().stream()
            .filter(
                edge ->
                    facets.dimension == 2
                        ? onFacet[edge.getValue()] == null
                        : !onEdge.containsKey(edge.getKey()))
            .map(Map.Entry::getKey)
            .toList();
    Chain.of(facets, straight, point -> false)
        .forEach(chain -> guesser.add(chain, Evidence.SMOOTH));
    guesser.finish().stream()
        .filter(curve -> smooth || guesser.looksSmooth(curve))
        .forEach(curve -> add(curve, facetOf, smooth));
  }

  /** Finds the curves of a 2D mesh among its flat facets. */
  void addFacetCurves() {
    Map<Edge, Integer> facetOf = new LinkedHashMap<>();
    Map<Integer, List<Edge>> byEntity = new LinkedHashMap<>();
    for (int facet : flat()) {
      Edge edge = Edge.of(facets.vertex(facet, 0), facets.vertex(facet, 1));
      facetOf.put(edge, facet);
      byEntity.computeIfAbsent(facets.entity(facet), unused -> new ArrayList<>()).add(edge);
    }
    Map<Chain, Evidence> stated = new LinkedHashMap<>();
    for (List<Edge> edges : byEntity.values()) {
      facets
          .evidence(Objects.requireNonNull(facetOf.get(edges.get(0))))
          .ifPresent(
              evidence ->
                  Chain.of(facets, edges, point -> false)
                      .forEach(chain -> stated.put(chain, evidence)));
    }
    addCurves(facetOf, stated, Chain.of(facets, facetOf.keySet(), point -> false));
  }
}
