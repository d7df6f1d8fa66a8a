package org.dualcell.engine.scheme;

import java.util.Arrays;
import java.util.function.Consumer;
import org.dualcell.SolverException;
import org.dualcell.engine.linalg.Range;
import org.dualcell.engine.linalg.SparseMatrix;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.solve.Linearisation;

/**
 * Implicit steps in pseudo-time, with coefficients from the last. A gain that grows with u is left
 * explicit, so they lead to a stable state if there is one.
 */
final class PseudoTime {
  /** It starts with this share of the diagonal as inertia, and loses it by this factor. */
  private static final double INERTIA = 1;

  private static final double RELEASE = 0.5;

  /** Newton's method takes over again once a step is this small. */
  private static final double SETTLED = 1e-4;

  /** Beyond this size an iteration has run away. */
  private static final double RUNAWAY = 1e100;

  private final AdmissibleRange range;
  private final Consumer<String> obstacles;
  private SchemeSystem system;

  PseudoTime(SchemeSystem system, AdmissibleRange range, Consumer<String> obstacles) {
    this.system = system;
    this.range = range;
    this.obstacles = obstacles;
  }

  /** The system that suits the last step. */
  SchemeSystem system() {
    return system;
  }

  /**
   * Changes u until its steps are small, tells of their sizes, and returns false if it has failed.
   */
  boolean march(double[] u, Consumer<Double> sizes) {
    double inertia = INERTIA;
    double last = 0;
    for (int step = 0; step < SchemeSolver.MOST_STEPS && Vectors.largest(u) < RUNAWAY; step++) {
      system = system.suiting(u);
      double size = step(u, inertia);
      if (Double.isNaN(size)) {
        if (inertia > 1 / SETTLED) {
          return false;
        }
        inertia = Math.max(INERTIA, inertia / RELEASE / RELEASE);
        continue;
      }
      sizes.accept(size);
      if (size <= SETTLED && size <= last && inertia < SETTLED) {
        return true;
      }
      last = size;
      inertia *= RELEASE;
    }
    return Vectors.largest(u) < RUNAWAY;
  }

  /** Takes a step and returns its size, or NaN if there is none with this inertia. */
  private double step(double[] u, double inertia) {
    double[] change;
    double[] diagonal;
    try {
      Linearisation equations = system.prepare(semiImplicit(u, inertia), u);
      change = equations.solve(SchemeSolver.STEP_TOLERANCE);
      diagonal = Arrays.stream(equations.diagonal()).map(entry -> entry / (1 + inertia)).toArray();
    } catch (SolverException singular) {
      obstacles.accept(String.valueOf(singular.getMessage()));
      return Double.NaN;
    }
    double[] next =
        system.model().roughness().any()
            ? JacobiCorrection.apply(system.scheme(), range, u, change, diagonal)
            : range.step(u, 1, change);
    if (!Double.isFinite(ResidualDescent.imbalance(system, next, obstacles))) {
      return Double.NaN;
    }
    double size = Vectors.largest(change) / Range.scaleOf(u);
    System.arraycopy(next, 0, u, 0, u.length);
    system.model().prescribe(u);
    return size;
  }

  /**
   * Picard's operator, but with Newton's diagonal where that is larger, and a share of it added.
   */
  private Scheme.Assembly semiImplicit(double[] u, double inertia) {
    SparseMatrix jacobian = system.scheme().assemble(u, true).operator().matrix();
    Scheme.Assembly picard = system.scheme().assemble(u, false);
    SparseMatrix matrix = picard.operator().matrix();
    for (int row = 0; row < matrix.rows; row++) {
      int k = matrix.find(row, row);
      double growth =
          Math.max(
              0, -Arrays.stream(matrix.values, matrix.start[row], matrix.start[row + 1]).sum());
      matrix.values[k] = (1 + inertia) * Math.max(matrix.values[k] + growth, jacobian.values[k]);
    }
    return picard;
  }
}
