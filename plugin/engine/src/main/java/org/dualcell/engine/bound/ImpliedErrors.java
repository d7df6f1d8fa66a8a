package org.dualcell.engine.bound;

import java.util.HashMap;
import java.util.Map;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.goal.Dual;

/**
 * The {@link ResidualNorms} of an improved solution and of its duals, and the errors that they
 * imply.
 */
public final class ImpliedErrors {
  final WeakForm form;
  final FeFunction improved;
  final ResidualWeights weights;
  final ResidualNorms primal;
  final CutCells cutCells;
  private final Map<Dual, ResidualNorms> duals = new HashMap<>();

  /** For the form on which the improved solution has been found. */
  ImpliedErrors(WeakForm form, FeFunction improved) {
    this.form = form;
    this.improved = improved;
    weights = new ResidualWeights(form, improved);
    primal = new ResidualNorms(form, weights, improved, null);
    cutCells = new CutCells(form);
  }

  ResidualNorms of(Dual dual) {
    return duals.computeIfAbsent(dual, key -> new ResidualNorms(form, weights, improved, dual));
  }

  /** The mean density of the error's energy in a cell. */
  double energy(ResidualNorms norms, int cell) {
    Grid grid = form.model.grid;
    return (norms.inside[cell] / cutCells.contrast(cell) + norms.boundary[cell])
        / (grid.mesh.measure(grid.meshCell[cell]) * grid.meanCircumference(cell));
  }

  RmsErrors primalErrors() {
    return errors(primal);
  }

  RmsErrors errors(ResidualNorms norms) {
    Grid grid = form.model.grid;
    RmsErrors errors = new RmsErrors(new double[grid.cellCount], new double[grid.cellCount]);
    for (int cell = 0; cell < grid.cellCount; cell++) {
      double energy = energy(norms, cell);
      errors.value()[cell] = Math.sqrt(weights.tau[cell] * energy);
      // Where flow or reaction dominates, the gradient's error is at most that of the values over
      // the cell's size.
      errors.slope()[cell] =
          Math.min(
              Math.sqrt(energy / Math.max(weights.diffusion[cell], Double.MIN_NORMAL)),
              form.space.degree
                  * form.space.degree
                  * errors.value()[cell]
                  / Math.pow(grid.mesh.measure(grid.meshCell[cell]), 1.0 / grid.dimension));
    }
    return errors;
  }
}
