package org.dualcell.engine.bound;

import java.util.Arrays;
import java.util.List;
import org.dualcell.engine.dwr.Lagrangian;
import org.dualcell.engine.fem.Basis;
import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.galerkin.WeakForm;

/**
 * Estimates, cell by cell, how wrong a corrected value is, without assuming that the weights see
 * the error. That error is a product of the errors of u+ and z, so the bound is
 *
 * <pre>inside(u+) inside(z) + boundary(u+) boundary(z)</pre>
 *
 * <p>in the {@link ResidualNorms}, plus what the boundary values miss times the dual's flux. The
 * idea is that of Nochetto, Veeser and Verani, "A safeguarded dual weighted residual method".
 */
final class ResidualBound implements ErrorBound {
  private final ImpliedErrors errors;
  private final WeakForm form;
  private final Grid grid;

  ResidualBound(ImpliedErrors errors) {
    this.errors = errors;
    form = errors.form;
    grid = form.model.grid;
  }

  @Override
  public List<Contribution> of(Lagrangian quantity) {
    ResidualNorms primal = errors.primal;
    ResidualNorms dual = errors.of(quantity.dual());
    double[] terms = new double[grid.cellCount];
    Arrays.setAll(
        terms,
        cell ->
            Math.sqrt(primal.inside[cell]) * Math.sqrt(dual.inside[cell])
                + dual.data[cell]
                + Math.sqrt(primal.boundary[cell]) * Math.sqrt(dual.boundary[cell]));
    addUnresolvedLayers(quantity.dual().z(), terms);
    return List.of(Contribution.of(UncertaintyPart.RESIDUAL, terms));
  }

  /**
   * A dual that is carried along the boundary within a thin layer leaves no residual there once a
   * coarse cell has smeared it. What shows is its highest degree across the cell, and the truth is
   * higher by the ratio of the two flows.
   */
  private void addUnresolvedLayers(FeFunction dual, double[] terms) {
    Element element = form.element();
    for (int facet = 0; form.model.convective && facet < grid.mesh.boundaryFacetCount(); facet++) {
      int cell = grid.facetCell(facet);
      int opposite = grid.mesh.facetCorner(facet);
      if (form.model.boundary(facet).fixed()) {
        continue;
      }
      element.load(cell);
      double curvature = 0;
      for (int k = Basis.size(grid.dimension, form.space.degree - 1); k < element.size; k++) {
        if ((element.basis().support(k) >> opposite & 1) != 0) {
          curvature = Math.max(curvature, Math.abs(dual.coefficients()[element.unknown(k)]));
        }
      }
      double missedFlux =
          Math.sqrt(
              errors.primal.boundary[cell]
                  * errors.weights.conductance(element.simplex, opposite)
                  * grid.mesh.facetMeasure(facet)
                  * grid.meanCircumference(cell));
      terms[cell] +=
          missedFlux * curvature * errors.weights.cellOverLayer(element.simplex, opposite);
    }
  }
}
