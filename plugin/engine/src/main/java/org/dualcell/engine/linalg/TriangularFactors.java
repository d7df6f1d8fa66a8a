package org.dualcell.engine.linalg;

import java.util.Arrays;
import java.util.List;

/**
 * L and U of some fronts, laid out in the order in which substitution reads them: four rows at a
 * time, column by column. Memory gives one such stream several times as fast as it gives the rows.
 */
final class TriangularFactors {

  /** The entries of four rows of L below their diagonal, and of U with it. */
  private static final int BELOW = 6;

  private static final int ABOVE = 10;

  private final List<Shape> fronts;

  /** By front, where its part of L starts; and the same of U, from the end. */
  private final int[] lowerStart;

  private final int[] upperEnd;
  private final double[] lower;
  private final double[] upper;

  /** The values of one front's unknowns, and zeros that fill its last four rows. */
  private final double[] near;

  /** The unknowns of a front, of which so many come first and are its pivots. */
  record Shape(int pivots, int[] unknowns) {

    private long inLower() {
      long entries = 0;
      for (int row = 0; row < unknowns.length; row += 4) {
        entries += row < pivots ? 4L * row + BELOW : 4L * pivots;
      }
      return entries;
    }

    private long inUpper() {
      long entries = 0;
      for (int row = 0; row < pivots; row += 4) {
        entries += 4L * Math.max(0, unknowns.length - row - 4) + ABOVE;
      }
      return entries;
    }

    /** The numbers that it takes. */
    long entries() {
      return inLower() + inUpper();
    }
  }

  /** Room for fronts, in the order of their elimination. */
  TriangularFactors(List<Shape> fronts) {
    this.fronts = fronts;
    lowerStart = new int[fronts.size() + 1];
    upperEnd = new int[fronts.size() + 1];
    for (int front = 0; front < fronts.size(); front++) {
      lowerStart[front + 1] = Math.toIntExact(lowerStart[front] + fronts.get(front).inLower());
      upperEnd[front + 1] = Math.toIntExact(upperEnd[front] + fronts.get(front).inUpper());
    }
    lower = new double[lowerStart[fronts.size()]];
    upper = new double[upperEnd[fronts.size()]];
    near = new double[fronts.stream().mapToInt(front -> front.unknowns.length).max().orElse(0) + 3];
  }

  /** Takes one front's factors from its dense rows. Several threads may do so at once. */
  void keep(int front, double[][] rows) {
    int pivots = fronts.get(front).pivots;
    int at = lowerStart[front];
    for (int row = 0; row < rows.length; row += 4) {
      at = interleave(rows, row, rows.length, 0, Math.min(row, pivots), lower, at);
      for (int i = row + 1; row < pivots && i < row + 4; i++) {
        for (int j = row; j < i; j++) {
          lower[at++] = i < rows.length && j < pivots ? rows[i][j] : 0;
        }
      }
    }
    at = upper.length - upperEnd[front + 1];
    for (int row = lastFour(pivots); row >= 0; row -= 4) {
      at = interleave(rows, row, pivots, row + 4, rows.length, upper, at);
      // Rows beyond the pivots are those of the identity.
      for (int i = row + 3; i >= row; i--) {
        for (int j = row + 3; j >= i; j--) {
          upper[at++] = i < pivots && j < rows.length ? rows[i][j] : i == j ? 1 : 0;
        }
      }
    }
  }

  private static int lastFour(int pivots) {
    return 4 * Math.floorDiv(pivots - 1, 4);
  }

  /** Copies some columns of four rows, as far as they lie before an end; returns the next place. */
  private static int interleave(
      double[][] rows, int first, int end, int from, int to, double[] target, int at) {
    for (int row = first; row < Math.min(first + 4, end); row++) {
      double[] source = rows[row];
      for (int column = from; column < to; column++) {
        target[at + 4 * (column - from) + row - first] = source[column];
      }
    }
    return at + 4 * Math.max(0, to - from);
  }

  /** Makes x the solution of L U y = x. */
  void solve(double[] x) {
    for (int front = 0; front < fronts.size(); front++) {
      Shape shape = gather(front, x);
      forwards(shape, lowerStart[front]);
      scatter(shape.unknowns, shape.unknowns.length, x);
    }
    for (int front = fronts.size() - 1; front >= 0; front--) {
      Shape shape = gather(front, x);
      backwards(shape, upper.length - upperEnd[front + 1]);
      scatter(shape.unknowns, shape.pivots, x);
    }
  }

  private Shape gather(int front, double[] x) {
    Shape shape = fronts.get(front);
    for (int k = 0; k < shape.unknowns.length; k++) {
      near[k] = x[shape.unknowns[k]];
    }
    Arrays.fill(near, shape.unknowns.length, shape.unknowns.length + 3, 0);
    return shape;
  }

  private void scatter(int[] unknowns, int count, double[] x) {
    for (int k = 0; k < count; k++) {
      x[unknowns[k]] = near[k];
    }
  }

  private void forwards(Shape shape, int start) {
    int at = start;
    for (int row = 0; row < shape.unknowns.length; row += 4) {
      at = subtract(lower, at, row, 0, Math.min(row, shape.pivots));
      if (row < shape.pivots) {
        double a = near[row];
        double b = near[row + 1] - lower[at] * a;
        double c = near[row + 2] - lower[at + 1] * a - lower[at + 2] * b;
        near[row + 1] = b;
        near[row + 2] = c;
        near[row + 3] -= lower[at + 3] * a + lower[at + 4] * b + lower[at + 5] * c;
        at += BELOW;
      }
    }
  }

  private void backwards(Shape shape, int start) {
    int at = start;
    for (int row = lastFour(shape.pivots); row >= 0; row -= 4) {
      at = subtract(upper, at, row, row + 4, shape.unknowns.length);
      double d = near[row + 3] / upper[at];
      double c = (near[row + 2] - upper[at + 1] * d) / upper[at + 2];
      double b = (near[row + 1] - upper[at + 3] * d - upper[at + 4] * c) / upper[at + 5];
      near[row] =
          (near[row] - upper[at + 6] * d - upper[at + 7] * c - upper[at + 8] * b) / upper[at + 9];
      near[row + 1] = b;
      near[row + 2] = c;
      near[row + 3] = d;
      at += ABOVE;
    }
  }

  /**
   * Takes the factors of some columns, times their values, from four rows; returns the next place.
   */
  private int subtract(double[] factors, int start, int row, int from, int to) {
    double[] values = near;
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
    int at = start;
    for (int column = from; column < to; column++, at += 4) {
      double value = values[column];
      a += factors[at] * value;
      b += factors[at + 1] * value;
      c += factors[at + 2] * value;
      d += factors[at + 3] * value;
    }
    values[row] -= a;
    values[row + 1] -= b;
    values[row + 2] -= c;
    values[row + 3] -= d;
    return at;
  }
}
