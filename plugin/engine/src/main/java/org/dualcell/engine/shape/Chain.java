package org.dualcell.engine.shape;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Sampled points that follow each other along edges.
 *
 * @param points with the nodes of higher order; a closed chain ends with its first
 */
record Chain(int[] points) {
  /**
   * The longest chains that some edges form.
   *
   * @param ends whether chains must end at a point
   */
  static List<Chain> of(SampledFacets facets, Collection<Edge> edges, IntPredicate ends) {
    Map<Integer, List<Edge>> at = new LinkedHashMap<>();
    for (Edge edge : edges) {
      at.computeIfAbsent(edge.low(), unused -> new ArrayList<>(2)).add(edge);
      at.computeIfAbsent(edge.high(), unused -> new ArrayList<>(2)).add(edge);
    }
    IntPredicate stops = point -> at.getOrDefault(point, List.of()).size() != 2 || ends.test(point);
    Set<Edge> taken = new HashSet<>();
    List<Chain> chains = new ArrayList<>();
    for (boolean loops : new boolean[] {false, true}) {
      at.forEach(
          (start, leaving) -> {
            for (int k = 0; (loops || stops.test(start)) && k < leaving.size(); k++) {
              IntStream.Builder points = IntStream.builder().add(start);
              int point = start;
              for (Edge edge = leaving.get(k); taken.add(edge); ) {
                Arrays.stream(facets.along(point, edge.other(point))).skip(1).forEach(points);
                point = edge.other(point);
                List<Edge> next = at.getOrDefault(point, List.of());
                edge = stops.test(point) ? edge : next.get(next.get(0).equals(edge) ? 1 : 0);
              }
              chains.add(new Chain(points.build().toArray()));
            }
          });
    }
    return chains.stream().filter(chain -> chain.points.length > 1).toList();
  }

  boolean closed() {
    return points[0] == points[points.length - 1];
  }

  /** The number of steps from point to point. */
  int steps() {
    return points.length - 1;
  }

  /** The points, each once. */
  int[] distinct() {
    return closed() ? Arrays.copyOf(points, steps()) : points;
  }

  /** A point by its place; a closed chain is counted round and round. */
  int at(int place) {
    return points[closed() ? Math.floorMod(place, steps()) : place];
  }

  /** The chain from one place to another, both included. */
  Chain part(int from, int to) {
    return new Chain(IntStream.rangeClosed(from, to).map(this::at).toArray());
  }
}
