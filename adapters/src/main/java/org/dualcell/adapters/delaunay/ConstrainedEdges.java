package org.dualcell.adapters.delaunay;

import static org.dualcell.adapters.delaunay.Triangles.NONE;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import org.dualcell.Mesh;

/**
 * The edges of the given mesh that may be cut but not flipped: its numbered facets, under their own
 * numbers, and then the other edges between regions or zones. Two straight runs of walls that meet
 * at less than 60 degrees form a wedge, whose tip no refinement can fill with good triangles.
 */
final class ConstrainedEdges {
  /** The sine of the greatest turn within a straight run; it covers rounding in the finest mesh. */
  private static final double STRAIGHT = 0.01;

  /** Just above the cosine of 60 degrees, so that rounding does not decide on that common angle. */
  private static final double SHARP = 0.501;

  private final Triangles given;
  private final Points points;

  /** For each wall, a side of the given mesh that it is. */
  private final int[] sides;

  /** For each wall, the tips at the two ends of its straight run, or NONE. */
  private final int[] tips;

  /** For each tip, the sine of its sharpest wedge. */
  private final Map<Integer, Double> openings = new HashMap<>();

  /** For each vertex, one more than the number of a wall that it lies on, or 0. */
  private int[] wallOfVertex;

  /** Finds the walls of a mesh, and enters them in its triangles. */
  ConstrainedEdges(Mesh mesh, IntUnaryOperator zones, Triangles given) {
    this.given = given;
    points = given.points;
    wallOfVertex = new int[mesh.vertexCount()];
    IntStack found = new IntStack();
    int count = 0;
    for (; count < mesh.facetCount(); count++) {
      found.push(enter(4 * mesh.facetCell(count) + mesh.facetCorner(count), count));
    }
    for (int side = 0; side < 4 * given.count; side++) {
      if ((side & 3) < 3 && partsRegions(mesh, zones, side)) {
        found.push(enter(side, count++));
      }
    }
    sides = found.toArray();
    tips = new int[2 * count];
    Arrays.fill(tips, NONE);
    for (int side : sides) {
      findWedge(side);
      if (given.twins[side] != NONE) {
        findWedge(given.twins[side]);
      }
    }
  }

  private boolean partsRegions(Mesh mesh, IntUnaryOperator zones, int side) {
    return given.twins[side] > side
        && given.walls[side] == NONE
        && (zones.applyAsInt(side >> 2) != zones.applyAsInt(given.twins[side] >> 2)
            || (!mesh.regions().isEmpty()
                && !mesh.cellTags(side >> 2).equals(mesh.cellTags(given.twins[side] >> 2))));
  }

  private int enter(int side, int wall) {
    given.walls[side] = wall;
    if (given.twins[side] != NONE) {
      given.walls[given.twins[side]] = wall;
    }
    place(given.from(side), wall);
    place(given.to(side), wall);
    return side;
  }

  /** The side on a wall that follows another, or else precedes it, with no wall between them. */
  private int adjoining(int side, boolean forwards) {
    int turned = forwards ? Triangles.next(side) : Triangles.previous(side);
    while (given.walls[turned] == NONE) {
      int twin = given.twins[turned];
      turned = forwards ? Triangles.next(twin) : Triangles.previous(twin);
    }
    return turned;
  }

  private void findWedge(int arriving) {
    int leaving = adjoining(arriving, true);
    int tip = given.to(arriving);
    int a = given.to(leaving);
    int b = given.from(arriving);
    double lengths = points.distance(tip, a) * points.distance(tip, b);
    double sine = points.cross(tip, a, b) / lengths;
    // The end of a crack looks like a wedge from its walls, but its cells go the long way round.
    boolean crack = points.cross(tip, a, given.apexes[arriving]) < 0;
    if (sine > 0 && !crack && points.dot(tip, a, b) > SHARP * lengths) {
      openings.merge(tip, sine, Math::min);
      labelRun(leaving, true, tip);
      labelRun(arriving, false, tip);
    }
  }

  private void labelRun(int start, boolean forwards, int tip) {
    int side = start;
    int before;
    do {
      int wall = given.walls[side];
      tips[2 * wall + ((side == sides[wall]) == forwards ? 0 : 1)] = tip;
      before = side;
      side = adjoining(side, forwards);
    } while (side != start && (forwards ? straight(before, side) : straight(side, before)));
  }

  private boolean straight(int arriving, int leaving) {
    int a = given.from(arriving);
    int joint = given.to(arriving);
    int b = given.to(leaving);
    return Math.abs(points.cross(joint, a, b)) < -STRAIGHT * points.dot(joint, a, b);
  }

  /** Notes that a vertex lies on a wall. */
  void place(int vertex, int wall) {
    if (vertex >= wallOfVertex.length) {
      wallOfVertex = Arrays.copyOf(wallOfVertex, 2 * vertex);
    }
    wallOfVertex[vertex] = wall + 1;
  }

  /** Whether a vertex lies on a wall. */
  boolean hold(int vertex) {
    return vertex < wallOfVertex.length && wallOfVertex[vertex] > 0;
  }

  /** A given cell beside the wall on which a vertex lies. */
  int host(int vertex) {
    return sides[wallOfVertex[vertex] - 1] >> 2;
  }

  boolean isTip(int vertex) {
    return openings.containsKey(vertex);
  }

  /** The sine of the sharpest wedge whose tip is a vertex, or 1 if there is none. */
  double opening(int vertex) {
    return openings.getOrDefault(vertex, 1.0);
  }

  /** Whether two vertices lie on walls that run to the same tip, and neither is that tip. */
  boolean shareWedge(int a, int b) {
    if (!hold(a) || !hold(b)) {
      return false;
    }
    int first = 2 * (wallOfVertex[a] - 1);
    int second = 2 * (wallOfVertex[b] - 1);
    for (int end = first; end < first + 2; end++) {
      int tip = tips[end];
      if (tip != NONE && tip != a && tip != b && (tip == tips[second] || tip == tips[second + 1])) {
        return true;
      }
    }
    return false;
  }
}
