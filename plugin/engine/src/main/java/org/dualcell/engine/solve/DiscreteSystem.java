package org.dualcell.engine.solve;

import java.util.Optional;
import org.dualcell.InputException;
import org.dualcell.SolverException;
import org.dualcell.engine.law.Environment;
import org.dualcell.engine.linalg.ConstrainedSystem;
import org.dualcell.engine.linalg.Constraints;

/**
 * The equations R(u) = 0 of a discretisation, over the coefficients of its functions.
 *
 * @param <S> its own type
 */
public interface DiscreteSystem<S extends DiscreteSystem<S>> {
  /** What restricts the functions. */
  Constraints constraints();

  /** Whether R is affine. */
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

  /** How much a function varies, against which a step is measured; positive. */
  double spread(double[] u);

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

  /** The adjoint of their operator. */
  ConstrainedSystem adjoint(double[] u);

  /** The residual of a trial, which may have left the range of a law. */
  default Optional<double[]> residualIfDefined(double[] u) {
    try {
      return Optional.of(residual(u));
    } catch (InputException outOfRange) {
      return Optional.empty();
    }
  }
}
