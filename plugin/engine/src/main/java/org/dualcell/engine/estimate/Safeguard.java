package org.dualcell.engine.estimate;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import org.dualcell.engine.galerkin.ElementForm;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.geometry.Basis;
import org.dualcell.engine.geometry.Element;
import org.dualcell.engine.geometry.Grid;
import org.dualcell.engine.geometry.Rule;
import org.dualcell.engine.goal.GoalFunctional;
import org.dualcell.engine.parallel.Blocks;

/**
 * Estimates, cell by cell, how wrong a corrected value is, without assuming that the weights see
 * the error. That error is a product of the errors of u+ and z, so the safeguard is
 *
 * <pre>inside(u+) inside(z) + wall(u+) wall(z)</pre>
 *
 * <p>in the {@link ResidualNorms}, plus what the boundary values miss times the dual's flux, plus
 * the remainders of a nonlinear law or goal for an error of the size that inside(u+) implies. The
 * idea is that of Nochetto, Veeser and Verani, "A safeguarded dual weighted residual method".
 */
final class Safeguard {
  private final WeakForm form;
  private final Grid grid;
  private final double[] improved;
  private final ResidualWeights residualWeights;
  private final ResidualNorms primal;
  private final IntToDoubleFunction crossing;

  /** For the form on which a better solution has been found. */
  Safeguard(WeakForm form, double[] improved) {
    this.form = form;
    this.improved = improved;
    grid = form.model.grid;
    residualWeights = new ResidualWeights(form, improved);
    crossing = CrossPoints.factors(form.model, residualWeights.diffusion);
    primal = new ResidualNorms(form, residualWeights, improved, null);
  }

  /** A quantity's safeguard by cell, and the errors of its dual. */
  record Bound(double[] terms, Supplier<LocalErrors> dualErrors) {}

  Bound of(GoalFunctional functional, DualWeight solved, CutCells cutCells) {
    double[] dual = solved.dual();
    ResidualNorms adjoint =
        new ResidualNorms(
            form,
            residualWeights,
            improved,
            new ResidualNorms.Dual(dual, solved.sink(), functional));
    double[] terms = new double[grid.cellCount];
    Arrays.setAll(
        terms,
        cell ->
            Math.sqrt(primal.inside[cell])
                    * Math.sqrt(adjoint.inside[cell])
                    * crossing.applyAsDouble(cell)
                    / cutCells.contrast(cell)
                + adjoint.data[cell]
                + Math.sqrt(primal.wall[cell]) * Math.sqrt(adjoint.wall[cell]));

    addDilution(dual, terms);
    if (form.model.nonlinear || !functional.linear()) {
      Blocks.forEach(
          grid.tasks,
          grid.cellCount,
          (from, to) -> addRemainders(from, to, functional, dual, cutCells, terms));
    }
    return new Bound(terms, () -> errors(adjoint, cutCells));
  }

  /** The mean density of the error's energy in a cell. */
  private double energy(ResidualNorms norms, int cell, CutCells cutCells) {
    return (norms.inside[cell] / cutCells.contrast(cell) + norms.wall[cell])
        / (grid.mesh.measure(grid.meshCell[cell]) * grid.meanGirth(cell));
  }

  /** The errors of the improved solution. */
  LocalErrors primalErrors(CutCells cutCells) {
    return errors(primal, cutCells);
  }

  private LocalErrors errors(ResidualNorms norms, CutCells cutCells) {
    LocalErrors errors = new LocalErrors(new double[grid.cellCount], new double[grid.cellCount]);
    for (int cell = 0; cell < grid.cellCount; cell++) {
      double energy = energy(norms, cell, cutCells);
      errors.value()[cell] = Math.sqrt(residualWeights.tau[cell] * energy);
      // Where flow or reaction dominates, the gradient's error is at most that of the values over
      // the cell's size.
      errors.slope()[cell] =
          Math.min(
              Math.sqrt(energy / Math.max(residualWeights.diffusion[cell], Double.MIN_NORMAL)),
              form.space.degree
                  * form.space.degree
                  * errors.value()[cell]
                  / Math.pow(grid.mesh.measure(grid.meshCell[cell]), 1.0 / grid.dimension));
    }
    return errors;
  }

  private void addRemainders(
      int from,
      int to,
      GoalFunctional functional,
      double[] dual,
      CutCells cutCells,
      double[] terms) {
    ElementForm local = form.onElements(form.space);
    Element weight = form.element();
    Rule rule = Rule.low(grid.dimension);
    for (int cell = from; cell < to; cell++) {
      local.load(cell, improved);
      weight.load(cell, dual);
      double measure = local.element.simplex.measure * grid.meanGirth(cell);
      double energy = energy(primal, cell, cutCells);
      double error = Math.sqrt(residualWeights.tau[cell] * energy);
      double slopeError =
          residualWeights.diffusion[cell] > 0
              ? Math.sqrt(energy / residualWeights.diffusion[cell])
              : 0;
      boolean nonlinear = form.model.material(cell).nonlinear;
      for (int point = 0; point < rule.size(); point++) {
        local.element.moveTo(rule, point);
        double density = functional.bulkRemainder(local.element, error, slopeError);
        if (nonlinear) {
          weight.moveTo(rule, point);
          density += local.remainder(weight, error, slopeError);
        }
        terms[cell] += rule.weights()[point] * measure * density;
      }
    }
  }

  /**
   * A dual that is carried along a wall within a thin layer leaves no residual there once a coarse
   * cell has diluted it. What shows is its highest degree across the cell, and the truth is higher
   * by the dilution.
   */
  private void addDilution(double[] dual, double[] terms) {
    Element element = form.element();
    for (int facet = 0; facet < grid.mesh.boundaryFacetCount(); facet++) {
      int cell = grid.facetCell(facet);
      int opposite = grid.mesh.facetCorner(facet);
      if (form.model.wall(facet).fixed()) {
        continue;
      }
      element.load(cell, dual);
      double curvature = 0;
      for (int k = Basis.size(grid.dimension, form.space.degree - 1); k < element.size; k++) {
        if ((element.basis().support(k) >> opposite & 1) != 0) {
          curvature = Math.max(curvature, Math.abs(dual[element.unknown(k)]));
        }
      }
      double missedFlux =
          Math.sqrt(
              primal.wall[cell]
                  * residualWeights.conductance(element.simplex, opposite)
                  * grid.mesh.facetMeasure(facet)
                  * grid.meanGirth(cell));
      terms[cell] += missedFlux * curvature * residualWeights.dilution(element.simplex, opposite);
    }
  }
}
