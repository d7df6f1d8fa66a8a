package org.dualcell.benchmarks;

import org.dualcell.Mesh;

/** The unit square or cube in right-angled simplices, as arrays. */
record UnitLattice(int dimension, double[] coordinates, int[] cells) {
  private static final int[][] PATHS = {
    {0, 1, 2}, {1, 0, 2}, {0, 2, 1}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}
  };

  static UnitLattice of(int dimension, int steps) {
    int[] stride = {1, steps + 1, (steps + 1) * (steps + 1)};
    int paths = dimension == 2 ? 2 : 6;
    double[] coordinates = new double[stride[dimension - 1] * (steps + 1) * dimension];
    int[] cells = new int[(int) Math.pow(steps, dimension) * paths * (dimension + 1)];
    int next = 0;
    for (int vertex = 0; vertex < coordinates.length / dimension; vertex++) {
      boolean inner = true;
      for (int axis = 0; axis < dimension; axis++) {
        int step = vertex / stride[axis] % (steps + 1);
        coordinates[vertex * dimension + axis] = (double) step / steps;
        inner &= step < steps;
      }
      for (int path = 0; inner && path < paths; path++) {
        cells[next++] = vertex;
        for (int k = 0; k < dimension; k++, next++) {
          cells[next] = cells[next - 1] + stride[PATHS[path][k]];
        }
      }
    }
    return new UnitLattice(dimension, coordinates, cells);
  }

  Mesh mesh() {
    return Mesh.of(dimension, coordinates, cells);
  }
}
