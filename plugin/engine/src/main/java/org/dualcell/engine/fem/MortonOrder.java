package org.dualcell.engine.fem;

import org.dualcell.engine.linalg.Vectors;

/**
 * Orders vertices along a space-filling curve and cells by their vertices, for the cache's sake.
 */
final class MortonOrder {

  /** The bits per axis in 3D, so that a key fits an int. */
  private static final int DIGIT = 10;

  private MortonOrder() {}

  static int[] vertices(double[] coordinates, int dimension) {
    int count = coordinates.length / dimension;
    double[] low = new double[dimension];
    double extent = 0;
    for (int axis = 0; axis < dimension; axis++) {
      double least = Double.POSITIVE_INFINITY;
      double most = Double.NEGATIVE_INFINITY;
      for (int k = axis; k < coordinates.length; k += dimension) {
        least = Math.min(least, coordinates[k]);
        most = Math.max(most, coordinates[k]);
      }
      low[axis] = least;
      extent = Math.max(extent, most - least);
    }
    int steps = 1 << (3 * DIGIT / Math.max(2, dimension));
    int[] spread = new int[steps];
    for (int step = 1; step < steps; step++) {
      spread[step] = (spread[step >> 1] << dimension) | (step & 1);
    }
    int[] keys = new int[count];
    int[] order = new int[count];
    for (int vertex = 0; vertex < count; vertex++) {
      order[vertex] = vertex;
      for (int axis = 0; axis < dimension; axis++) {
        double share = (coordinates[vertex * dimension + axis] - low[axis]) / extent;
        keys[vertex] |= spread[(int) (share * (steps - 1) + 0.3)] << axis;
      }
    }
    for (int shift = 0; shift < 3 * DIGIT; shift += DIGIT) {
      int[] digits = new int[count];
      for (int k = 0; k < count; k++) {
        digits[k] = (keys[order[k]] >> shift) & ((1 << DIGIT) - 1);
      }
      order = Vectors.gather(order, Vectors.ascending(digits, 1 << DIGIT));
    }
    return order;
  }

  static int[] cells(int[] cells, int corners, int[] vertexRank) {
    int[] keys = new int[cells.length / corners];
    for (int cell = 0; cell < keys.length; cell++) {
      for (int corner = 0; corner < corners; corner++) {
        keys[cell] = Math.max(keys[cell], vertexRank[cells[cell * corners + corner]]);
      }
    }
    return Vectors.ascending(keys, vertexRank.length);
  }
}
