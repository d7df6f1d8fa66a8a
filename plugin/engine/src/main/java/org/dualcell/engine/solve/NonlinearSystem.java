package org.dualcell.engine.solve;

import java.util.Optional;
import org.dualcell.InputException;
import org.dualcell.SolverException;
import org.dualcell.engine.law.Environment;

/**
 * Equations R(u) = 0, as Newton's method takes them.
 *
 * @param <S> its own type
 */
public interface NonlinearSystem<S extends NonlinearSystem<S>> {
  /** Whether R is known to be affine. */
  boolean linear();

  /**
   * The {@linkplain Environment#relaxation relaxation} of its laws if they may degenerate where a
   * gradient or a jump is 0; else 0.
   */
  double relaxation();

  /** This system with a relaxation of at least a share. */
  S relaxed(double share);

  /** This system with rules and means that suit a function. */
  S suiting(double[] u);

  /** A copy of a function that meets the constraints, and has the boundary values. */
  double[] prescribed(double[] u);

  /** The length of a change, against how much a function varies. */
  double size(double[] change, double[] u);

  /**
   * R(u), at fixed unknowns too.
   *
   * @throws InputException if a law has no value for u
   */
  double[] residual(double[] u);

  /**
   * The equations of Newton's step from u.
   *
   * @throws SolverException if they are singular
   */
  Linearisation linearise(double[] u);

  /** The residual of a trial, which may have left the range of a law. */
  default Optional<double[]> residualIfDefined(double[] u) {
    try {
      return Optional.of(residual(u));
    } catch (InputException outOfRange) {
      return Optional.empty();
    }
  }
}
