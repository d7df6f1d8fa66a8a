package org.dualcell.adapters.delaunay;

import java.util.Arrays;
import org.dualcell.InputException;

/** Triangles that take new vertices and stay Delaunay between the walls, by Lawson's flips. */
final class Triangulation extends Triangles {
  /** The cells of the given mesh. */
  final Triangles given;

  final Threads threads;

  /** Sides on walls whose triangles have changed. An entry may be out of date. */
  final IntStack touchedWalls = new IntStack();

  /** For each triangle, whether it has stayed the same since {@link #settle}. */
  private boolean[] settled;

  /** For each triangle, a given cell near it and not walled off it. */
  private int[] parents;

  private final IntStack pending = new IntStack();

  private final double mostCells;

  Triangulation(Triangles given, int capacity, double mostCells, Threads threads) {
    super(given, capacity);
    this.threads = threads;
    this.mostCells = mostCells;
    this.given = given;
    settled = new boolean[capacity];
    parents = new int[capacity];
    for (int cell = 0; cell < count; cell++) {
      parents[cell] = cell;
    }
  }

  boolean settled(int triangle) {
    return settled[triangle];
  }

  /** Finds the given cell that holds a triangle's centroid. */
  void settle(int triangle) {
    parents[triangle] = given.locate(parents[triangle], centroidX(triangle), centroidY(triangle));
    settled[triangle] = true;
  }

  /** Notes that the triangle must be looked at again, as after a vertex has moved. */
  void unsettle(int triangle) {
    settled[triangle] = false;
  }

  /** The given cell that held the centroid when the triangle was last settled. */
  int parent(int triangle) {
    return parents[triangle];
  }

  /** Flips edges until the unsettled triangles are Delaunay, and lists their walls as touched. */
  void makeDelaunay() {
    boolean[] suspect = new boolean[count];
    threads.forEach(count, triangle -> suspect[triangle] = !settled[triangle] && suspect(triangle));
    for (int triangle = 0; triangle < count; triangle++) {
      if (suspect[triangle]) {
        makeDelaunay(triangle);
      }
    }
  }

  private boolean suspect(int triangle) {
    for (int side = 4 * triangle; side < 4 * triangle + 3; side++) {
      if (walls[side] != NONE
          || ((twins[side] > side || settled[twins[side] >> 2]) && illegal(side))) {
        return true;
      }
    }
    return false;
  }

  private void makeDelaunay(int triangle) {
    for (int side = 4 * triangle; side < 4 * triangle + 3; side++) {
      if (walls[side] != NONE) {
        touchedWalls.push(side);
      } else {
        flipFrom(side);
      }
    }
  }

  private void flipFrom(int start) {
    pending.push(start);
    while (!pending.isEmpty()) {
      int side = pending.pop();
      if (illegal(side)) {
        int other = flip(side);
        pending.push(side & ~3);
        pending.push((side & ~3) + 2);
        pending.push(other);
        pending.push(other + 1);
      }
    }
  }

  /** Adds a vertex inside a triangle, or on one of its edges that is no wall. */
  void insert(int triangle, double x, double y) {
    int vertex = points.add(x, y);
    int first = 4 * triangle;
    int second = copySide(first + 1, vertex);
    int third = copySide(first + 2, vertex);
    apexes[first] = vertex;
    settled[triangle] = false;
    attach(first, twins[first], walls[first]);
    attach(first + 1, second + 2, NONE);
    attach(second + 1, third + 2, NONE);
    attach(third + 1, first + 2, NONE);
    pending.push(first);
    flipAroundNewVertex();
  }

  /** Adds a vertex on a side that lies on a wall. */
  void split(int side, double x, double y) {
    int vertex = points.add(x, y);
    int wall = walls[side];
    int twin = twins[side];
    int added = halve(side, vertex);
    int addedAcross = twin == NONE ? NONE : halve(twin, vertex);
    attach((side & ~3) + 1, twin == NONE ? NONE : addedAcross + 2, wall);
    attach(added + 2, twin == NONE ? NONE : (twin & ~3) + 1, wall);
    flipAroundNewVertex();
  }

  /** Cuts a triangle from a vertex on a side to its apex; returns the added half's first side. */
  private int halve(int side, int vertex) {
    int first = side & ~3;
    int added = copySide(next(side), vertex);
    int kept = previous(side);
    attach(first, twins[kept], walls[kept]);
    define(first, vertex, from(kept), to(kept));
    attach(first + 2, added + 1, NONE);
    pending.push(first);
    return added;
  }

  /** Hands a side to a new triangle with another apex, and returns its number there. */
  private int copySide(int side, int apex) {
    if (count == parents.length) {
      grow();
    }
    parents[count] = parents[side >> 2];
    int first = 4 * count++;
    define(first, apex, from(side), to(side));
    attach(first, twins[side], walls[side]);
    pending.push(first);
    return first;
  }

  private void grow() {
    if (count > mostCells) {
      int last = points.count() - 1;
      throw new InputException(
          "meshing had not ended after "
              + count
              + " cells, the last near ("
              + points.x(last)
              + ", "
              + points.y(last)
              + "); widen or close the narrow gap there, or choose a smaller least angle");
    }
    int capacity = count + count / 2 + 1;
    apexes = Arrays.copyOf(apexes, Math.multiplyExact(4, capacity));
    twins = Arrays.copyOf(twins, apexes.length);
    walls = Arrays.copyOf(walls, apexes.length);
    parents = Arrays.copyOf(parents, capacity);
    settled = Arrays.copyOf(settled, capacity);
  }

  /** Only the sides that face the new vertex can be illegal, and each is first in its triangle. */
  private void flipAroundNewVertex() {
    while (!pending.isEmpty()) {
      int side = pending.pop();
      if (illegal(side)) {
        pending.push(flip(side));
        pending.push(side);
      }
    }
  }

  private boolean illegal(int side) {
    int apex = apexes[side];
    return walls[side] == NONE
        && points.clearlyInCircle(
            points.x(apex), points.y(apex), from(side), to(side), apexes[twins[side]]);
  }

  /**
   * Swaps an edge for the other diagonal. The side's apex comes first in both new triangles.
   *
   * @return the first side of the triangle that lay across
   */
  private int flip(int side) {
    int twin = twins[side];
    int first = side & ~3;
    int other = twin & ~3;
    int apex = apexes[side];
    int far = apexes[twin];
    int from = from(side);
    int to = to(side);
    int nearFrom = twins[previous(side)];
    int nearFromWall = walls[previous(side)];
    int nearTo = twins[next(side)];
    int nearToWall = walls[next(side)];
    attach(first, twins[next(twin)], walls[next(twin)]);
    attach(other, twins[previous(twin)], walls[previous(twin)]);
    attach(first + 2, nearFrom, nearFromWall);
    attach(other + 1, nearTo, nearToWall);
    attach(first + 1, other + 2, NONE);
    define(first, apex, from, far);
    define(other, apex, far, to);
    return other;
  }

  private void define(int first, int a, int b, int c) {
    apexes[first] = a;
    apexes[first + 1] = b;
    apexes[first + 2] = c;
    settled[first >> 2] = false;
  }

  private void attach(int side, int twin, int wall) {
    twins[side] = twin;
    walls[side] = wall;
    if (twin != NONE) {
      twins[twin] = side;
      walls[twin] = wall;
    }
    if (wall != NONE) {
      touchedWalls.push(side);
      if (twin != NONE) {
        touchedWalls.push(twin);
      }
    }
  }
}
