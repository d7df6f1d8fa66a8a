package org.dualcell.engine.bound;

import java.util.List;
import org.dualcell.engine.dwr.Lagrangian;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.galerkin.PointForm;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.goal.LagrangianDensity;
import org.dualcell.engine.law.PointState;
import org.dualcell.engine.law.Terms;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.parallel.Blocks;

/**
 * Bounds what linearising a quantity in a field misses: the square of that field's error, as Joule
 * heat has it, and its products with the errors of the dependent solution and of its dual.
 */
public final class CouplingBound implements ErrorBound {
  private final int field;
  private final int arguments;
  private final ImpliedErrors source;
  private final RmsErrors upstream;
  private final FeFunction values;
  private final ImpliedErrors dependent;
  private final RmsErrors primal;
  private final WeakForm form;

  /**
   * For the quantities of an equation that reads a field.
   *
   * @param readsGradient false if only its value is read
   */
  public CouplingBound(
      int field, boolean readsGradient, ImpliedErrors upstream, ImpliedErrors dependent) {
    this.field = field;
    this.upstream = upstream.travelledErrors();
    source = upstream;
    this.dependent = dependent;
    values = upstream.improved;
    form = dependent.form;
    arguments = readsGradient ? form.model.grid.corners : 1;
    primal = dependent.primalErrors();
  }

  @Override
  public List<Contribution> of(Lagrangian quantity) {
    Grid grid = form.model.grid;
    RmsErrors dual = dependent.errors(dependent.of(quantity.dual()));
    double[] terms = new double[grid.cellCount];
    Rule centroid = Rule.single(1, Rule.centroid(grid.dimension, -1));
    Blocks.forEach(
        grid.tasks,
        grid.cellCount,
        (from, to) -> {
          LagrangianDensity density = new LagrangianDensity(quantity.dual());
          for (int cell = from; cell < to; cell++) {
            if (LagrangianDensity.coupled(quantity.dual(), cell)) {
              Rule rule =
                  form.quadrature.rough(cell) || form.space.degree > 2
                      ? Rule.low(grid.dimension)
                      : centroid;
              terms[cell] = inCell(density, dual, cell, rule) * grid.meanCircumference(cell);
            }
          }
        });
    return List.of(Contribution.of(UncertaintyPart.COUPLING, source.atCauses(terms, upstream)));
  }

  private double inCell(LagrangianDensity density, RmsErrors dual, int cell, Rule rule) {
    density.load(cell);
    double sum = 0;
    for (int point = 0; point < rule.size(); point++) {
      density.moveTo(rule, point);
      double z = Math.abs(density.weight.value);
      double[] weights = {
        dual.value()[cell],
        dual.slope()[cell],
        z * primal.value()[cell],
        z * primal.slope()[cell],
        Vectors.largest(density.weight.gradient) * primal.slope()[cell]
      };
      double centre = density.shifted(PointState.slotOfField(field, 0), 0);
      double bySlope = 0;
      // The gradient's error lies in one direction.
      for (int argument = 1; argument < arguments; argument++) {
        bySlope =
            Math.max(
                bySlope, remainder(density, argument, upstream.slope()[cell], centre, weights));
      }
      sum +=
          rule.weights()[point]
              * (remainder(density, 0, upstream.value()[cell], centre, weights)
                  + bySlope
                  + atThreshold(density, cell));
    }
    return sum * density.weight.simplex.measure;
  }

  /** A leap moves across that share of the cell which the field's error is of its spread. */
  private double atThreshold(LagrangianDensity density, int cell) {
    double error = upstream.value()[cell];
    double reach = Math.max(error, form.model.grid.spread(values.coefficients(), cell));
    return error > 0
        ? Math.abs(density.leap(PointState.slotOfField(field, 0), reach)) * error / reach
        : 0;
  }

  private double remainder(
      LagrangianDensity density, int argument, double error, double centre, double[] weights) {
    double curved = density.shifted(PointState.slotOfField(field, argument), error) - 2 * centre;
    double[] above = terms(density.law, argument);
    curved += density.shifted(PointState.slotOfField(field, argument), -error);
    double[] below = terms(density.law, argument);
    double sum = Math.abs(curved);
    for (int k = 0; k < weights.length; k++) {
      sum += weights[k] * Math.abs(above[k] - below[k]);
    }
    // The field is known to be within its laws' range, so an error that leaves it is too large a
    // guess.
    return Double.isNaN(sum) ? 0 : sum / 2;
  }

  /** The source, the flux, c, b + d and A, which the weights multiply. */
  private static double[] terms(PointForm law, int argument) {
    Terms terms = law.terms;
    double flux = 0;
    double transport = 0;
    for (int axis = 0; axis < 3; axis++) {
      double component = terms.velocity[axis] + terms.drift[axis];
      flux += Math.abs(terms.flux(axis, law.element.gradient, law.element.value));
      transport += argument == 0 ? Math.abs(component) : axis == argument - 1 ? component : 0;
    }
    return new double[] {
      terms.source(law.element.gradient, law.element.value),
      flux,
      terms.reaction,
      transport,
      Vectors.largest(terms.diffusion)
    };
  }
}
