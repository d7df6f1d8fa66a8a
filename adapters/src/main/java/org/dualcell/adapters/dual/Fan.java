package org.dualcell.adapters.dual;

import java.util.Arrays;
import java.util.BitSet;
import org.dualcell.Mesh;
import org.locationtech.jts.algorithm.CGAlgorithmsDD;

/** Walks anticlockwise through the triangles at a vertex, and outlines its control volume. */
final class Fan {
  private final Mesh mesh;
  private final DualPoints points;
  private final boolean voronoi;
  private final BitSet visited = new BitSet();
  private int[] ring = new int[16];
  private int size;
  private int vertex;

  Fan(Mesh mesh, DualPoints points, boolean voronoi) {
    this.mesh = mesh;
    this.points = points;
    this.voronoi = voronoi;
  }

  /** Whether a corner is in no fan so far. */
  boolean isNew(int cell, int corner) {
    return !visited.get(3 * cell + corner);
  }

  /** Whether a corner is the first of a fan that runs from boundary to boundary. */
  boolean startsAtBoundary(int cell, int corner) {
    return mesh.neighbor(cell, (corner + 2) % 3) < 0;
  }

  /** The points of the outline, anticlockwise. A fan at the boundary must start there. */
  int[] outline(int firstCell, int firstCorner) {
    vertex = mesh.vertex(firstCell, firstCorner);
    size = 0;
    boolean open = startsAtBoundary(firstCell, firstCorner);
    if (open) {
      append(points.midpoint(firstCell, firstCorner, (firstCorner + 1) % 3));
    }
    int cell = firstCell;
    int corner = firstCorner;
    while (cell >= 0 && isNew(cell, corner)) {
      visited.set(3 * cell + corner);
      int centre = voronoi ? points.circumcentre(cell) : points.centroid(cell);
      if (size == 0 || advances(ring[size - 1], centre)) {
        append(centre);
      }
      int next = mesh.neighbor(cell, (corner + 1) % 3);
      if (next < 0 || !voronoi) {
        int midpoint = points.midpoint(cell, corner, (corner + 2) % 3);
        retreatFrom(midpoint);
        append(midpoint);
      }
      cell = next;
      corner = next < 0 ? 0 : cornerIn(next);
    }
    if (open) {
      append(points.midpoint(firstCell, firstCorner, firstCorner));
    } else {
      retreatFrom(ring[0]);
    }
    return Arrays.copyOf(ring, size);
  }

  private int cornerIn(int cell) {
    return mesh.vertex(cell, 0) == vertex ? 0 : mesh.vertex(cell, 1) == vertex ? 1 : 2;
  }

  /** Drops the last points until the given one lies ahead of them. */
  private void retreatFrom(int point) {
    while (size > 1 && !advances(ring[size - 1], point)) {
      size--;
    }
  }

  private void append(int point) {
    if (size == ring.length) {
      ring = Arrays.copyOf(ring, 2 * size);
    }
    ring[size++] = point;
  }

  /**
   * Whether a step turns strictly anticlockwise about the vertex. Circumcentres that coincide but
   * for rounding may not, and would make the outline cross itself.
   */
  private boolean advances(int from, int to) {
    return CGAlgorithmsDD.orientationIndex(
            mesh.coordinate(vertex, 0),
            mesh.coordinate(vertex, 1),
            points.planar(from, 0),
            points.planar(from, 1),
            points.planar(to, 0),
            points.planar(to, 1))
        > 0;
  }
}
