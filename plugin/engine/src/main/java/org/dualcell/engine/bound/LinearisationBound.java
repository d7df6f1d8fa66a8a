package org.dualcell.engine.bound;

import java.util.List;
import org.dualcell.engine.dwr.Lagrangian;
import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.galerkin.PointForm;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.goal.Dual;
import org.dualcell.engine.goal.LinearisedGoal;
import org.dualcell.engine.law.PointState;
import org.dualcell.engine.parallel.Blocks;

/**
 * Bounds the remainders of a nonlinear law and of a nonlinear goal, for an error of u+ of the size
 * that its residuals imply.
 */
final class LinearisationBound implements ErrorBound {
  /**
   * What lies more errors away is reached on under a millionth of a cell, and counts as out of
   * reach.
   */
  private static final double FARTHEST = 1024;

  private final ImpliedErrors errors;
  private final WeakForm form;
  private final Grid grid;

  LinearisationBound(ImpliedErrors errors) {
    this.errors = errors;
    form = errors.form;
    grid = form.model.grid;
  }

  @Override
  public List<Contribution> of(Lagrangian quantity) {
    if (!form.model.nonlinear && quantity.functional().linear()) {
      return List.of();
    }
    double[] terms = new double[grid.cellCount];
    RmsErrors travelled = errors.travelledErrors();
    Blocks.forEach(
        grid.tasks,
        grid.cellCount,
        (from, to) -> add(quantity.dual(), travelled.value(), from, to, terms));
    return List.of(
        Contribution.of(UncertaintyPart.LINEARISATION, errors.atCauses(terms, travelled)));
  }

  private void add(Dual dual, double[] values, int from, int to, double[] terms) {
    PointForm at = form.atPoints(form.space);
    Element weight = form.element();
    LawRemainder law = new LawRemainder(at, weight);
    LinearisedGoal.AtPoints goal = dual.goal().at(at.element);
    boolean linearGoal = dual.goal().functional.linear();
    Rule rule = Rule.low(grid.dimension);
    for (int cell = from; cell < to; cell++) {
      at.load(cell, errors.improved);
      weight.load(cell, dual.z());
      double measure = at.element.simplex.measure * grid.meanCircumference(cell);
      double energy = errors.energy(errors.primal, cell);
      double diffusion = errors.weights.diffusion[cell];
      double error = values[cell];
      double slopeError = diffusion > 0 ? Math.sqrt(energy / diffusion) : 0;
      for (int point = 0; point < rule.size(); point++) {
        at.element.moveTo(rule, point);
        weight.moveTo(rule, point);
        double density =
            (linearGoal
                    ? 0
                    : ofGoal(
                        goal, dual.goal().functional.readsGradientInCells(), error, slopeError))
                + (at.material().readsValue() ? law.byValue(error, slopeError) : 0)
                + (at.material().readsGradient()
                    ? law.byGradient(slopeError, diffusion * slopeError)
                    : 0);
        terms[cell] += rule.weights()[point] * measure * density;
      }
    }
  }

  /** The density of what linearising the integrand over cells misses. */
  private double ofGoal(
      LinearisedGoal.AtPoints goal, boolean readsGradient, double error, double slopeError) {
    double centre = goal.value();
    PointState state = goal.state();
    double u = state.argument;
    double reach = Math.max(error, Math.max(goal.reach(), PointState.STEP * form.range));
    state.argument = u + reach;
    double above = goal.valueAtState() - centre;
    state.argument = u - reach;
    double below = goal.valueAtState() - centre;
    state.argument = u;
    // A secant may be wrong by as much as it is.
    double byValue =
        (Math.abs(above + below) + (goal.reach() > error ? Math.abs(above - below) : 0))
            / 2
            * error
            / reach;
    double bySlope = 0;
    for (int axis = 0; readsGradient && axis < grid.dimension; axis++) {
      double own = state.gradient[axis];
      state.gradient[axis] = own + slopeError;
      double sum = goal.valueAtState();
      state.gradient[axis] = own - slopeError;
      bySlope = Math.max(bySlope, Math.abs(sum + goal.valueAtState() - 2 * centre) / 2);
      state.gradient[axis] = own;
    }
    double near = Double.isFinite(byValue + bySlope) ? byValue + bySlope : 0;
    return near > 0 || above != 0
        ? near
        : beyondPlateau(goal, centre, readsGradient, error, slopeError);
  }

  /**
   * For an integrand that is flat within the error, as a threshold is below its level. By
   * Chebyshev's inequality, an error is k times its root mean square on at most 1 / k^2 of the
   * cell; beside a well or a corner it comes near that.
   */
  private double beyondPlateau(
      LinearisedGoal.AtPoints goal,
      double centre,
      boolean readsGradient,
      double error,
      double slopeError) {
    PointState state = goal.state();
    double u = state.argument;
    double[] gradient = state.gradient.clone();
    double change = 0;
    for (double times = 2; change == 0 && times <= FARTHEST; times *= 2) {
      for (int side = -1; side <= 1; side += 2) {
        state.argument = u + side * times * error;
        for (int axis = 0; readsGradient && axis < grid.dimension; axis++) {
          state.gradient[axis] =
              gradient[axis] + side * times * Math.copySign(slopeError, gradient[axis]);
        }
        double reached = Math.abs(goal.valueAtState() - centre) / Math.pow(times / 2, 2);
        change = Double.isFinite(reached) ? Math.max(change, reached) : change;
      }
    }
    state.argument = u;
    System.arraycopy(gradient, 0, state.gradient, 0, 3);
    return change;
  }
}
