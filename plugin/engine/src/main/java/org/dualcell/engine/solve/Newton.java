package org.dualcell.engine.solve;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.dualcell.SolverException;
import org.dualcell.engine.linalg.Solvable;

/**
 * Newton's method, for the scheme and for the finite elements.
 *
 * <p>A law that degenerates where the gradient is 0 is reached by continuation: it is relaxed by
 * far less than the last step has changed u, so the relaxation never holds the iteration up.
 *
 * @param <S> the type of the system
 */
public final class Newton<S extends NonlinearSystem<S>> {
  /** The relaxation of the first step; more would spoil the start that a coarser level gives. */
  private static final double FIRST_RELAXATION = 1e-3;

  /** Later ones are this share of the last step. */
  private static final double RELAXATION_PER_STEP = 1e-2;

  /**
   * One step solves a linear system, unless it cancels all but this share of u, and so loses
   * digits.
   */
  private static final double CANCELLED = 0.1;

  /**
   * When to stop. Sizes are against the {@linkplain DiscreteSystem#spread spread} of u.
   *
   * @param steps the most
   * @param lastStep a step of this size is the last
   * @param reuse after a step of this size, the next keeps its matrix
   * @param tolerance that of each linear solve
   */
  public record Limits(
      int steps, double lastStep, double reuse, ToDoubleFunction<Solvable> tolerance) {}

  private final Limits limits;
  private final StepControl<S> control;
  private final List<Double> sizes = new ArrayList<>();
  private S system;
  private double[] u;
  private double[] previous;
  private double share = 1;
  private double multiplier;

  /** An iteration from a start that meets the constraints, and which the system suits. */
  public Newton(S system, double[] start, StepControl<S> control, Limits limits) {
    this.system = system;
    this.control = control;
    this.limits = limits;
    u = start;
    previous = start;
  }

  /**
   * Iterates, and returns whether it has converged.
   *
   * @throws SolverException if a step's equations are singular
   */
  public boolean run() {
    double relaxation = system.relaxation() > 0 ? FIRST_RELAXATION : 0;
    Linearisation kept = null;
    while (sizes.size() < limits.steps) {
      S relaxed = relaxation > system.relaxation() ? system.relaxed(relaxation) : system;
      Linearisation equations =
          kept == null ? relaxed.linearise(u) : kept.with(relaxed.residual(u));
      double[] change = equations.solve(limits.tolerance.applyAsDouble(equations.operator()));
      multiplier = equations.operator().multiplier();
      double before = system.size(change, u);
      Optional<StepControl.Move> move =
          control.move(new NewtonStep<>(relaxed, u, equations, change, before));
      if (move.isEmpty()) {
        return false;
      }
      previous = u;
      u = move.get().next();
      share = move.get().share();
      system = system.suiting(u);
      double after = system.size(change, u);
      double size = Math.max(1, share) * after;
      sizes.add(size);

      boolean settled =
          system.linear()
              ? CANCELLED * after <= before
              : size <= limits.lastStep || move.get().last();
      if (settled && relaxation <= system.relaxation()) {
        return true;
      }
      relaxation = settled ? 0 : Math.min(relaxation, RELAXATION_PER_STEP * size);
      kept =
          system.linear() || (size <= limits.reuse && system.relaxation() == 0) ? equations : null;
    }
    return false;
  }

  /** The last iterate. */
  public double[] solution() {
    return u;
  }

  /** The system that suits it. */
  public S system() {
    return system;
  }

  /** The iterate before it. */
  public double[] previous() {
    return previous;
  }

  /** The share of the last step that was taken. */
  public double share() {
    return share;
  }

  /** The uniform sink that kept the mean in the last step; 0 if none is given. */
  public double multiplier() {
    return multiplier;
  }

  /** The size of each full step. */
  public List<Double> sizes() {
    return List.copyOf(sizes);
  }
}
