package org.dualcell.engine.solve;

import java.util.Optional;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.spi.Tasks;

/**
 * Goes along a step until the residual is orthogonal to it. For a monotone law of the gradient that
 * is where the energy is least, so the iteration converges from any start, whether the full step is
 * many times too long, as below the knee of a B-H curve, or too short, as in a fluid that thins.
 *
 * @param <S> the type of the system
 */
public final class LineSearch<S extends NonlinearSystem<S>> implements StepControl<S> {
  /** The search ends once the residual's part along the step has fallen to this share. */
  private static final double ENOUGH = 0.1;

  /**
   * A trial keeps this share of its bracket from either end, so an exponential cannot stall the
   * search.
   */
  private static final double MARGIN = 0.1;

  /** A step that falls short is lengthened by at most this factor a trial. */
  private static final double GROWTH = 4;

  /** Enough to change a step by the twenty orders of magnitude that a relaxed law spans. */
  private static final int MOST_TRIALS = 40;

  private final StepControl<S> otherwise;

  /** Another control takes the steps along which the system is not monotone. */
  public LineSearch(StepControl<S> otherwise) {
    this.otherwise = otherwise;
  }

  @Override
  public Optional<Move> move(NewtonStep<S> step) {
    double initial = Vectors.dot(Tasks.SERIAL, step.change(), step.linearisation().residual());
    if (!(initial > 0)) {
      return otherwise.move(step);
    }
    double near = 0;
    double atNear = initial;
    double far = Double.POSITIVE_INFINITY;
    double atFar = Double.NaN;
    double share = 1;
    for (int trial = 0; trial < MOST_TRIALS; trial++) {
      double[] next = step.after(share);
      double along =
          step.system()
              .residualIfDefined(next)
              .map(residual -> Vectors.dot(Tasks.SERIAL, step.change(), residual))
              .orElse(Double.NaN);
      if (Math.abs(along) <= ENOUGH * initial) {
        return Optional.of(new Move(next, share, false));
      }
      if (along > 0) {
        near = share;
        atNear = along;
      } else {
        far = share;
        atFar = along;
      }
      if (near > (1 - MARGIN) * far) {
        break;
      }
      share =
          Double.isInfinite(far)
              ? share * (along < initial ? Math.min(GROWTH, initial / (initial - along)) : GROWTH)
              : between(near, atNear, far, atFar);
    }
    return near > 0 && Double.isFinite(far)
        ? Optional.of(new Move(step.after(near), near, false))
        : otherwise.move(step);
  }

  /** By false position, or near the first end if the other has no value. */
  private static double between(double near, double atNear, double far, double atFar) {
    double share = Double.isNaN(atFar) ? 0 : atNear / (atNear - atFar);
    return near + (far - near) * Math.max(near > 0 ? 0.5 : MARGIN, Math.min(1 - MARGIN, share));
  }
}
