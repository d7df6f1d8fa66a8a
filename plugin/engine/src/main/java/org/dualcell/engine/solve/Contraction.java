package org.dualcell.engine.solve;

import java.util.Optional;
import org.dualcell.InputException;
import org.dualcell.SolverException;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.spi.Tasks;

/**
 * Takes as much of a step as leaves a shorter one by the same matrix. That is Deuflhard's natural
 * monotonicity test, which needs no scaling of the equations. While those further steps shrink fast
 * they are taken too, so a linear system costs one matrix.
 *
 * @param <S> the type of the system
 * @param leastShare of a step that is worth trying
 * @param lastStep a full step of this size is the last
 * @param accuracy what further steps may leave
 */
public record Contraction<S extends NonlinearSystem<S>>(
    double leastShare, double lastStep, double accuracy) implements StepControl<S> {
  /** The tolerance of each solve; the next step mends what it leaves. */
  public static final double TOLERANCE = 1e-4;

  /** Steps that shrink by this factor gain more for their cost than a new matrix would. */
  private static final double FAST = 0.1;

  /** Steps of this size that do not shrink are rounding, or a law's kink. */
  private static final double STALLED = 1e-7;

  private record Trial(double[] u, double[] further) {
    double[] next() {
      double[] next = u.clone();
      Vectors.combine(Tasks.SERIAL, 1, next, 1, further);
      return next;
    }
  }

  @Override
  public Optional<Move> move(NewtonStep<S> step) {
    S system = step.system();
    if (step.size() <= lastStep) {
      return Optional.of(new Move(system.prescribed(step.after(1)), 1, true));
    }
    for (double share = 1; share >= leastShare; share /= 2) {
      Optional<Trial> trial = trial(step, step.after(share));
      if (trial.isPresent()) {
        double before = system.size(step.change(), trial.get().u);
        if (system.size(trial.get().further, trial.get().u) <= (1 - share / 2) * before) {
          return Optional.of(
              share < 1 ? new Move(trial.get().u, share, false) : goOn(step, trial.get(), before));
        }
      }
      // A square, as Joule heat is, can leave more than the step was; one more step then mends it.
      Optional<Trial> second =
          share < 1 ? Optional.empty() : trial.flatMap(first -> trial(step, first.next()));
      if (second.isPresent()
          && system.size(second.get().further, second.get().u)
              <= system.size(step.change(), second.get().u) / 2) {
        return Optional.of(new Move(second.get().u, 1, false));
      }
      if (step.size() <= STALLED) {
        return Optional.of(new Move(step.u(), 0, true));
      }
    }
    return Optional.empty();
  }

  private Move goOn(NewtonStep<S> step, Trial first, double firstSize) {
    Trial trial = first;
    for (double before = firstSize; ; ) {
      double size = step.system().size(trial.further, trial.u);
      if (!(size <= FAST * before)) {
        return new Move(trial.u, 1, before <= STALLED);
      }
      double[] next = trial.next();
      // What is left falls by about the same factor again.
      if (size * size <= FAST * accuracy * before) {
        return new Move(step.system().prescribed(next), 1, true);
      }
      Optional<Trial> further = trial(step, next);
      if (further.isEmpty()) {
        return new Move(trial.u, 1, false);
      }
      trial = further.get();
      before = size;
    }
  }

  /** Nothing if a law has no value there. */
  private Optional<Trial> trial(NewtonStep<S> step, double[] u) {
    try {
      double[] prescribed = step.system().prescribed(u);
      return Optional.of(
          new Trial(
              prescribed,
              step.linearisation().with(step.system().residual(prescribed)).solve(TOLERANCE)));
    } catch (InputException | SolverException outOfRange) {
      return Optional.empty();
    }
  }
}
