package org.dualcell.adapters.draft;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The pairs of outer facets that lie on each other without matching: one has a vertex within an
 * edge or the face of the other, or their edges cross.
 */
final class Overlaps {
  /** The share of the local size within which things touch; a real gap may be very thin. */
  static final double EXACT = 1e-6;

  /** The same where the topology shows a hanging node, for coordinates of six digits. */
  static final double ROUNDED = 1e-3;

  /**
   * Two such facets.
   *
   * @param hangs whether the first lies between ends of edges that have hanging nodes
   */
  record Touch(int facet, int other, boolean hangs) {}

  final List<Touch> touches = new ArrayList<>();

  /**
   * Facets that face a neighbour across an edge between hanging nodes. In a conforming mesh none
   * does.
   */
  final List<Integer> wedges = new ArrayList<>();

  private final Skin skin;
  private final BitSet hanging;

  /** Takes the vertices that are known to be at hanging nodes, and adds those that it finds. */
  Overlaps(Skin skin, BitSet hanging) {
    this.skin = skin;
    this.hanging = hanging;
    List<int[]> pairs = skin.facing();
    Set<List<Integer>> edges = new HashSet<>();
    Map<List<Integer>, Set<Integer>> rows = new HashMap<>();
    for (int[] pair : pairs) {
      for (List<Integer> edge : skin.edges(pair[0])) {
        edges.add(edge);
        Arrays.stream(skin.vertices(pair[1]))
            .filter(vertex -> skin.onEdge(edge, skin.point(vertex), ROUNDED * reach(pair)))
            .forEach(rows.computeIfAbsent(edge, unused -> new HashSet<>())::add);
      }
    }
    // Nodes hang on an edge if other edges join them to both its ends.
    rows.forEach(
        (edge, row) -> {
          if (edge.stream()
              .allMatch(
                  end -> row.stream().anyMatch(vertex -> edges.contains(Skin.side(end, vertex))))) {
            Stream.concat(edge.stream(), row.stream()).forEach(hanging::set);
          }
        });
    pairs.forEach(this::add);
  }

  private double reach(int[] pair) {
    return Math.min(skin.scaleOf(pair[0]), skin.scaleOf(pair[1]));
  }

  private void add(int[] pair) {
    boolean hangs = Arrays.stream(skin.vertices(pair[0])).allMatch(hanging::get);
    double near = (hangs ? ROUNDED : EXACT) * reach(pair);
    int[] own = skin.vertices(pair[0]);
    if (Arrays.stream(skin.vertices(pair[1]))
            .mapToObj(skin::point)
            .anyMatch(
                point ->
                    Arrays.stream(own)
                            .allMatch(
                                corner ->
                                    skin.point(corner).minus(point).length()
                                        > ROUNDED * reach(pair))
                        && (skin.inFace(pair[0], point, near)
                            || skin.edges(pair[0]).stream()
                                .anyMatch(edge -> skin.onEdge(edge, point, near))))
        || !skin.crossings(pair[0], pair[1], near).isEmpty()) {
      touches.add(new Touch(pair[0], pair[1], hangs));
    }
    if (own.length == 3
        && skin.edges(pair[0]).stream()
            .anyMatch(
                edge ->
                    edge.stream().allMatch(hanging::get) && skin.edges(pair[1]).contains(edge))) {
      wedges.add(pair[0]);
    }
  }
}
