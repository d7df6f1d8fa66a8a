package org.dualcell.engine.linalg;

import java.util.List;
import org.dualcell.spi.Tasks;

/** A sparse matrix, less a few dense terms of rank one. */
public record Operator(SparseMatrix matrix, List<Operator.RankOne> updates) {
  /** The term column row^T / pivot, which eliminating one further unknown leaves. */
  public record RankOne(double[] column, double[] row, double pivot) {
    /** Its transpose. */
    public RankOne transpose() {
      return new RankOne(row, column, pivot);
    }
  }

  /** Its transpose. */
  public Operator transpose(Tasks tasks) {
    return new Operator(matrix.transpose(tasks), updates.stream().map(RankOne::transpose).toList());
  }

  /** The residual b - A x. */
  public double[] residual(Tasks tasks, double[] load, double[] x) {
    double[] residual = new double[x.length];
    matrix.multiplyAdd(tasks, withUpdates(updates, load, x), -1, x, residual);
    return residual;
  }

  /** A load plus some updates times x; the load itself if there are none. */
  static double[] withUpdates(List<RankOne> updates, double[] load, double[] x) {
    double[] sum = updates.isEmpty() ? load : load.clone();
    for (RankOne update : updates) {
      Vectors.combine(
          Tasks.SERIAL,
          1,
          sum,
          Vectors.dot(Tasks.SERIAL, update.row, x) / update.pivot,
          update.column);
    }
    return sum;
  }
}
