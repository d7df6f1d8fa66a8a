package org.dualcell.adapters.draft;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dualcell.ShapeSamples;

/** The nodes of higher order on the edges of a file's elements. */
final class EdgeNodes {
  /** A node this near to its chord, as a share of the chord's length, says nothing of a curve. */
  private static final double STRAIGHT = 1e-9;

  /** Nodes belong to another edge if they are centred this many lengths off the midpoint. */
  private static final double ASTRAY = 0.3;

  /** For each element, the number of its edges, that of the nodes on one, and then all those. */
  private final IntStream.Builder listed = IntStream.builder();

  private int[] built = new int[0];
  private boolean empty = true;
  private IntUnaryOperator merged = node -> node;

  /** Adds an element's edges, each with its nodes from one end to the other. */
  void add(int[][] edges) {
    empty = false;
    listed.add(edges.length).add(edges[0].length);
    for (int[] edge : edges) {
      for (int node : edge) {
        listed.add(node);
      }
    }
  }

  /** Takes the node that each has been merged into. */
  void rename(int[] nodes) {
    merged = node -> nodes[node];
  }

  boolean isEmpty() {
    return empty;
  }

  /**
   * The edges of the sampled facets, as {@link ShapeSamples#edges()} has them; none if all are
   * straight. Call it once.
   *
   * @param place the coordinates of a node
   * @param points gains the edges' inner nodes
   */
  List<int[]> onFacets(
      ShapeSamples plain,
      int[] nodeOfPoint,
      IntFunction<double[]> place,
      DoubleStream.Builder points) {
    IntFunction<Vector3> position = node -> Vector3.at(Arrays.copyOf(place.apply(node), 3), 0);
    int dimension = plain.dimension();
    Map<List<Integer>, int[]> wanted = new HashMap<>();
    BitSet onShape = new BitSet();
    for (int k = 0; !empty && k < plain.facets().length; k++) {
      int[] ends = {plain.facets()[k], plain.facets()[k - k % dimension + (k + 1) % dimension]};
      wanted.put(ShapeEvidence.key(nodeOfPoint[ends[0]], nodeOfPoint[ends[1]]), ends);
      onShape.set(nodeOfPoint[ends[0]]);
    }
    List<int[]> edges = new ArrayList<>();
    List<Integer> added = new ArrayList<>();
    boolean bent = false;
    for (int[] nodes : touching(onShape::get, position)) {
      int[] ends = wanted.remove(ShapeEvidence.key(nodes[0], nodes[nodes.length - 1]));
      if (ends == null) {
        continue;
      }
      Vector3 from = position.apply(nodeOfPoint[ends[0]]);
      Vector3 chord = position.apply(nodeOfPoint[ends[1]]).minus(from);
      // Formats differ in which way they run along an edge.
      List<Integer> inner =
          Arrays.stream(nodes, 1, nodes.length - 1)
              .boxed()
              .sorted(
                  Comparator.comparingDouble(node -> position.apply(node).minus(from).dot(chord)))
              .toList();
      IntStream.Builder edge = IntStream.builder().add(ends[0]);
      for (int node : inner) {
        bent |=
            position.apply(node).minus(from).cross(chord).length() > STRAIGHT * chord.dot(chord);
        edge.add(nodeOfPoint.length + added.size());
        added.add(node);
      }
      edges.add(edge.add(ends[1]).build().toArray());
    }
    if (!bent) {
      return List.of();
    }
    added.forEach(node -> Arrays.stream(place.apply(node)).forEach(points));
    return edges;
  }

  /** The edges of all elements, each by its nodes from one end to the other. */
  synchronized List<int[]> all(IntFunction<Vector3> position) {
    return touching(node -> true, position);
  }

  /** The edges of the elements that have an edge between two chosen nodes, if their nodes fit. */
  private List<int[]> touching(IntPredicate chosen, IntFunction<Vector3> position) {
    built = built.length > 0 || empty ? built : listed.build().toArray();
    int[] all = built;
    List<int[]> found = new ArrayList<>();
    for (int at = 0; at < all.length; at += 2 + all[at] * all[at + 1]) {
      int length = all[at + 1];
      int first = at + 2;
      List<int[]> edges =
          IntStream.range(0, all[at])
              .mapToObj(
                  edge ->
                      Arrays.stream(all, first + edge * length, first + (edge + 1) * length)
                          .map(merged)
                          .toArray())
              .toList();
      if (edges.stream().anyMatch(edge -> chosen.test(edge[0]) && chosen.test(edge[length - 1]))) {
        // Versions of TetGen and of VTK list the edges in different orders.
        boolean astray = edges.stream().anyMatch(edge -> offCentre(edge, edge, position) > ASTRAY);
        edges.stream()
            .map(edge -> astray ? withNearest(edge, edges, position) : edge)
            .filter(edge -> offCentre(edge, edge, position) <= 0.5)
            .forEach(found::add);
      }
    }
    return found;
  }

  private static int[] withNearest(int[] edge, List<int[]> edges, IntFunction<Vector3> position) {
    int[] nearest =
        Collections.min(
                edges, Comparator.comparingDouble(other -> offCentre(edge, other, position)))
            .clone();
    nearest[0] = edge[0];
    nearest[nearest.length - 1] = edge[edge.length - 1];
    return nearest;
  }

  /**
   * How far one edge's inner nodes are centred from another's midpoint, in the latter's lengths.
   */
  private static double offCentre(int[] ends, int[] inner, IntFunction<Vector3> position) {
    Vector3 from = position.apply(ends[0]);
    Vector3 to = position.apply(ends[ends.length - 1]);
    Vector3 centre =
        Vector3.mean(
            Arrays.stream(inner, 1, inner.length - 1).mapToObj(position).toArray(Vector3[]::new));
    return centre.minus(Vector3.mean(from, to)).length() / to.minus(from).length();
  }
}
