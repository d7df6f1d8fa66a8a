package org.dualcell.adapters.delaunay;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.dualcell.InputException;
import org.dualcell.Mesh;

/**
 * Anticlockwise triangles and their adjacency. Side {@code 4 * triangle + corner} is the edge that
 * faces a corner. A wall is an edge that must stay: see {@link ConstrainedEdges}.
 */
class Triangles {
  static final int NONE = -1;

  final Points points;
  int count;

  /** For each side, the vertex that it faces. */
  int[] apexes;

  /** For each side, the same edge in the triangle across it, or NONE. */
  int[] twins;

  /** For each side, the wall that it is a piece of, or NONE. */
  int[] walls;

  /** The cells of a mesh, as yet without walls. */
  Triangles(Mesh mesh) {
    points = new Points(mesh.coordinates());
    count = mesh.cellCount();
    apexes = new int[Math.multiplyExact(4, count)];
    twins = new int[apexes.length];
    walls = new int[apexes.length];
    Arrays.fill(walls, NONE);
    for (int cell = 0; cell < count; cell++) {
      read(mesh, cell);
    }
  }

  /** A copy with room for more triangles. It shares the points. */
  Triangles(Triangles original, int capacity) {
    points = original.points;
    count = original.count;
    apexes = Arrays.copyOf(original.apexes, Math.multiplyExact(4, capacity));
    twins = Arrays.copyOf(original.twins, apexes.length);
    walls = Arrays.copyOf(original.walls, apexes.length);
  }

  private void read(Mesh mesh, int cell) {
    for (int corner = 0; corner < 3; corner++) {
      apexes[4 * cell + corner] = mesh.vertex(cell, corner);
    }
    for (int corner = 0; corner < 3; corner++) {
      int side = 4 * cell + corner;
      int other = mesh.neighbor(cell, corner);
      twins[side] = NONE;
      if (other >= 0 && other < cell) {
        int twin = 4 * other;
        while (mesh.neighbor(other, twin & 3) != cell) {
          twin++;
        }
        if (from(twin) != to(side)) {
          throw new InputException(
              "cells " + other + " and " + cell + " are folded over each other; mesh again");
        }
        twins[side] = twin;
        twins[twin] = side;
      }
    }
  }

  static int next(int side) {
    return (side & 3) == 2 ? side - 2 : side + 1;
  }

  static int previous(int side) {
    return (side & 3) == 0 ? side + 2 : side - 1;
  }

  /** The vertex at which a side starts, with its triangle on the left. */
  final int from(int side) {
    return apexes[next(side)];
  }

  final int to(int side) {
    return apexes[previous(side)];
  }

  final double area(int triangle) {
    return points.cross(apexes[4 * triangle], apexes[4 * triangle + 1], apexes[4 * triangle + 2])
        / 2;
  }

  /** The squared sine of the least angle. */
  final double shape(int triangle) {
    int a = apexes[4 * triangle];
    return points.shape(
        points.x(a), points.y(a), apexes[4 * triangle + 1], apexes[4 * triangle + 2]);
  }

  final double centroidX(int triangle) {
    int first = 4 * triangle;
    return (points.x(apexes[first]) + points.x(apexes[first + 1]) + points.x(apexes[first + 2]))
        / 3;
  }

  final double centroidY(int triangle) {
    int first = 4 * triangle;
    return (points.y(apexes[first]) + points.y(apexes[first + 1]) + points.y(apexes[first + 2]))
        / 3;
  }

  final int shortestSide(int triangle) {
    int shortest = 4 * triangle;
    for (int side = shortest + 1; side < 4 * triangle + 3; side++) {
      if (points.squaredDistance(from(side), to(side))
          < points.squaredDistance(from(shortest), to(shortest))) {
        shortest = side;
      }
    }
    return shortest;
  }

  /**
   * Walks towards a point without crossing a wall.
   *
   * @return the triangle that holds it, or the complement of the side at which the walk ended
   */
  final int walk(int start, double x, double y) {
    int first = 4 * start;
    for (int steps = count; ; steps--) {
      int a = apexes[first];
      int b = apexes[first + 1];
      int c = apexes[first + 2];
      int exit = points.cross(x, y, b, c) < 0 ? first : NONE;
      if (points.cross(x, y, c, a) < 0 && (exit == NONE || walls[exit] != NONE)) {
        exit = first + 1;
      }
      if (points.cross(x, y, a, b) < 0 && (exit == NONE || walls[exit] != NONE)) {
        exit = first + 2;
      }
      if (exit == NONE) {
        return first >> 2;
      }
      if (walls[exit] != NONE || steps == 0) {
        return ~exit;
      }
      first = twins[exit] & ~3;
    }
  }

  /** The triangle that holds a point, or else is nearest to, among those not walled off a start. */
  final int locate(int start, double x, double y) {
    int found = walk(start, x, y);
    return found >= 0 ? found : search(~found >> 2, x, y);
  }

  /** Searches breadth first, which leads round the walls that stop a walk. */
  private int search(int start, double x, double y) {
    Set<Integer> seen = new HashSet<>(List.of(start));
    Deque<Integer> queue = new ArrayDeque<>(seen);
    int best = start;
    double least = Double.POSITIVE_INFINITY;
    while (!queue.isEmpty() && least > points.ulp(apexes[4 * best])) {
      int triangle = queue.remove();
      double outside = 0;
      for (int side = 4 * triangle; side < 4 * triangle + 3; side++) {
        double height = points.cross(x, y, from(side), to(side));
        outside = Math.max(outside, -height / points.distance(from(side), to(side)));
        if (walls[side] == NONE && seen.add(twins[side] >> 2)) {
          queue.add(twins[side] >> 2);
        }
      }
      if (outside < least) {
        least = outside;
        best = triangle;
      }
    }
    return best;
  }
}
