package org.dualcell.engine.linalg;

import java.util.Arrays;
import java.util.Comparator;

/** Small dense matrices, as arrays of rows. */
public final class Dense {

  /** Jacobi rotations converge quadratically, so this is reached only with NaN. */
  private static final int MOST_SWEEPS = 40;

  private Dense() {}

  /**
   * The direction in which a matrix is smallest.
   *
   * @param vector the right singular vector of the least singular value
   * @param nextValue the second least singular value
   */
  public record NullVector(double[] vector, double nextValue) {}

  /** Finds that direction by Jacobi's one-sided rotations, which keep small values accurate. */
  public static NullVector nullVector(double[][] rows) {
    double[][] columns = orthogonalised(rows);
    return new NullVector(
        Arrays.copyOfRange(columns[0], rows.length, columns[0].length),
        Math.sqrt(Vectors.dot(columns[1], columns[1], 0, rows.length)));
  }

  /**
   * The eigenvectors of a symmetric matrix that has no negative eigenvalue, by descending
   * eigenvalue. Each is followed by that.
   */
  public static double[][] eigenvectors(double[][] rows) {
    int size = rows.length;
    double[][] columns = orthogonalised(rows);
    double[][] vectors = new double[size][];
    for (int k = 0; k < size; k++) {
      double[] column = columns[size - 1 - k];
      vectors[k] = Arrays.copyOfRange(column, size, 2 * size + 1);
      vectors[k][size] = Math.sqrt(Vectors.dot(column, column, 0, size));
    }
    return vectors;
  }

  /** By ascending singular value, the matrix times each right singular vector, and that vector. */
  private static double[][] orthogonalised(double[][] rows) {
    int size = rows[0].length;
    // Each column of the matrix, and below it the same column of the rotations so far.
    double[][] columns = new double[size][rows.length + size];
    for (int column = 0; column < size; column++) {
      for (int row = 0; row < rows.length; row++) {
        columns[column][row] = rows[row][column];
      }
      columns[column][rows.length + column] = 1;
    }
    boolean rotated = true;
    for (int sweep = 0; rotated && sweep < MOST_SWEEPS; sweep++) {
      rotated = false;
      for (int a = 0; a < size; a++) {
        for (int b = 0; b < a; b++) {
          rotated |= rotate(columns[a], columns[b], rows.length);
        }
      }
    }
    Arrays.sort(
        columns, Comparator.comparingDouble(column -> Vectors.dot(column, column, 0, rows.length)));
    return columns;
  }

  /** Makes the first entries of two columns orthogonal; false if they were. */
  private static boolean rotate(double[] a, double[] b, int length) {
    double aa = Vectors.dot(a, a, 0, length);
    double bb = Vectors.dot(b, b, 0, length);
    double ab = Vectors.dot(a, b, 0, length);
    if (!(Math.abs(ab) > 1e-15 * Math.sqrt(aa * bb))) {
      return false;
    }
    double ratio = (bb - aa) / (2 * ab);
    double tangent = Math.copySign(1, ratio) / (Math.abs(ratio) + Math.hypot(1, ratio));
    double cosine = 1 / Math.sqrt(1 + tangent * tangent);
    for (int k = 0; k < a.length; k++) {
      double first = a[k];
      a[k] = cosine * (first - tangent * b[k]);
      b[k] = cosine * (tangent * first + b[k]);
    }
    return true;
  }

  /**
   * Solves symmetric positive definite equations. Each row holds its part of the upper triangle and
   * lastly the right-hand side; all are overwritten.
   */
  public static double[] solveSymmetric(double[][] rows) {
    int size = rows.length;
    double[] solution = new double[size];
    eliminate(rows, size, size);
    substitute(rows, size, size, solution);
    return solution;
  }

  /**
   * Eliminates the first unknowns from the upper triangle of a symmetric matrix, down to before a
   * row. One whose pivot rounding has left without a positive value is held at 0.
   */
  public static void eliminate(double[][] rows, int pivots, int end) {
    for (int first = 0; first < pivots; first += 4) {
      int count = Math.min(4, pivots - first);
      for (int i = first; i < first + count; i++) {
        reduce(rows, i, first, i - first);
        rows[i][i] = rows[i][i] > 0 ? rows[i][i] : Double.POSITIVE_INFINITY;
      }
      for (int k = first + count; k < end; k++) {
        reduce(rows, k, first, count);
      }
    }
  }

  /** Takes up to four pivots out of a row of an upper triangle. */
  private static void reduce(double[][] rows, int k, int first, int count) {
    if (count > 0) {
      double[] a = rows[first];
      double[] b = count > 1 ? rows[first + 1] : a;
      double[] c = count > 2 ? rows[first + 2] : a;
      double[] d = count > 3 ? rows[first + 3] : a;
      subtract(
          rows[k],
          k,
          a[k] / a[first],
          a,
          count > 1 ? b[k] / b[first + 1] : 0,
          b,
          count > 2 ? c[k] / c[first + 2] : 0,
          c,
          count > 3 ? d[k] / d[first + 3] : 0,
          d);
    }
  }

