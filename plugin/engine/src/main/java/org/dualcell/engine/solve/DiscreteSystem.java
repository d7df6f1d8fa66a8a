package org.dualcell.engine.solve;

import org.dualcell.engine.linalg.ConstrainedSystem;
import org.dualcell.engine.linalg.Constraints;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.problem.Model;

/**
 * The equations of one field's discretisation, over the coefficients of its functions.
 *
 * @param <S> its own type
 */
public interface DiscreteSystem<S extends DiscreteSystem<S>> extends NonlinearSystem<S> {
  /** What it discretises. */
  Model model();

  /** What restricts the functions. */
  Constraints constraints();

  /** How much a function varies, against which a step is measured; positive. */
  double spread(double[] u);

  /** -R'(u). */
  ConstrainedSystem jacobian(double[] u);

  /** Its adjoint. */
  ConstrainedSystem adjoint(double[] u);

  @Override
  default double size(double[] change, double[] u) {
    return Vectors.largest(change) / spread(u);
  }

  @Override
  default boolean linear() {
    return !model().nonlinear;
  }

  @Override
  default double relaxation() {
    return model().relaxable() ? model().environment.relaxation() : 0;
  }
}
