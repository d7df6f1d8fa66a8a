package org.dualcell.engine.refine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.dualcell.Mesh;
import org.dualcell.Metric;
import org.dualcell.Refinement;
import org.dualcell.engine.refine.Complex.Member;
import org.dualcell.engine.shape.Point;
import org.dualcell.engine.shape.Spot;

/**
 * Changes a mesh until its edges are about 1 long in a {@link Metric}. Each round splits the long
 * edges, collapses the short ones, swaps edges and, in 2D, moves vertices. Only the surroundings of
 * what the last round changed are visited, so cells that fit stay as they are.
 */
public final class Remesher {
  /** Edges between these lengths fit: a split gives no short edge. */
  private static final double LONG = Math.sqrt(2);

  private static final double SHORT = 0.7;

  /**
   * A collapse or a swap may leave an edge this long, or the second figure times the longest that
   * was there. With no leeway, hardly any could be made.
   */
  private static final double MERGED = 1.6;

  private static final double SLACK = 1.25;

  /**
   * A collapse leaves no cell of a lower quality, unless it is the second figure times the worst.
   */
  private static final double FAIR = 0.4;

  private static final double WORSE = 0.7;

  /** Cells of this quality are left alone. */
  private static final double GOOD = 0.7;

  /** A swap or a move must raise the worst quality by this factor, so that none is undone. */
  private static final double GAIN = 1.05;

  /** A level asks for a few halvings at most; later rounds only shuffle. */
  private static final int ROUNDS = 8;

  /** A round that splits a longer edge is still closing in on a spot, and does not count. */
  private static final double FAR = 16;

  /** There are at most so many such rounds, which halve an edge as often as a level's rings may. */
  private static final int MOST_EXTRA = 24;

  private final EditableMesh mesh;
  private final int dimension;
  private final BitSet pinned;
  private BitSet active = new BitSet();
  private BitSet changed = new BitSet();

  /** Whether this round has split an edge beyond {@link #FAR}. */
  private boolean far;

  /** By new vertex, the length of the edge that it has split. */
  private final Map<Integer, Double> spans = new HashMap<>();

  private record Measured(int from, int to, double length) {}

  /**
   * Keeps the seams between materials and conditions, and some vertices.
   *
   * @param spots by cell, what adds to its metric
   */
  public Remesher(Metric metric, Map<Integer, Spot> spots, Seams seams, BitSet pinned) {
    Mesh old = metric.mesh();
    this.pinned = pinned;
    dimension = old.dimension();
    mesh = new EditableMesh(metric, spots, new Faces(old, seams));
    for (int cell = 0; cell < old.cellCount(); cell++) {
      for (int b = 0; b <= dimension; b++) {
        for (int a = 0; a < b; a++) {
          if (metric.length(cell, a, b) > LONG
              || metric.length(cell, a, b) < SHORT
              || mesh.background.spotted(cell)) {
            changed.set(old.vertex(cell, a));
            changed.set(old.vertex(cell, b));
          }
        }
      }
    }
  }

  /** The new mesh, with the old cell around each new one's centroid as its parent. */
  public Refinement run() {
    for (int round = 0, extra = 0;
        round < ROUNDS + extra && !changed.isEmpty();
        round++, extra += far && extra < MOST_EXTRA ? 1 : 0) {
      far = false;
      active = changed;
      changed = new BitSet();
      List<Measured> edges = edges();
      edges.sort(Comparator.comparingDouble(edge -> -edge.length));
      edges.stream().filter(edge -> edge.length > LONG).forEach(this::split);
      edges = edges();
      edges.sort(Comparator.comparingDouble(Measured::length));
      edges.stream().filter(edge -> edge.length < SHORT).forEach(this::collapse);
      edges().forEach(this::swap);
      if (dimension == 2) {
        active.stream().forEach(this::move);
      }
    }
    return mesh.result();
  }

  /** Those at the active vertices, each as long as any of its cells finds it. */
  private List<Measured> edges() {
    active.or(changed);
    List<Measured> edges = new ArrayList<>();
    active.stream()
        .forEach(
            vertex -> {
              int first = edges.size();
              for (Member cell : mesh.cells.at(vertex)) {
                for (int other : cell.vertices) {
                  if (other > vertex || !active.get(other)) {
                    Measured own = new Measured(vertex, other, length(cell, vertex, other));
                    int k = first;
                    while (k < edges.size() && edges.get(k).to != other) {
                      k++;
                    }
                    if (k == edges.size()) {
                      edges.add(own);
                    } else if (own.length > edges.get(k).length) {
                      edges.set(k, own);
                    }
                  }
                }
              }
            });
    return edges;
  }

