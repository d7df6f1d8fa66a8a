package org.dualcell.adapters.delaunay;

import static org.dualcell.adapters.delaunay.Triangles.NONE;

import java.util.Arrays;

/**
 * Moves each new vertex that is on no wall to the mean of the midpoints of the edges around it,
 * weighted by their triangles' areas. No move turns a triangle over or encroaches on a wall.
 */
final class Smoothing {
  /** A move may cost this much shape, since the flips that follow mend most thin triangles. */
  private static final double LENIENCE = 0.4;

  /** The mesh is cut into at most so many upright strips, which are smoothed at once. */
  private static final int MOST_STRIPS = 8;

  private static final int STRIP_VERTICES = 4096;

  private final Triangulation mesh;
  private final Points points;
  private final ConstrainedEdges walls;
  private final int firstNew;
  private final double leastShape;

  Smoothing(Triangulation mesh, ConstrainedEdges walls, int firstNew, double leastShape) {
    this.mesh = mesh;
    this.walls = walls;
    this.firstNew = firstNew;
    this.leastShape = LENIENCE * leastShape;
    points = mesh.points;
  }

  /** Moves each vertex once, and then flips edges. It may leave walls encroached on. */
  void pass() {
    int[] facing = new int[points.count()];
    for (int triangle = 0; triangle < mesh.count; triangle++) {
      for (int side = 4 * triangle; side < 4 * triangle + 3; side++) {
        facing[mesh.apexes[side]] = side;
      }
    }
    double[] cuts = cuts();
    byte[] strips = new byte[facing.length];
    mesh.threads.forEach(
        strips.length,
        vertex ->
            strips[vertex] = (byte) Math.abs(Arrays.binarySearch(cuts, points.x(vertex)) + 1));
    IntStack[] seams = new IntStack[cuts.length + 1];
    mesh.threads.tasks().run(seams.length, strip -> seams[strip] = smooth(strip, strips, facing));
    for (IntStack seam : seams) {
      while (!seam.isEmpty()) {
        move(seam.pop());
      }
    }
    mesh.makeDelaunay();
  }

  /** Where the strips part, so that they hold about equally many vertices. */
  private double[] cuts() {
    int count = Math.min(MOST_STRIPS, 1 + points.count() / STRIP_VERTICES);
    double[] sample = new double[32 * count];
    Arrays.setAll(sample, k -> points.x((int) ((long) k * points.count() / sample.length)));
    Arrays.sort(sample);
    double[] cuts = new double[count - 1];
    Arrays.setAll(cuts, k -> sample[32 * (k + 1)]);
    return cuts;
  }

  /** Moves the vertices within a strip; returns the sides that face those next to another strip. */
  private IntStack smooth(int strip, byte[] strips, int[] facing) {
    IntStack seam = new IntStack();
    for (int vertex = firstNew; vertex < facing.length; vertex++) {
      if (strips[vertex] == strip && !walls.hold(vertex)) {
        if (surrounded(facing[vertex], strip, strips)) {
          move(facing[vertex]);
        } else {
          seam.push(facing[vertex]);
        }
      }
    }
    return seam;
  }

  private boolean surrounded(int start, int strip, byte[] strips) {
    int side = start;
    do {
      if (strips[mesh.from(side)] != strip) {
        return false;
      }
      side = around(side);
    } while (side != start);
    return true;
  }

  /** The side that faces the same vertex in the next triangle around it. */
  private int around(int side) {
    return Triangles.next(mesh.twins[Triangles.next(side)]);
  }

  private void move(int start) {
    int vertex = mesh.apexes[start];
    double x = points.x(vertex);
    double y = points.y(vertex);
    double sumX = 0;
    double sumY = 0;
    double total = 0;
    int side = start;
    do {
      double ax = points.x(mesh.from(side)) - x;
      double ay = points.y(mesh.from(side)) - y;
      double bx = points.x(mesh.to(side)) - x;
      double by = points.y(mesh.to(side)) - y;
      double cross = ax * by - ay * bx;
      sumX += cross * (ax + bx);
      sumY += cross * (ay + by);
      total += cross;
      side = around(side);
    } while (side != start);
    x += sumX / (2 * total);
    y += sumY / (2 * total);
    if (allows(start, x, y)) {
      points.move(vertex, x, y);
      do {
        mesh.unsettle(side >> 2);
        side = around(side);
      } while (side != start);
    }
  }

  private boolean allows(int start, double x, double y) {
    int side = start;
    do {
      int a = mesh.from(side);
      int b = mesh.to(side);
      if (!(points.shape(x, y, a, b) > leastShape)
          || (mesh.walls[side] != NONE && points.dot(x, y, a, b) < 0)) {
        return false;
      }
      side = around(side);
    } while (side != start);
    return true;
  }
}
