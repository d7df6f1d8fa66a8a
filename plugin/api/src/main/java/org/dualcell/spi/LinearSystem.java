package org.dualcell.spi;

import java.util.Optional;

/**
 * A square matrix in compressed rows. The arrays are lent, not copied: do not change them. The
 * pattern is symmetric and holds the diagonal, and each row's columns ascend.
 *
 * @param rowStart where each row begins, and at last the number of entries
 * @param columns the column of each entry
 * @param values the entries
 * @param symmetric whether the matrix equals its transpose
 * @param vertices how many of the unknowns, the first ones, belong to vertices. Any others are
 *     coefficients of higher functions in a hierarchical basis.
 * @param earlier what the same solver has last prepared on this mesh, if that may still be of use.
 *     Its matrix is often close to this one, to its transpose, or to its block of the vertices.
 * @param tasks runs work on the run's threads
 * @param degree that of the elements; unknowns of a lower degree come first
 */
public record LinearSystem(
    int[] rowStart,
    int[] columns,
    double[] values,
    boolean symmetric,
    int vertices,
    Optional<LinearSolver.Prepared> earlier,
    Tasks tasks,
    int degree) {
  /** A system of degree 1 if all unknowns belong to vertices, and else of degree 2. */
  public LinearSystem(
      int[] rowStart,
      int[] columns,
      double[] values,
      boolean symmetric,
      int vertices,
      Optional<LinearSolver.Prepared> earlier,
      Tasks tasks) {
    this(
        rowStart,
        columns,
        values,
        symmetric,
        vertices,
        earlier,
        tasks,
        vertices == rowStart.length - 1 ? 1 : 2);
  }
}
