package org.dualcell.adapters.dual;

import java.util.Arrays;
import org.dualcell.Mesh;
import org.dualcell.MeshFile;
import org.dualcell.adapters.draft.NumberIndex;

/** The corners of control volumes, each made when first asked for and shared from then on. */
final class DualPoints {
  /** A point has x, y and z in space, and then x and y in the mesh's own axes. */
  private static final int STRIDE = 5;

  private final MeshFile file;
  private final Mesh mesh;
  private final int corners;
  private final NumberIndex known = new NumberIndex();
  private double[] values = new double[16 * STRIDE];
  private int count;

  DualPoints(MeshFile file) {
    this.file = file;
    this.mesh = file.mesh();
    this.corners = mesh.dimension() + 1;
  }

  int count() {
    return count;
  }

  double position(int point, int axis) {
    return values[STRIDE * point + axis];
  }

  double planar(int point, int axis) {
    return values[STRIDE * point + 3 + axis];
  }

  /** The midpoint between two corners of a cell, which is the vertex if they are the same. */
  int midpoint(int cell, int first, int second) {
    int one = mesh.vertex(cell, first);
    int other = mesh.vertex(cell, second);
    long key = (long) Math.min(one, other) << 32 | Math.max(one, other);
    return mean(key, cell, 1 << first | 1 << second);
  }

  /** The centroid of the facet opposite a corner. */
  int facetCentroid(int cell, int corner) {
    int other = mesh.neighbor(cell, corner);
    if (other >= 0 && other < cell) {
      int back = 0;
      while (mesh.neighbor(other, back) != cell) {
        back++;
      }
      return facetCentroid(other, back);
    }
    return mean(innerKey(cell, corner), cell, ~(1 << corner));
  }

  int centroid(int cell) {
    return mean(innerKey(cell, corners), cell, -1);
  }

  /** The circumcentre of a triangle. */
  int circumcentre(int cell) {
    long key = innerKey(cell, corners + 1);
    int point = known.find(key);
    if (point >= 0) {
      return point;
    }
    double ax = offset(cell, 1, 0);
    double ay = offset(cell, 1, 1);
    double bx = offset(cell, 2, 0);
    double by = offset(cell, 2, 1);
    double cross = ax * by - ay * bx;
    double[] weights = {
      0,
      (bx * bx + by * by) / cross * (ax * (ax - bx) + ay * (ay - by)) / (2 * cross),
      (ax * ax + ay * ay) / cross * (bx * (bx - ax) + by * (by - ay)) / (2 * cross)
    };
    return add(key, cell, 0, weights);
  }

  private double offset(int cell, int corner, int axis) {
    return mesh.coordinate(mesh.vertex(cell, corner), axis)
        - mesh.coordinate(mesh.vertex(cell, 0), axis);
  }

  /** Negative, unlike the keys of midpoints. */
  private long innerKey(int cell, int slot) {
    return ~((long) cell * (corners + 2) + slot);
  }

  /** The mean of the corners whose bits are set. */
  private int mean(long key, int cell, int bits) {
    int point = known.find(key);
    if (point >= 0) {
      return point;
    }
    int size = Integer.bitCount(bits & ((1 << corners) - 1));
    double[] weights = new double[corners];
    Arrays.setAll(weights, corner -> (double) ((bits >> corner) & 1) / size);
    return add(key, cell, Integer.numberOfTrailingZeros(bits), weights);
  }

  /** Adds weighted edges to one corner, which keeps the digits of a mesh far from the origin. */
  private int add(long key, int cell, int base, double[] weights) {
    if (values.length < STRIDE * (count + 1)) {
      values = Arrays.copyOf(values, 2 * values.length);
    }
    for (int slot = 0; slot < STRIDE; slot++) {
      double origin = ofVertex(mesh.vertex(cell, base), slot);
      double shift = 0;
      for (int corner = 0; corner < corners; corner++) {
        shift += weights[corner] * (ofVertex(mesh.vertex(cell, corner), slot) - origin);
      }
      values[STRIDE * count + slot] = origin + shift;
    }
    known.add(key);
    return count++;
  }

  private double ofVertex(int vertex, int slot) {
    return slot < 3 ? file.position(vertex, slot) : mesh.coordinate(vertex, slot - 3);
  }
}
