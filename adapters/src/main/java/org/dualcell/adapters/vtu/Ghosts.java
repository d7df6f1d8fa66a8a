package org.dualcell.adapters.vtu;

import java.util.List;

/** VTK's marks on the cells and points of a piece that are no part of the mesh. */
final class Ghosts {
  static final String ARRAY = "vtkGhostType";

  /** A cell that another piece owns (1), that finer cells replace (8), or that is hidden (32). */
  private static final int ABSENT_CELL = 1 | 8 | 32;

  private static final int HIDDEN_POINT = 2;

  private final double[] ofPoints;
  private final double[] ofCells;

  Ghosts(List<VtkGrid.Array> pointData, List<VtkGrid.Array> cellData) {
    ofPoints = marks(pointData);
    ofCells = marks(cellData);
  }

  private static double[] marks(List<VtkGrid.Array> arrays) {
    return arrays.stream()
        .filter(array -> array.name().equals(ARRAY))
        .map(VtkGrid.Array::values)
        .findFirst()
        .orElse(new double[0]);
  }

  /**
   * Whether a cell is hidden, itself or by one of its points, which lie in a range of the
   * connectivity.
   */
  boolean hide(int cell, double[] connectivity, int from, int to) {
    for (int k = from; ofPoints.length > 0 && k < Math.min(to, connectivity.length); k++) {
      if (has(ofPoints, (int) connectivity[k], HIDDEN_POINT)) {
        return true;
      }
    }
    return has(ofCells, cell, ABSENT_CELL);
  }

  private static boolean has(double[] marks, int item, int bits) {
    return item >= 0 && item < marks.length && ((int) marks[item] & bits) != 0;
  }
}