  private double length(Member cell, int from, int to) {
    return mesh.background.length(cell.parent, mesh.point(from), mesh.point(to));
  }

  private double longest(List<Member> cells, int vertex) {
    double longest = 0;
    for (Member cell : cells) {
      for (int other : cell.vertices) {
        longest = Math.max(longest, length(cell, vertex, other));
      }
    }
    return longest;
  }

  /** The same in the metrics of the cells that they replace, whose centroids may lie elsewhere. */
  private double longestFormerly(List<Member> cells, int vertex) {
    return Math.max(
        longest(cells, vertex),
        longest(
            cells.stream().map(cell -> new Member(cell.vertices, cell.former)).toList(), vertex));
  }

  private double worst(List<Member> cells) {
    double worst = 1;
    for (Member cell : cells) {
      worst = Math.min(worst, mesh.background.quality(cell.parent, mesh.corners(cell)));
    }
    return worst;
  }

  private void touch(List<Member> cells) {
    cells.forEach(cell -> Arrays.stream(cell.vertices).forEach(changed::set));
  }

  private void split(Measured edge) {
    double span = mesh.point(edge.from).distance(mesh.point(edge.to));
    int vertex = mesh.split(edge.from, edge.to);
    if (vertex >= 0) {
      spans.put(vertex, span);
      far |= edge.length > FAR;
      touch(mesh.cells.at(vertex));
    }
  }

  /**
   * Removes the end that has split the longer edge, since the other is more likely to be needed.
   */
  private void collapse(Measured edge) {
    if (mesh.cells.around(edge.from, edge.to).isEmpty()) {
      return;
    }
    double first = spans.getOrDefault(edge.from, 0.0);
    double second = spans.getOrDefault(edge.to, 0.0);
    int rather = first > second ? edge.from : edge.to;
    int other = edge.from + edge.to - rather;
    if (!collapse(rather, other) && 2 * Math.min(first, second) >= Math.max(first, second)) {
      collapse(other, rather);
    }
  }

  private boolean collapse(int vertex, int into) {
    if (pinned.get(vertex) || !mesh.slides(vertex, into)) {
      return false;
    }
    EditableMesh.Change change = mesh.collapse(vertex, into);
    boolean better =
        worst(change.fresh()) > Math.min(FAIR, WORSE * worst(change.old()))
            && longestFormerly(change.fresh(), into)
                < Math.max(MERGED, SLACK * longest(change.old(), vertex))
            && mesh.sound(change.fresh());
    if (better) {
      mesh.apply(change);
      touch(change.fresh());
    }
    return better;
  }

  private void swap(Measured edge) {
    List<Member> around = mesh.cells.around(edge.from, edge.to);
    double best = GAIN * worst(around);
    if (best > GOOD) {
      return;
    }
    double allowed = Math.max(LONG, Math.max(longest(around, edge.from), longest(around, edge.to)));
    EditableMesh.Change chosen = null;
    for (int vertex :
        around.stream().flatMapToInt(cell -> Arrays.stream(cell.vertices)).distinct().toArray()) {
      if (vertex != edge.from && vertex != edge.to && mesh.swappable(edge.from, edge.to, vertex)) {
        EditableMesh.Change change = mesh.cut(edge.from, edge.to, vertex);
        double quality = worst(change.fresh());
        if (quality > best
            && longestFormerly(change.fresh(), vertex) <= Math.max(MERGED, allowed)
            && mesh.sound(change.fresh())) {
          best = quality;
          chosen = change;
        }
      }
    }
    if (chosen != null) {
      mesh.apply(chosen);
      touch(chosen.fresh());
    }
  }

  private void move(int vertex) {
    List<Member> ball = mesh.cells.at(vertex);
    if (pinned.get(vertex) || ball.isEmpty()) {
      return;
    }
    double before = worst(ball);
    if (before > GOOD) {
      return;
    }
    Point place = mesh.point(vertex);
    Point pull = Point.ZERO;
    int count = 0;
    for (Member cell : ball) {
      for (int other : cell.vertices) {
        if (other != vertex && mesh.slides(vertex, other)) {
          double length = length(cell, vertex, other);
          pull = pull.plus(Math.max(-1, 1 - 1 / length), mesh.point(other).minus(place));
          count++;
        }
      }
    }
    if (count > 0) {
      mesh.move(vertex, place.plus(1.0 / count, pull));
      if (!(worst(ball) > GAIN * before && mesh.sound(ball))) {
        mesh.move(vertex, place);
      } else {
        touch(ball);
      }
    }
  }
}
