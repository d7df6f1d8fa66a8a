package org.dualcell.engine.linalg;

import java.util.Arrays;
import org.dualcell.engine.parallel.Blocks;
import org.dualcell.spi.Tasks;

/** A V-cycle of algebraic multigrid: one level, and through it all coarser ones. */
final class Multigrid implements Preconditioner {

  /** A coarse level that keeps more of the rows is not worth its cost. */
  private static final double STALLED = 0.9;

  /** So few rows are factorised faster than they are cycled. */
  private static final int COARSEST = 200;

  /** A cycle still serves a matrix whose diagonal is within this factor of its own. */
  private static final double CLOSE = 1.3;

  private final SparseMatrix matrix;
  private final Tasks tasks;
  private final GaussSeidel smoother;
  private final SparseMatrix interpolation;
  private final SparseMatrix restriction;
  private final Preconditioner coarser;
  private final double[] smoothed;
  private final double[] coarseRight;
  private final double[] coarseSolution;

  private Multigrid(SparseMatrix matrix, SparseMatrix interpolation, Tasks tasks) {
    this.matrix = matrix;
    this.tasks = tasks;
    this.interpolation = interpolation;
    smoother = new GaussSeidel(matrix, 0, tasks);
    restriction = interpolation.transpose(tasks);
    coarser = of(restriction.times(tasks, matrix, interpolation), tasks);
    smoothed = new double[matrix.rows];
    coarseRight = new double[interpolation.width];
    coarseSolution = new double[interpolation.width];
  }

  /** The cycle for a matrix with a diagonal; it is symmetric if the matrix is. */
  static Preconditioner of(SparseMatrix matrix, Tasks tasks) {
    if (matrix.rows > COARSEST) {
      SparseMatrix interpolation = Coarsening.interpolation(matrix, tasks);
      if (interpolation.width < STALLED * matrix.rows) {
        return new Multigrid(matrix, interpolation, tasks);
      }
    }
    return SparseLu.of(matrix, tasks);
  }

  /**
   * The cycle for a hierarchical basis: the edge unknowns are smoothed before and after a cycle on
   * the block of the vertices, or on a matrix close to that block.
   */
  static Preconditioner of(SparseMatrix matrix, int vertices, Preconditioner linear, Tasks tasks) {
    if (vertices == matrix.rows) {
      return linear;
    }
    GaussSeidel edges = new GaussSeidel(matrix, vertices, tasks);
    double[] smoothed = new double[matrix.rows];
    double[] right = new double[vertices];
    double[] correction = new double[vertices];
    return (b, x) -> {
      Arrays.fill(smoothed, 0, vertices, 0);
      edges.forward(b, smoothed);
      Blocks.forEach(
          tasks,
          vertices,
          (from, to) -> {
            for (int row = from; row < to; row++) {
              right[row] = b[row] - matrix.row(row, smoothed);
            }
          });
      linear.apply(right, correction);
      System.arraycopy(correction, 0, smoothed, 0, vertices);
      System.arraycopy(correction, 0, x, 0, vertices);
      edges.backward(b, smoothed, x);
    };
  }

  /**
   * Whether this cycle's matrix is so close to the leading block of another that it can stand in.
   */
  boolean resembles(SparseMatrix other) {
    return Blocks.sum(
            tasks,
            matrix.rows,
            (from, to) -> {
              int strays = 0;
              for (int row = from; row < to; row++) {
                double ratio =
                    other.values[other.find(row, row)] / matrix.values[matrix.find(row, row)];
                strays += ratio > 1 / CLOSE && ratio < CLOSE ? 0 : 1;
              }
              return strays;
            })
        == 0;
  }

  @Override
  public void apply(double[] b, double[] x) {
    smoother.forward(b, smoothed);
    matrix.multiplyAdd(tasks, b, -1, smoothed, x);
    restriction.multiply(tasks, x, coarseRight);
    coarser.apply(coarseRight, coarseSolution);
    interpolation.multiplyAdd(tasks, smoothed, 1, coarseSolution, smoothed);
    smoother.backward(b, smoothed, x);
  }
}
