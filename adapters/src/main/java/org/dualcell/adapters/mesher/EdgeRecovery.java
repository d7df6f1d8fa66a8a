package org.dualcell.adapters.mesher;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.dualcell.adapters.mesher.PlanarGraph.Edge;
import org.locationtech.jts.algorithm.Orientation;
import org.locationtech.jts.geom.Coordinate;

/**
 * Brings edges into a triangulation by Sloan's flips. Only edges that cross the new one are
 * flipped, so those of a planar graph stay.
 */
final class EdgeRecovery {
  private final List<Coordinate> places;

  /** For each directed edge, the third vertex of the triangle on its left. */
  private final Map<Long, Integer> apices = new LinkedHashMap<>();

  /** For each vertex, the end of some edge that starts there. */
  private final int[] neighbours;

  /** Takes triangles that run counterclockwise. */
  EdgeRecovery(List<Coordinate> places, int[] cells) {
    this.places = places;
    neighbours = new int[places.size()];
    for (int first = 0; first < cells.length; first += 3) {
      add(cells[first], cells[first + 1], cells[first + 2]);
    }
  }

  private long key(int from, int to) {
    return (long) from * neighbours.length + to;
  }

  private void add(int a, int b, int c) {
    apices.put(key(a, b), c);
    apices.put(key(b, c), a);
    apices.put(key(c, a), b);
    neighbours[a] = b;
    neighbours[b] = c;
    neighbours[c] = a;
  }

  private int apex(int from, int to) {
    return Objects.requireNonNull(apices.get(key(from, to)));
  }

  private int side(int from, int to, int vertex) {
    return Orientation.index(places.get(from), places.get(to), places.get(vertex));
  }

  /** No vertex may lie on the edge, and neither end on the hull. */
  void recover(Edge edge) {
    int from = edge.low();
    int to = edge.high();
    if (apices.containsKey(key(from, to))) {
      return;
    }
    Deque<Edge> crossing = crossing(from, to);
    // Of the edges that cross, one can always be flipped.
    for (int waited = 0; !crossing.isEmpty(); waited++) {
      if (waited > crossing.size()) {
        throw new IllegalStateException("no edge can be flipped");
      }
      Edge next = crossing.remove();
      int left = apex(next.low(), next.high());
      int right = apex(next.high(), next.low());
      if (side(left, right, next.low()) * side(left, right, next.high()) >= 0) {
        crossing.add(next);
        continue;
      }
      apices.remove(key(next.low(), next.high()));
      apices.remove(key(next.high(), next.low()));
      add(next.low(), right, left);
      add(next.high(), left, right);
      waited = 0;
      if (side(from, to, left) * side(from, to, right) < 0) {
        crossing.add(Edge.of(left, right));
      }
    }
  }

  private Deque<Edge> crossing(int from, int to) {
    int right = neighbours[from];
    for (int turns = 0;
        !(side(from, to, right) < 0 && side(from, to, apex(from, right)) > 0);
        turns++) {
      if (turns > neighbours.length) {
        throw new IllegalStateException("a vertex lies on an edge");
      }
      right = apex(from, right);
    }
    Deque<Edge> crossing = new ArrayDeque<>();
    for (int left = apex(from, right), beyond = -1; beyond != to; ) {
      crossing.add(Edge.of(left, right));
      beyond = apex(left, right);
      if (side(from, to, beyond) > 0) {
        left = beyond;
      } else {
        right = beyond;
      }
    }
    return crossing;
  }

  /** The triangles, each from its lowest vertex. */
  int[] cells() {
    IntStream.Builder cells = IntStream.builder();
    apices.forEach(
        (key, apex) -> {
          int from = (int) (key / neighbours.length);
          int to = (int) (key % neighbours.length);
          if (from < Math.min(to, apex)) {
            cells.add(from).add(to).add(apex);
          }
        });
    return cells.build().toArray();
  }
}
