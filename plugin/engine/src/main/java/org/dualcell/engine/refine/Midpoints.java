package org.dualcell.engine.refine;

import java.util.Arrays;
import org.dualcell.Mesh;
import org.dualcell.engine.fem.Simplex;

/** The vertices of a mesh under bisection, and the midpoint of each edge that has been cut. */
final class Midpoints {
  /** An edge shorter than this many roundings of its coordinates is not cut on request. */
  private static final double LEAST_ROUNDINGS = 1024;

  final int dimension;
  double[] coordinates;
  int[] hosts;
  int count;

  /** By vertex, the last sweep in which an edge at it was cut. */
  int[] touched;

  private long[] edges = new long[1024];
  private int[] midpoints = new int[1024];
  private int cut;

  Midpoints(Mesh mesh) {
    dimension = mesh.dimension();
    coordinates = mesh.coordinates();
    count = mesh.vertexCount();
    hosts = new int[count];
    touched = new int[count];
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      for (int corner = 0; corner <= dimension; corner++) {
        hosts[mesh.vertex(cell, corner)] = cell;
      }
    }
  }

  private static long key(int a, int b) {
    return ((long) Math.max(a, b) << 32) | Math.min(a, b);
  }

  private int slot(long key) {
    int mask = edges.length - 1;
    int slot = (int) ((key * 0x9E3779B97F4A7C15L) >>> 33) & mask;
    while (edges[slot] != 0 && edges[slot] != key) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  /** The midpoint of an edge, or -1 if it is whole. */
  int find(int a, int b) {
    int slot = slot(key(a, b));
    return edges[slot] == 0 ? -1 : midpoints[slot];
  }

  /** The midpoint of an edge, which is cut now if it was whole. */
  int cut(int a, int b, int host, int sweep) {
    int slot = slot(key(a, b));
    if (edges[slot] != 0) {
      return midpoints[slot];
    }
    if (count == hosts.length) {
      hosts = Arrays.copyOf(hosts, 2 * count);
      touched = Arrays.copyOf(touched, 2 * count);
      coordinates = Arrays.copyOf(coordinates, 2 * count * dimension);
    }
    for (int axis = 0; axis < dimension; axis++) {
      coordinates[count * dimension + axis] =
          (coordinates[a * dimension + axis] + coordinates[b * dimension + axis]) / 2;
    }
    hosts[count] = host;
    touched[a] = sweep;
    touched[b] = sweep;
    edges[slot] = key(a, b);
    midpoints[slot] = count;
    if (++cut > edges.length / 2) {
      grow();
    }
    return count++;
  }

  /** Moves a vertex to a share of the way between two others. */
  void place(int vertex, int from, int to, double share) {
    for (int axis = 0; axis < dimension; axis++) {
      double start = coordinates[from * dimension + axis];
      coordinates[vertex * dimension + axis] =
          start + share * (coordinates[to * dimension + axis] - start);
    }
  }

  private void grow() {
    long[] oldEdges = edges;
    int[] oldMidpoints = midpoints;
    edges = new long[2 * oldEdges.length];
    midpoints = new int[edges.length];
    for (int old = 0; old < oldEdges.length; old++) {
      if (oldEdges[old] != 0) {
        int slot = slot(oldEdges[old]);
        edges[slot] = oldEdges[old];
        midpoints[slot] = oldMidpoints[old];
      }
    }
  }

  private double squaredLength(int a, int b) {
    double sum = 0;
    for (int axis = 0; axis < dimension; axis++) {
      double extent = coordinates[a * dimension + axis] - coordinates[b * dimension + axis];
      sum += extent * extent;
    }
    return sum;
  }

  /**
   * The longest edge of the simplex at {@code first}, or the longest that has been cut. All edges
   * are in one strict order, ties going by vertex numbers, so two simplices always agree about the
   * edges that they share.
   */
  int longest(int[] vertices, int first, int corners, boolean onlyCut) {
    int best = 0;
    long bestLength = -1;
    long bestKey = 0;
    for (int edge = 0; edge < corners * (corners - 1) / 2; edge++) {
      int a = vertices[first + Simplex.from(edge)];
      int b = vertices[first + Simplex.to(edge)];
      // Rounded to 20 bits, so that edges of equal length tie in any units.
      long length = (Double.doubleToRawLongBits(squaredLength(a, b)) + (1L << 31)) >>> 32;
      if ((length > bestLength || (length == bestLength && key(a, b) < bestKey))
          && (!onlyCut || find(a, b) >= 0)) {
        best = edge;
        bestLength = length;
        bestKey = key(a, b);
      }
    }
    return best;
  }

  /** Whether an edge is long enough for its midpoint to be placed accurately. */
  boolean resolvable(int a, int b) {
    double magnitude = 0;
    for (int axis = 0; axis < dimension; axis++) {
      magnitude = Math.max(magnitude, Math.abs(coordinates[a * dimension + axis]));
    }
    double least = LEAST_ROUNDINGS * Math.ulp(magnitude);
    return squaredLength(a, b) > Math.max(least * least, 1e-120);
  }
}
