package org.dualcell.engine.linalg;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.dualcell.engine.parallel.Blocks;
import org.dualcell.spi.LinearSolver;
import org.dualcell.spi.LinearSystem;
import org.dualcell.spi.Tasks;
import org.jspecify.annotations.Nullable;

/** A linear system in which some unknowns are given. The others are solved for. */
public final class ConstrainedSystem implements Solvable {
  /** Diagonal entries that differ by more leave a solver fewer digits than are asked of it. */
  private static final double CONTRAST = 1e6;

  /** With the rows and columns of the {@link #fixed} unknowns taken out. */
  final SparseMatrix matrix;

  final Constraints constraints;
  final int degree;
  private final List<Operator.RankOne> updates;
  final Tasks tasks;
  private final boolean illConditioned;
  final boolean[] fixed;
  private final Supplier<LinearSolver.Prepared> preparation;

  /** Made at the first solve, which a block of a system may never have. */
  private LinearSolver.@Nullable Prepared solver;

  private final @Nullable Border border;

  /** The entries in a fixed row or column, which were taken out of the matrix. */
  private final int[] rows;

  private final int[] columns;
  private final double[] values;

  /**
   * Takes over the operator's matrix, and makes its fixed rows and columns those of the identity.
   *
   * @param degree as in {@link LinearSystem}
   */
  public ConstrainedSystem(
      Operator operator,
      Constraints constraints,
      boolean symmetric,
      int degree,
      LinearSolver solver,
      Tasks tasks) {
    matrix = operator.matrix();
    updates = operator.updates();
    int vertices = constraints.vertices();
    // With a mean alone the matrix is singular, so one vertex joins the border.
    boolean pinned = constraints.global() && constraints.groups().isEmpty();
    fixed = pinned ? constraints.fixed().clone() : constraints.fixed();
    fixed[constraints.anchor()] |= pinned;

    this.tasks = tasks;
    int count = 0;
    for (int row = 0; row < matrix.rows; row++) {
      for (int k = matrix.start[row]; fixed[row] && k < matrix.start[row + 1]; k++) {
        count += fixed[matrix.columns[k]] ? 1 : 2;
      }
    }
    rows = new int[count];
    columns = new int[count];
    values = new double[count];
    for (int row = 0, next = 0; row < matrix.rows; row++) {
      for (int k = matrix.start[row]; fixed[row] && k < matrix.start[row + 1]; k++) {
        int column = matrix.columns[k];
        takeOut(matrix, row, column, next++);
        if (!fixed[column]) {
          takeOut(matrix, column, row, next++);
        }
      }
    }
    illConditioned = illConditioned(matrix, fixed, vertices);
    this.constraints = constraints;
    this.degree = degree;
    preparation =
        () ->
            solver.prepare(
                new LinearSystem(
                    matrix.start,
                    matrix.columns,
                    matrix.values,
                    symmetric,
                    vertices,
                    Optional.empty(),
                    tasks,
                    degree));
    border =
        constraints.global() || !updates.isEmpty()
            ? new Border(
                this,
                pinned ? List.of(new int[] {constraints.anchor()}) : constraints.groups(),
                constraints.masses(),
                updates,
                matrix.rows)
            : null;
  }

  /**
   * Whether couplings differ vastly, or all that ties the level of u is far weaker than they are.
   */
  private boolean illConditioned(SparseMatrix matrix, boolean[] fixed, int vertices) {
    double least = Double.POSITIVE_INFINITY;
    double most = 0;
    double tie = 0;
    for (int row = 0; row < vertices; row++) {
      for (int k = matrix.start[row];
          !fixed[row] && k < matrix.start[row + 1] && matrix.columns[k] < vertices;
          k++) {
        tie += matrix.values[k];
        least = matrix.columns[k] == row ? Math.min(least, Math.abs(matrix.values[k])) : least;
        most = Math.max(most, Math.abs(matrix.values[k]));
      }
    }
    return most > CONTRAST * least || (values.length == 0 && most > CONTRAST * Math.abs(tie));
  }

