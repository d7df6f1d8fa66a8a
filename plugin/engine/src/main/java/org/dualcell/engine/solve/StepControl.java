package org.dualcell.engine.solve;

import java.util.Optional;

/**
 * Keeps Newton's method converging from afar, by how much of each step it takes. An instance serves
 * one iteration, and may remember its steps.
 *
 * @param <S> the type of the system
 */
@FunctionalInterface
public interface StepControl<S extends NonlinearSystem<S>> {
  /**
   * What becomes of a step.
   *
   * @param next the new iterate
   * @param share of the full step that was taken, as far as that is known
   * @param last whether no further step can do better
   */
  record Move(double[] next, double share, boolean last) {}

  /** The move; empty if none makes progress. */
  Optional<Move> move(NewtonStep<S> step);
}
