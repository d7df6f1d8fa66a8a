package org.dualcell.engine.time;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.dualcell.engine.linalg.Dense;

/**
 * A triangular stand-in for the derivative on a slab, with which its stages are solved for in turn.
 * It is exact for the stiffest modes, and off by a nilpotent matrix for the slowest. After van der
 * Houwen and de Swart, and Amodio and Brugnano.
 *
 * @param into takes the stages to the basis in which it is triangular
 * @param back the inverse of that
 * @param whole the derivative in that basis
 * @param part Crout's lower factor of it, or the transpose
 * @param backwards whether it is the transpose
 */
record Splitting(
    double[][] into, double[][] back, double[][] whole, double[][] part, boolean backwards) {
  /** In the basis of the nodes, as stages with matrices of their own need it. */
  static Splitting nodal(Radau radau) {
    return in(radau, new double[radau.stages - 1]);
  }

  /**
   * In a basis that gives all stages the same diagonal, and so the same matrix. Each leading minor
   * is affine in one shear.
   */
  static Splitting shared(Radau radau) {
    double[] shears = new double[radau.stages - 1];
    double diagonal = Math.pow(nodal(radau).minor(radau.stages), 1.0 / radau.stages);
    for (int k = 0; k < shears.length; k++) {
      double without = in(radau, shears).minor(k + 1);
      shears[k] = 1;
      shears[k] =
          (Math.pow(diagonal, k + 1) - without) / (in(radau, shears).minor(k + 1) - without);
    }
    return in(radau, shears);
  }

  private static Splitting in(Radau radau, double[] shears) {
    int size = radau.stages;
    double[][] into = matrix(size, (i, j) -> i == j ? 1 : j == i + 1 ? shears[i] : 0);
    double[][] back = matrix(size, (i, j) -> into[i][j]);
    Dense.invert(back);
    double[][] whole = product(product(into, radau.derivative), back);
    double[][] rest = matrix(size, (i, j) -> whole[i][j]);
    double[][] part = new double[size][size];
    for (int j = 0; j < size; j++) {
      part[j][j] = rest[j][j];
      for (int i = j + 1; i < size; i++) {
        part[i][j] = rest[i][j];
        Dense.subtract(rest[i], rest[i][j] / rest[j][j], rest[j]);
      }
    }
    return new Splitting(into, back, whole, part, false);
  }

  private double minor(int size) {
    return IntStream.range(0, size).mapToDouble(k -> part[k][k]).reduce(1, (a, b) -> a * b);
  }

  Splitting transposed() {
    return new Splitting(
        transposed(back), transposed(into), transposed(whole), transposed(part), !backwards);
  }

  static double[][] transposed(double[][] a) {
    return matrix(a.length, (i, j) -> a[j][i]);
  }

  private static double[][] product(double[][] a, double[][] b) {
    return Arrays.stream(a).map(row -> Radau.combine(row, List.of(b))).toArray(double[][]::new);
  }

  private static double[][] matrix(int size, ToDoubleBiFunction<Integer, Integer> entry) {
    return IntStream.range(0, size)
        .mapToObj(
            i -> IntStream.range(0, size).mapToDouble(j -> entry.applyAsDouble(i, j)).toArray())
        .toArray(double[][]::new);
  }
}