  /** Solves for the unknowns that were eliminated, with a column as the right-hand side. */
  public static void substitute(double[][] rows, int pivots, int column, double[] solution) {
    for (int i = pivots - 1; i >= 0; i--) {
      solution[i] = (rows[i][column] - Vectors.dot(rows[i], solution, i + 1, pivots)) / rows[i][i];
    }
  }

  /**
   * Adds the inner product of each of some rows with each of as many others to a matrix, by rows.
   */
  public static void addProducts(double[][] left, double[][] right, int length, double[] matrix) {
    addProducts(left, right, length, false, matrix);
  }

  /** The same, at half the cost if the products are known to be symmetric. */
  public static void addProducts(
      double[][] left, double[][] right, int length, boolean symmetric, double[] matrix) {
    int size = left.length;
    double[] tile = new double[9];
    for (int i = 0; i < size; i += 3) {
      for (int j = symmetric ? i : 0; j < size; j += 3) {
        multiplyTile(left, i, right, j, length, tile);
        for (int a = 0; a < 3 && i + a < size; a++) {
          for (int b = 0; b < 3 && j + b < size; b++) {
            matrix[(i + a) * size + j + b] += tile[3 * a + b];
            if (symmetric && j > i) {
              matrix[(j + b) * size + i + a] += tile[3 * a + b];
            }
          }
        }
      }
    }
  }

  /** Nine products at once, which stay in registers. Rows beyond the last repeat it. */
  private static void multiplyTile(
      double[][] left, int i, double[][] right, int j, int length, double[] tile) {
    int last = left.length - 1;
    double[] a = left[i];
    double[] b = left[Math.min(i + 1, last)];
    double[] c = left[Math.min(i + 2, last)];
    double[] x = right[j];
    double[] y = right[Math.min(j + 1, last)];
    double[] z = right[Math.min(j + 2, last)];
    double ax = 0;
    double ay = 0;
    double az = 0;
    double bx = 0;
    double by = 0;
    double bz = 0;
    double cx = 0;
    double cy = 0;
    double cz = 0;
    for (int m = 0; m < length; m++) {
      ax += a[m] * x[m];
      ay += a[m] * y[m];
      az += a[m] * z[m];
      bx += b[m] * x[m];
      by += b[m] * y[m];
      bz += b[m] * z[m];
      cx += c[m] * x[m];
      cy += c[m] * y[m];
      cz += c[m] * z[m];
    }
    tile[0] = ax;
    tile[1] = ay;
    tile[2] = az;
    tile[3] = bx;
    tile[4] = by;
    tile[5] = bz;
    tile[6] = cx;
    tile[7] = cy;
    tile[8] = cz;
  }

  /**
   * Inverts a matrix in place, by Gauss and Jordan without exchanges; its symmetric part should be
   * definite.
   */
  public static void invert(double[][] rows) {
    for (int pivot = 0; pivot < rows.length; pivot++) {
      double[] source = rows[pivot];
      double inverse = 1 / source[pivot];
      source[pivot] = 1;
      for (int j = 0; j < source.length; j++) {
        source[j] *= inverse;
      }
      for (int i = 0; i < rows.length; i++) {
        if (i != pivot && rows[i][pivot] != 0) {
          double factor = rows[i][pivot];
          rows[i][pivot] = 0;
          subtract(rows[i], factor, source);
        }
      }
    }
  }

  /**
   * Solves equations whose rows end in the right-hand side, and overwrites them. Zeros below the
   * diagonal cost nothing.
   */
  public static double[] solve(double[][] rows) {
    int size = rows.length;
    for (int pivot = 0; pivot < size; pivot++) {
      for (int row = pivot + 1; row < size; row++) {
        if (Math.abs(rows[row][pivot]) > Math.abs(rows[pivot][pivot])) {
          double[] other = rows[row];
          rows[row] = rows[pivot];
          rows[pivot] = other;
        }
      }
      double[] source = rows[pivot];
      for (int row = pivot + 1; row < size; row++) {
        double[] target = rows[row];
        double factor = target[pivot] / source[pivot];
        if (factor != 0) {
          for (int column = pivot; column <= size; column++) {
            target[column] -= factor * source[column];
          }
        }
      }
    }
    double[] solution = new double[size];
    substitute(rows, size, size, solution);
    return solution;
  }

  /** Takes multiples of four others from a row, from one place on. The compiler vectorises this. */
  public static void subtract(
      double[] row,
      int from,
      double fa,
      double[] a,
      double fb,
      double[] b,
      double fc,
      double[] c,
      double fd,
      double[] d) {
    for (int j = from; j < row.length; j++) {
      row[j] -= fa * a[j] + fb * b[j] + fc * c[j] + fd * d[j];
    }
  }

  /** Takes a multiple of as many of some numbers from a row. */
  public static void subtract(double[] row, double factor, double[] source) {
    for (int j = 0; j < row.length; j++) {
      row[j] -= factor * source[j];
    }
  }
}
