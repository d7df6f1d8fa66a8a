package org.dualcell.engine.scheme;

import java.util.Optional;
import java.util.function.Consumer;
import org.dualcell.InputException;
import org.dualcell.engine.law.PointState;
import org.dualcell.engine.solve.NewtonStep;
import org.dualcell.engine.solve.StepControl;

/**
 * Takes a step within the {@link AdmissibleRange}. If that does not lessen the residual, it is bent
 * by a {@link JacobiCorrection}, and then halved.
 */
final class ResidualDescent implements StepControl<SchemeSystem> {
  /** A plain step is taken if it lowers the residual at all. */
  private static final double DESCENT = 0.99;

  /** With a rough law only if it does so markedly, since the corrected step mostly does better. */
  private static final double ROUGH_DESCENT = 0.1;

  /**
   * Where a law has no derivative, as sqrt(u) at 0, steps stall at about this size. After so many
   * that small, the estimate is left to account for the rest.
   */
  private static final double STALLED_STEP = 3 * PointState.STEP;

  private static final int STALLED_STEPS = 6;

  /** So many bent steps in a row may raise the residual, as they do when a front moves. */
  private static final int MOST_RISES = 30;

  /** A shorter step makes no progress, and pseudo-time does better. */
  private static final int HALVINGS = 8;

  private final AdmissibleRange range;
  private final Consumer<String> obstacles;
  private double least = Double.POSITIVE_INFINITY;
  private int rises;
  private int stalled;

  ResidualDescent(AdmissibleRange range, Consumer<String> obstacles) {
    this.range = range;
    this.obstacles = obstacles;
  }

  @Override
  public Optional<Move> move(NewtonStep<SchemeSystem> step) {
    SchemeSystem system = step.system();
    boolean rough = system.model().roughness().any();
    double before = system.constraints().imbalance(step.linearisation().residual());
    rises = before < least ? 0 : rises + 1;
    least = Math.min(least, before);
    double[] next = range.step(step.u(), 1, step.change());
    double enough =
        step.size() <= SchemeSolver.LAST_STEP
            ? Double.POSITIVE_INFINITY
            : (rough ? ROUGH_DESCENT : DESCENT) * before;
    if (!(imbalance(system, next, obstacles) < enough)) {
      next =
          JacobiCorrection.apply(
              system.scheme(), range, step.u(), step.change(), step.linearisation().diagonal());
      enough = rough && rises < MOST_RISES ? Double.POSITIVE_INFINITY : before;
      for (int halving = 1; !(imbalance(system, next, obstacles) < enough); halving++) {
        if (halving > HALVINGS) {
          return step.size() <= STALLED_STEP
              ? Optional.of(new Move(step.u(), 0, true))
              : Optional.empty();
        }
        next = range.step(step.u(), Math.scalb(1.0, -halving), step.change());
      }
    }
    system.model().prescribe(next);
    stalled += step.size() <= STALLED_STEP && (rises > 0 || !rough) ? 1 : 0;
    return Optional.of(new Move(next, 1, stalled >= STALLED_STEPS));
  }

  /** The norm of a function's residual; NaN if a law refuses it, which then is an obstacle. */
  static double imbalance(SchemeSystem system, double[] u, Consumer<String> obstacles) {
    try {
      return system.constraints().imbalance(system.residual(u));
    } catch (InputException outOfRange) {
      obstacles.accept("its steps lead to where " + outOfRange.getMessage());
      return Double.NaN;
    }
  }
}
