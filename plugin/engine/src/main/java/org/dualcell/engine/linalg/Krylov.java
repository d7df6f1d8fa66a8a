package org.dualcell.engine.linalg;

import org.dualcell.engine.parallel.Blocks;
import org.dualcell.spi.Tasks;

/**
 * Preconditioned conjugate gradients and GMRES. Both measure the preconditioned residual, which is
 * close to the error whatever the scaling of the rows, against the size of the solution.
 */
final class Krylov {

  /** The true residual confirms the preconditioned one up to this factor, as their norms differ. */
  private static final int TRUE_RESIDUAL = 100;

  /** No residual is asked to fall below what doubles hold. */
  private static final double ROUNDING = 1e-14;

  /** Convergence is often superlinear, so the rate so far is credited with this factor. */
  private static final double SPEED_UP = 1.5;

  /**
   * A preconditioner with which the logarithm of the residual falls by less than this in each step
   * understates the error in proportion.
   */
  private static final double BRISK = 0.1;

  /** Each basis vector is as long as the solution, so memory limits them. */
  private static final int RESTART = 30;

  /** The iterations after which the rate so far may show that the limit will be missed. */
  private static final int PATIENCE = 15;

  private final SparseMatrix matrix;
  private final Preconditioner preconditioner;
  private final Tasks tasks;
  private final int limit;
  private int iterations;

  Krylov(SparseMatrix matrix, Preconditioner preconditioner, int limit, Tasks tasks) {
    this.matrix = matrix;
    this.preconditioner = preconditioner;
    this.limit = limit;
    this.tasks = tasks;
  }

  /** The iterations of the last solve. */
  int iterations() {
    return iterations;
  }

  /** For symmetric positive definite matrices; returns whether it converged. */
  boolean conjugateGradients(double[] b, double[] x, double tolerance) {
    double[] residual = new double[b.length];
    double[] work = new double[b.length];
    double[] direction = new double[b.length];
    matrix.multiplyAdd(tasks, b, -1, x, residual);
    double first = 0;
    double previous = Double.POSITIVE_INFINITY;
    for (iterations = 0; ; iterations++) {
      preconditioner.apply(residual, work);
      double error = Vectors.norm(tasks, work);
      first = Math.max(first, error);
      double rate = iterations == 0 || error == 0 ? BRISK : Math.log(first / error) / iterations;
      double allowed = tolerance * Vectors.norm(tasks, x) * Math.min(1, rate / BRISK);
      if (error <= allowed) {
        return Double.isFinite(allowed);
      }
      double product = Vectors.dot(tasks, residual, work);
      Vectors.combine(tasks, product / previous, direction, 1, work);
      previous = product;
      double step = product / matrix.multiplyAndDot(tasks, direction, work);
      if (!(step > 0 && product > 0) || hopeless(first, error, allowed)) {
        return false;
      }
      Vectors.combine(tasks, 1, x, step, direction);
      Vectors.combine(tasks, 1, residual, -step, work);
    }
  }

  private boolean hopeless(double first, double error, double allowed) {
    return iterations >= limit
        || !Double.isFinite(error)
        || (iterations >= Math.max(PATIENCE, limit / 4)
            && first * Math.pow(error / first, SPEED_UP * limit / iterations) > allowed);
  }

  /** For any matrix; returns whether it converged. */
  boolean gmres(double[] b, double[] x, double tolerance) {
    double[][] basis = new double[RESTART + 1][];
    double[] work = new double[b.length];
    basis[0] = new double[b.length];
    double first = 0;
    boolean claimed = false;
    for (iterations = 0; ; ) {
      matrix.multiplyAdd(tasks, b, -1, x, work);
      double size = Vectors.norm(tasks, x);
      boolean small =
          scaledNorm(work) <= Math.max(TRUE_RESIDUAL * tolerance, ROUNDING) * size
              && Double.isFinite(size);
      if (claimed && small) {
        return true;
      }
      preconditioner.apply(work, basis[0]);
      double error = Vectors.norm(tasks, basis[0]);
      if (small && error <= tolerance * size) {
        return true;
      }
      first = Math.max(first, error);
      if (error == 0 || hopeless(first, error, tolerance * size)) {
        return false;
      }
      double allowed = Math.min(tolerance * Math.max(size, error), error / 10);
      claimed = cycle(basis, work, x, error, allowed, first) <= tolerance * Vectors.norm(tasks, x);
    }
  }

  /** Whether a vector solves a system that differs from this one only by rounding. */
  boolean backwardStable(double[] b, double[] x) {
    double[] residual = new double[b.length];
    matrix.multiplyAdd(tasks, b, -1, x, residual);
    double size = Vectors.norm(tasks, x);
    return scaledNorm(residual) <= ROUNDING * size && Double.isFinite(size);
  }

  /** A residual's norm after each row is divided by its size: a check on the preconditioner. */
  private double scaledNorm(double[] residual) {
    return Math.sqrt(
        Blocks.sum(
            tasks,
            residual.length,
            (from, to) -> {
              double sum = 0;
              for (int row = from; row < to; row++) {
                double size = 0;
                for (int k = matrix.start[row]; k < matrix.start[row + 1]; k++) {
                  size += Math.abs(matrix.values[k]);
                }
                double scaled = residual[row] / size;
                sum += scaled * scaled;
              }
              return sum;
            }));
  }

  /** One restart cycle from the unnormalised basis[0]; returns the error left. */
  private double cycle(
      double[][] basis, double[] work, double[] x, double error, double allowed, double first) {
    double[][] triangle = new double[RESTART][RESTART + 1];
    double[] cosines = new double[RESTART];
    double[] sines = new double[RESTART];
    double[] right = new double[RESTART + 1];
    right[0] = error;
    double length = error;
    int size = 0;
    do {
      Vectors.combine(tasks, 0, basis[size], 1 / length, basis[size]);
      if (basis[size + 1] == null) {
        basis[size + 1] = new double[x.length];
      }
      double[] next = basis[size + 1];
      double[] column = triangle[size];
      matrix.multiply(tasks, basis[size], work);
      preconditioner.apply(work, next);
      for (int k = 0; k <= size; k++) {
        column[k] = Vectors.dot(tasks, next, basis[k]);
        Vectors.combine(tasks, 1, next, -column[k], basis[k]);
      }
      length = Vectors.norm(tasks, next);
      for (int k = 0; k < size; k++) {
        double upper = cosines[k] * column[k] + sines[k] * column[k + 1];
        column[k + 1] = cosines[k] * column[k + 1] - sines[k] * column[k];
        column[k] = upper;
      }
      double radius = Math.hypot(column[size], length);
      cosines[size] = column[size] / radius;
      sines[size] = length / radius;
      column[size] = radius;
      right[size + 1] = -sines[size] * right[size];
      right[size] *= cosines[size];
      size++;
      iterations++;
    } while (size < RESTART
        && Math.abs(right[size]) > allowed
        && !hopeless(first, Math.abs(right[size]), allowed));
    for (int k = size - 1; k >= 0; k--) {
      double factor = right[k] / triangle[k][k];
      for (int i = 0; i < k; i++) {
        right[i] -= factor * triangle[k][i];
      }
      Vectors.combine(tasks, 1, x, factor, basis[k]);
    }
    return Math.abs(right[size]);
  }
}