  /** Whether any unknown belongs to no single place. */
  boolean bordered() {
    return border != null;
  }

  @Override
  public boolean illConditioned() {
    return illConditioned;
  }

  private void takeOut(SparseMatrix matrix, int from, int to, int slot) {
    int k = matrix.find(from, to);
    rows[slot] = from;
    columns[slot] = to;
    values[slot] = matrix.values[k];
    matrix.values[k] = from == to ? 1 : 0;
  }

  /**
   * Improves x, to a tolerance relative to its size. Its given entries stay, as does its mean if
   * that is given, and each group changes by one constant.
   */
  @Override
  public void solve(double[] rightHandSide, double[] x, double tolerance) {
    if (border == null) {
      solveFree(rightHandSide, x, tolerance);
    } else {
      border.solve(rightHandSide, x, tolerance);
    }
  }

  @Override
  public double multiplier() {
    return border == null ? 0 : border.multiplier();
  }

  /** Prepares its solver now, and returns that. */
  public LinearSolver.Prepared prepare() {
    solver = solver == null ? preparation.get() : solver;
    return solver;
  }

  /** Improves the free entries alone. */
  void solveFree(double[] rightHandSide, double[] x, double tolerance) {
    // Both vectors are long, so they are changed near the boundary and restored, not copied.
    double[] givenRight = Vectors.gather(rightHandSide, rows);
    double[] given = Vectors.gather(x, rows);
    for (int k = 0; k < values.length; k++) {
      rightHandSide[rows[k]] -= values[k] * x[columns[k]];
    }
    for (int row : rows) {
      rightHandSide[row] = fixed[row] ? 0 : rightHandSide[row];
      x[row] = fixed[row] ? 0 : x[row];
    }
    prepare().solve(rightHandSide, x, tolerance);
    for (int k = 0; k < rows.length; k++) {
      rightHandSide[rows[k]] = givenRight[k];
      x[rows[k]] = fixed[rows[k]] ? given[k] : x[rows[k]];
    }
  }

  /**
   * For the adjoint's matrix: the root of the summed squares of the fluxes of u between vertices,
   * each times the dual. Rounding errors of the weighted residual scale with it.
   */
  public double weightedFluxes(double[] u, double[] dual, int vertices) {
    return Math.sqrt(
        Blocks.sum(
            tasks,
            vertices,
            (from, to) -> {
              double sum = 0;
              for (int row = from; row < to; row++) {
                for (int k = matrix.start[row];
                    k < matrix.start[row + 1] && matrix.columns[k] < vertices;
                    k++) {
                  int column = matrix.columns[k];
                  double term = dual[column] * matrix.values[k] * (u[row] - u[column]);
                  sum += term * term;
                }
              }
              return sum;
            }));
  }

  /** The residual b - A x in all rows. */
  public double[] residual(double[] load, double[] x) {
    double[] rightHandSide = Operator.withUpdates(updates, load, x);
    double[] residual = new double[x.length];
    matrix.multiplyAdd(tasks, rightHandSide, -1, x, residual);
    for (int row : rows) {
      residual[row] = fixed[row] ? rightHandSide[row] : residual[row];
    }
    for (int k = 0; k < values.length; k++) {
      residual[rows[k]] -= values[k] * x[columns[k]];
    }
    return residual;
  }

  /** The residual b - A x in the rows of given entries, and 0 in the others. */
  public double[] reactions(double[] rightHandSide, double[] x) {
    double[] reactions = fixedResidual(Operator.withUpdates(updates, rightHandSide, x), x);
    if (border != null) {
      border.clear(reactions);
    }
    return reactions;
  }

  /** The same with the rows of the groups, for the sparse matrix alone. */
  double[] fixedResidual(double[] rightHandSide, double[] x) {
    double[] reactions = new double[x.length];
    for (int row = 0; row < x.length; row++) {
      reactions[row] = fixed[row] ? rightHandSide[row] : 0;
    }
    for (int k = 0; k < values.length; k++) {
      reactions[rows[k]] -= fixed[rows[k]] ? values[k] * x[columns[k]] : 0;
    }
    return reactions;
  }
}
