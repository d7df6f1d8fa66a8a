package org.dualcell.engine.linalg;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;
import org.dualcell.engine.parallel.Blocks;
import org.dualcell.spi.Tasks;
import org.jspecify.annotations.Nullable;

/**
 * The preconditioner for convection: incomplete factors in the flow's order, and before them, if
 * asked, a multigrid correction on the upwinded vertices.
 */
final class FlowCycle implements Preconditioner {

  /** Factors serve another matrix if it differs in few rows by more than this share of the row. */
  private static final double CLOSE = 0.1;

  private static final double FEW = 0.002;

  private final SparseMatrix matrix;
  private final IncompleteLu factors;
  private final boolean transposed;
  private final @Nullable Preconditioner multigrid;
  private final Tasks tasks;
  private final double[] right;
  private final double[] correction;
  private final double[] residual;

  private FlowCycle(
      SparseMatrix matrix,
      IncompleteLu factors,
      boolean transposed,
      @Nullable SparseMatrix upwinded,
      Tasks tasks) {
    this.matrix = matrix;
    this.factors = factors;
    this.transposed = transposed;
    this.tasks = tasks;
    multigrid = upwinded == null ? null : Multigrid.of(upwinded, tasks);
    right = new double[upwinded == null ? 0 : upwinded.rows];
    correction = new double[right.length];
    residual = new double[upwinded == null ? 0 : matrix.rows];
  }

  /** The factors alone. */
  static FlowCycle of(
      SparseMatrix matrix, Downwind flow, IncompleteLu.Sparsity sparsity, Tasks tasks) {
    return new FlowCycle(
        matrix,
        new IncompleteLu(matrix, flow.order(), flow.vertices, sparsity, tasks),
        false,
        null,
        tasks);
  }

  boolean hasMultigrid() {
    return multigrid != null;
  }

  /** The same factors, after a multigrid correction. */
  FlowCycle withMultigrid(Downwind flow) {
    return new FlowCycle(matrix, factors, transposed, flow.upwinded(), tasks);
  }

  /** These factors alone for another matrix, if that is close to this one or to its transpose. */
  Optional<FlowCycle> lentTo(SparseMatrix other) {
    if (!Arrays.equals(other.start, matrix.start)) {
      return Optional.empty();
    }
    return Stream.of(true, false)
        .filter(
            mirrored ->
                Blocks.sum(tasks, other.rows, (from, to) -> strays(other, mirrored, from, to))
                    <= FEW * other.rows)
        .findFirst()
        .map(mirrored -> new FlowCycle(other, factors, transposed ^ mirrored, null, tasks));
  }

  private int strays(SparseMatrix other, boolean mirrored, int from, int to) {
    int strays = 0;
    for (int row = from; row < to; row++) {
      double size = 0;
      double difference = 0;
      for (int k = other.start[row]; k < other.start[row + 1]; k++) {
        size += Math.abs(other.values[k]);
        difference +=
            Math.abs(other.values[k] - (mirrored ? matrix.mirrored(row, k) : matrix.values[k]));
      }
      strays += difference <= CLOSE * size ? 0 : 1;
    }
    return strays;
  }

  @Override
  public void apply(double[] b, double[] x) {
    if (multigrid == null) {
      applyFactors(b, x);
      return;
    }
    System.arraycopy(b, 0, right, 0, right.length);
    multigrid.apply(right, correction);
    System.arraycopy(correction, 0, x, 0, correction.length);
    Arrays.fill(x, correction.length, x.length, 0);
    matrix.multiplyAdd(tasks, b, -1, x, residual);
    applyFactors(residual, x);
    Vectors.combine(tasks, 1, x, 1, correction);
  }

  private void applyFactors(double[] b, double[] x) {
    if (transposed) {
      factors.applyTransposed(b, x);
    } else {
      factors.apply(b, x);
    }
  }
}
