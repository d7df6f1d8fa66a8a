package org.dualcell.engine.galerkin;

import java.util.Optional;
import org.dualcell.SolverException;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.solve.NewtonStep;
import org.dualcell.engine.solve.StepControl;

/**
 * Keeps each step shorter than the last, so that the steps cannot run away, and costs no residual.
 * It suits a start near the solution. A longer step is taken only on trial.
 */
public final class ShrinkingSteps implements StepControl<GalerkinSystem> {
  private static final double CONTRACTION = 0.8;

  /**
   * A trial step is halved down to this share; the steps that remain could not make up for less.
   */
  private static final double LEAST_SHARE = 1e-4;

  /** A trial needs only the length of the step after it. */
  private static final double TRIAL_TOLERANCE = 5e-5;

  private double longest;

  /** For a first step of at most this length. */
  public ShrinkingSteps(double longest) {
    this.longest = longest;
  }

  @Override
  public Optional<Move> move(NewtonStep<GalerkinSystem> step) {
    double length = Vectors.largest(step.change());
    if (length > Math.max(longest, step.system().form().range)) {
      longest = trusted(step, length);
    }
    double share = length > longest ? longest / length : 1;
    longest = CONTRACTION * Math.min(length, longest);
    return Optional.of(new Move(step.after(share), share, false));
  }

  /**
   * How far to follow a step that is longer than u is large, as where the vertices have missed a
   * source: as far as leaves a shorter step by the same matrix, which is Deuflhard's natural
   * monotonicity test.
   */
  private double trusted(NewtonStep<GalerkinSystem> step, double length) {
    for (double share = 1; share > LEAST_SHARE && share * length > longest; share /= 2) {
      if (nextLength(step, share) <= (1 - share / 2) * length) {
        return share * length;
      }
    }
    return longest;
  }

  private static double nextLength(NewtonStep<GalerkinSystem> step, double share) {
    try {
      return step.system()
          .residualIfDefined(step.after(share))
          .map(
              residual ->
                  Vectors.largest(step.linearisation().with(residual).solve(TRIAL_TOLERANCE)))
          .orElse(Double.NaN);
    } catch (SolverException overflow) {
      return Double.NaN;
    }
  }
}
