package org.dualcell.engine.solve;

import org.dualcell.engine.linalg.Vectors;
import org.dualcell.spi.Tasks;

/**
 * A step that Newton's method proposes.
 *
 * @param u where it starts
 * @param change the full step
 * @param size its length, over the {@linkplain DiscreteSystem#spread spread} of u
 * @param <S> the type of the system
 */
public record NewtonStep<S extends NonlinearSystem<S>>(
    S system, double[] u, Linearisation linearisation, double[] change, double size) {
  /** The function after a share of it. */
  public double[] after(double share) {
    double[] next = u.clone();
    Vectors.combine(Tasks.SERIAL, 1, next, share, change);
    return next;
  }
}
