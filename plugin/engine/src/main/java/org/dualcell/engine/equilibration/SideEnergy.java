package org.dualcell.engine.equilibration;

import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.parallel.Blocks;

/**
 * What the corrections tau on the sides of all cells cost: the sum of tau.S tau + 2 load.tau +
 * constant. It only steers the search for a flux, so S is kept in single precision.
 */
final class SideEnergy {
  /** False if only the diagonal is kept. */
  final boolean whole;

  /** By cell, side and mode. */
  final double[] diagonal;

  private final Grid grid;
  private final int perCell;

  /** By cell, the lower triangle of S over its first diagonal entry. */
  private final float[][] matrices;

  private final double[][] loads;
  private final double[][] constants;

  SideEnergy(Grid grid, BdmBasis basis, int residuals, boolean whole) {
    this.grid = grid;
    this.whole = whole;
    perCell = grid.corners * basis.perSide;
    diagonal = new double[grid.cellCount * perCell];
    matrices = new float[whole ? grid.cellCount : 0][perCell * (perCell + 1) / 2];
    loads = new double[residuals][whole ? diagonal.length : 0];
    constants = new double[residuals][matrices.length];
  }

  /** It must come before the cell's other entries. */
  void setDiagonal(int cell, int mode, double value) {
    diagonal[cell * perCell + mode] = Math.max(value, Double.MIN_NORMAL);
  }

  void set(int cell, int row, int column, double value) {
    matrices[cell][BdmBasis.pair(Math.max(row, column), Math.min(row, column))] =
        (float) (value / diagonal[cell * perCell]);
  }

  void setLoad(int residual, int cell, int mode, double value) {
    loads[residual][cell * perCell + mode] = value;
  }

  void setConstant(int residual, int cell, double value) {
    constants[residual][cell] = value;
  }

  /** S tau. */
  void multiply(double[] tau, double[] product) {
    Blocks.forEach(
        grid.tasks,
        grid.cellCount,
        Blocks.SIZE / perCell,
        (from, to) -> {
          for (int cell = from; cell < to; cell++) {
            multiply(matrices[cell], cell * perCell, tau, product);
          }
        });
  }

  private void multiply(float[] matrix, int first, double[] tau, double[] product) {
    double unit = diagonal[first];
    for (int row = first, next = 0; row < first + perCell; row++) {
      double own = unit * tau[row];
      double sum = 0;
      for (int column = first; column < row; column++) {
        double entry = matrix[next++];
        sum += entry * tau[column];
        product[column] += entry * own;
      }
      product[row] = unit * sum + matrix[next++] * own;
    }
  }

  /** Returns the energy, and fills in half its gradient. */
  double at(int residual, double[] tau, double[] gradient) {
    multiply(tau, gradient);
    Vectors.combine(grid.tasks, 1, gradient, 1, loads[residual]);
    return Vectors.dot(grid.tasks, tau, gradient)
        + Vectors.dot(grid.tasks, tau, loads[residual])
        + Vectors.sum(constants[residual]);
  }
}
