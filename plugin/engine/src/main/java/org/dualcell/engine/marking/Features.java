package org.dualcell.engine.marking;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.Mesh;
import org.dualcell.engine.shape.Point;

/**
 * The simplices of one dimension along which a solution may have a layer or be singular: the walls
 * of a mesh, or in 3D the ridges at which they meet. Each is given by its ascending vertices.
 */
final class Features {
  /** A wall or a ridge goes on smoothly if it turns by less than the angle with this cosine. */
  private static final double SMOOTH = 0.8;

  /** A neighbour has at most so many halvings less, lest a layer end in a step. */
  private static final int TAPER = 2;

  /** Each with its unit tangent, or a triangle with its normal. */
  final Map<List<Integer>, Point> directions = new LinkedHashMap<>();

  private final Map<Integer, List<List<Integer>>> byVertex = new HashMap<>();

  private Features(Mesh mesh, Stream<List<Integer>> simplices) {
    simplices.forEach(
        simplex -> {
          Point direction =
              simplex.size() == 2
                  ? Point.of(mesh, simplex.get(1)).minus(Point.of(mesh, simplex.get(0)))
                  : Point.normal(mesh, simplex.get(0), simplex.get(1), simplex.get(2));
          directions.put(simplex, direction.unit());
          simplex.forEach(
              vertex -> byVertex.computeIfAbsent(vertex, unused -> new ArrayList<>()).add(simplex));
        });
  }

  /**
   * A mesh's ridges, if it has any, and then its walls: facets, and sides between regions or zones.
   *
   * @param conditions by facet, a number that changes where its condition does
   */
  static List<Features> of(Mesh mesh, IntUnaryOperator zones, IntUnaryOperator conditions) {
    int corners = mesh.dimension() + 1;
    Map<List<Integer>, Integer> sides = new LinkedHashMap<>();
    for (int facet = 0; facet < mesh.facetCount(); facet++) {
      sides.put(
          side(mesh, mesh.facetCell(facet), mesh.facetCorner(facet)), conditions.applyAsInt(facet));
    }
    for (int side = 0; side < corners * mesh.cellCount(); side++) {
      int cell = side / corners;
      int across = mesh.neighbor(cell, side % corners);
      if (across > cell
          && (zones.applyAsInt(cell) != zones.applyAsInt(across)
              || !mesh.cellTags(cell).equals(mesh.cellTags(across)))) {
        sides.putIfAbsent(side(mesh, cell, side % corners), -1);
      }
    }
    Features walls = new Features(mesh, sides.keySet().stream());
    if (corners < 4) {
      return List.of(walls);
    }
    Map<List<Integer>, List<List<Integer>>> byEdge = new LinkedHashMap<>();
    for (List<Integer> side : sides.keySet()) {
      Stream.of(side.subList(0, 2), side.subList(1, 3), List.of(side.get(0), side.get(2)))
          .forEach(edge -> byEdge.computeIfAbsent(edge, unused -> new ArrayList<>()).add(side));
    }
    return List.of(
        new Features(
            mesh,
            byEdge.entrySet().stream()
                .filter(
                    edge ->
                        edge.getValue().size() != 2
                            || !walls.parallel(edge.getValue().get(0), edge.getValue().get(1))
                            || edge.getValue().stream().map(sides::get).distinct().count() > 1)
                .map(Map.Entry::getKey)),
        walls);
  }

  private static List<Integer> side(Mesh mesh, int cell, int opposite) {
    return IntStream.rangeClosed(0, mesh.dimension())
        .filter(corner -> corner != opposite)
        .map(corner -> mesh.vertex(cell, corner))
        .sorted()
        .boxed()
        .toList();
  }

  private boolean parallel(List<Integer> one, List<Integer> other) {
    return Math.abs(
            directions
                .getOrDefault(one, Point.ZERO)
                .dot(directions.getOrDefault(other, Point.ZERO)))
        > SMOOTH;
  }

  /** Those that have a vertex. */
  List<List<Integer>> at(int vertex) {
    return byVertex.getOrDefault(vertex, List.of());
  }

  /** Whether several meet there, and all go on smoothly from each other. */
  boolean smoothAt(int vertex) {
    List<List<Integer>> own = at(vertex);
    return own.size() > 1 && own.stream().allMatch(other -> parallel(own.get(0), other));
  }

  /** Those that touch one and go on from it smoothly, itself among them. */
  private Stream<List<Integer>> onwards(List<Integer> simplex) {
    return simplex.stream()
        .flatMap(vertex -> at(vertex).stream())
        .filter(other -> parallel(simplex, other));
  }

  /** The vertices of those that go on from one, as far as three edges away. */
  Set<Integer> around(List<Integer> simplex) {
    Set<List<Integer>> reached = new HashSet<>(Set.of(simplex));
    List<List<Integer>> front = List.of(simplex);
    for (int step = 0; step < 3; step++) {
      front = front.stream().flatMap(this::onwards).filter(reached::add).toList();
    }
    Set<Integer> vertices = new HashSet<>();
    reached.forEach(vertices::addAll);
    return vertices;
  }

  /** Adds to some halvings until they fall gently along these features, and leave no gap. */
  void taper(Map<List<Integer>, Integer> halvings) {
    Deque<List<Integer>> pending = new ArrayDeque<>(halvings.keySet());
    while (!pending.isEmpty()) {
      List<Integer> simplex = pending.remove();
      int least = halvings.getOrDefault(simplex, 0) - TAPER;
      onwards(simplex)
          .filter(other -> halvings.getOrDefault(other, 0) < least)
          .forEach(
              other -> {
                halvings.put(other, least);
                pending.add(other);
              });
    }
    Map<Integer, Integer> most = new HashMap<>();
    halvings.forEach(
        (simplex, count) -> {
          if (directions.containsKey(simplex)) {
            simplex.forEach(vertex -> most.merge(vertex, count, Math::max));
          }
        });
    for (List<Integer> simplex : directions.keySet()) {
      if (most.keySet().containsAll(simplex)) {
        halvings.putIfAbsent(simplex, 1);
      }
    }
  }
}
