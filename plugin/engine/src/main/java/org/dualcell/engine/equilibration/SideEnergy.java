package org.dualcell.engine.equilibration;

import java.util.Arrays;
import java.util.stream.IntStream;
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

  private final double[] units;
  private final double[][] loads;
  private final double[][] constants;

  SideEnergy(Grid grid, BdmBasis basis, int residuals, boolean whole) {
    this.grid = grid;
    this.whole = whole;
    perCell = grid.corners * basis.perSide;
    diagonal = new double[grid.cellCount * perCell];
    matrices = new float[whole ? grid.cellCount : 0][perCell * (perCell + 1) / 2];
    units = new double[grid.cellCount];
    loads = new double[residuals][whole ? diagonal.length : 0];
    constants = new double[residuals][matrices.length];
  }

  /** It must come before the cell's other entries. */
  void setDiagonal(int cell, int mode, double value) {
    diagonal[cell * perCell + mode] = Math.max(value, Double.MIN_NORMAL);
    units[cell] = diagonal[cell * perCell];
  }

  void set(int cell, int row, int column, double value) {
    matrices[cell][BdmBasis.pair(Math.max(row, column), Math.min(row, column))] =
        (float) (value / units[cell]);
  }

  void setLoad(int residual, int cell, int mode, double value) {
    loads[residual][cell * perCell + mode] = value;
  }

  void setConstant(int residual, int cell, double value) {
    constants[residual][cell] = value;
  }

  /**
   * Enlarges the diagonal until it is as great as S in every direction, by Gershgorin's circles.
   */
  void dominate() {
    Blocks.forEach(
        grid.tasks,
        grid.cellCount,
        Blocks.SIZE / perCell,
        (from, to) -> IntStream.range(from, to).forEach(this::dominate));
  }

  private void dominate(int cell) {
    int first = cell * perCell;
    double[] scales = new double[perCell];
    Arrays.setAll(scales, mode -> Math.sqrt(units[cell] / diagonal[first + mode]));
    double[] radii = new double[perCell];
    for (int row = 0, next = 0; row < perCell; row++, next++) {
      for (int column = 0; column < row; column++) {
        // Only rounding makes a scaled entry greater than 1.
        double entry = Math.min(1, Math.abs(matrices[cell][next++]) * scales[row] * scales[column]);
        radii[row] += entry;
        radii[column] += entry;
      }
    }
    for (int mode = 0; mode < perCell; mode++) {
      diagonal[first + mode] *= 1 + radii[mode];
    }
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
    double unit = units[first / perCell];
    for (int row = first, next = 0; row < first + perCell; row++) {
      double own = unit * tau[row];
      double sum = 0;
      double other = 0;
      int column = first;
      for (; column + 1 < row; column += 2, next += 2) {
        double entry = matrix[next];
        double second = matrix[next + 1];
        sum += entry * tau[column];
        other += second * tau[column + 1];
        product[column] += entry * own;
        product[column + 1] += second * own;
      }
      if (column < row) {
        sum += matrix[next] * tau[column];
        product[column] += matrix[next++] * own;
      }
      product[row] = unit * (sum + other) + matrix[next++] * own;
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
