package org.dualcell.engine.linalg;

import java.util.Arrays;
import java.util.List;

/**
 * L D U of some fronts, laid out in the order in which substitution reads them: four pivots at a
 * time, column by column. Memory gives one such stream several times as fast as it gives the rows.
 * The transpose of L and U have the same layout, and are one array if the matrix is symmetric.
 */
final class TriangularFactors {
  /** What four pivots have beside their columns: the inverses of D, and six entries among them. */
  private static final int HEAD = 10;

  private final List<Front> fronts;
  private final boolean symmetric;

  /** Where each front's part starts, and at last their length. */
  private final int[] start;

  private final double[] lower;
  private final double[] upper;

  /** The values of one front's unknowns, and zeros that fill its last four. */
  private final double[] near;

  /** Room for fronts, in the order of their elimination. */
  TriangularFactors(List<Front> fronts, boolean symmetric) {
    this.fronts = fronts;
    this.symmetric = symmetric;
    start = new int[fronts.size() + 1];
    for (int front = 0; front < fronts.size(); front++) {
      start[front + 1] = Math.toIntExact(start[front] + entries(fronts.get(front)));
    }
    upper = new double[start[fronts.size()]];
    lower = symmetric ? upper : new double[upper.length];
    near = new double[fronts.stream().mapToInt(front -> front.unknowns.length).max().orElse(0) + 3];
  }

  /** The numbers that a front takes in one factor. */
  static long entries(Front front) {
    long entries = 0;
    for (int low = front.rest; low < front.unknowns.length; low += 4) {
      entries += HEAD + 4L * low;
    }
    return entries;
  }

  /** The place of the first of a front's last four pivots. */
  private static int lastFour(Front front) {
    return front.rest + 4 * Math.floorDiv(front.unknowns.length - front.rest - 1, 4);
  }

  /** Takes the factors of a front that is eliminated. Several threads may do so at once. */
  void keep(int index) {
    Front front = fronts.get(index);
    keep(front, front.rows, upper, start[index]);
    if (!symmetric) {
      keep(front, front.columns, lower, start[index]);
    }
  }

  private static void keep(Front front, double[][] rows, double[] target, int first) {
    for (int low = lastFour(front), at = first; low >= front.rest; at += HEAD + 4 * low, low -= 4) {
      for (int k = 0; k < 4 && low + k < rows.length; k++) {
        double[] row = rows[low + k];
        double inverse = 1 / front.rows[low + k][low + k];
        target[at + k] = inverse;
        for (int j = 0; j < k; j++) {
          target[at + 4 + k * (k - 1) / 2 + j] = inverse * row[low + j];
        }
        for (int column = 0; column < low; column++) {
          target[at + HEAD + 4 * column + k] = inverse * row[column];
        }
      }
    }
  }

  /** Makes x the solution of L D U y = x, or of its transpose. */
  void solve(double[] x, boolean transposed) {
    for (int index = 0; index < fronts.size(); index++) {
      Front front = gather(index, x);
      for (int low = lastFour(front), at = start[index]; low >= front.rest; low -= 4) {
        forwards(transposed ? upper : lower, low, at);
        at += HEAD + 4 * low;
      }
      scatter(front.unknowns, 0, x);
    }
    for (int index = fronts.size() - 1; index >= 0; index--) {
      Front front = gather(index, x);
      for (int low = front.rest, at = start[index + 1]; low < front.unknowns.length; low += 4) {
        at -= HEAD + 4 * low;
        backwards(transposed ? lower : upper, low, at);
      }
      scatter(front.unknowns, front.rest, x);
    }
  }

  private Front gather(int index, double[] x) {
    Front front = fronts.get(index);
    for (int k = 0; k < front.unknowns.length; k++) {
      near[k] = x[front.unknowns[k]];
    }
    Arrays.fill(near, front.unknowns.length, front.unknowns.length + 3, 0);
    return front;
  }

  private void scatter(int[] unknowns, int from, double[] x) {
    for (int k = from; k < unknowns.length; k++) {
      x[unknowns[k]] = near[k];
    }
  }

  private void forwards(double[] factors, int low, int head) {
    double[] values = near;
    double d = values[low + 3];
    double c = values[low + 2] - factors[head + 9] * d;
    double b = values[low + 1] - factors[head + 8] * d - factors[head + 6] * c;
    double a = values[low] - factors[head + 7] * d - factors[head + 5] * c - factors[head + 4] * b;
    for (int column = 0, at = head + HEAD; column < low; column++, at += 4) {
      values[column] -=
          (factors[at] * a + factors[at + 1] * b) + (factors[at + 2] * c + factors[at + 3] * d);
    }
    values[low] = a * factors[head];
    values[low + 1] = b * factors[head + 1];
    values[low + 2] = c * factors[head + 2];
    values[low + 3] = d * factors[head + 3];
  }

  private void backwards(double[] factors, int low, int head) {
    double[] values = near;
    double a = values[low];
    double b = values[low + 1];
    double c = values[low + 2];
    double d = values[low + 3];
    for (int column = low - 1, at = head + HEAD + 4 * column; column >= 0; column--, at -= 4) {
      double value = values[column];
      a -= factors[at] * value;
      b -= factors[at + 1] * value;
      c -= factors[at + 2] * value;
      d -= factors[at + 3] * value;
    }
    b -= factors[head + 4] * a;
    c -= factors[head + 5] * a + factors[head + 6] * b;
    values[low] = a;
    values[low + 1] = b;
    values[low + 2] = c;
    values[low + 3] = d - factors[head + 7] * a - factors[head + 8] * b - factors[head + 9] * c;
  }
}
