package org.dualcell.engine.bound;

import java.util.List;
import org.dualcell.engine.dwr.Lagrangian;
import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.galerkin.FacetForm;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.goal.Dual;
import org.dualcell.engine.goal.LinearisedGoal;
import org.dualcell.engine.law.BoundaryCondition;
import org.dualcell.engine.law.PointState;
import org.dualcell.engine.quadrature.Quadrature;

/**
 * Bounds what the rules miss of the fixed values, times the dual's flux. The elements match the
 * values' moments by one rule, so with an exact dual this is the only error.
 */
final class FixedValueBound implements ErrorBound {
  @Override
  public List<Contribution> of(Lagrangian quantity) {
    Dual dual = quantity.dual();
    WeakForm form = dual.goal().form;
    Grid grid = form.model.grid;
    Quadrature finer = form.quadrature.finer();
    Misfit misfit = new Misfit(dual);
    double[] byCell = new double[grid.cellCount];
    for (int facet = 0; facet < grid.mesh.boundaryFacetCount(); facet++) {
      BoundaryCondition condition = form.model.boundary(facet);
      int cell = grid.facetCell(facet);
      if (condition.kind() != BoundaryCondition.Kind.DIRICHLET
          || !(condition.value().varies || condition.value().coupled)) {
        continue;
      }
      // Jumps and peaks have composite rules. At a kink, two plain ones may agree by chance.
      boolean composite = form.quadrature.composite(facet);
      boolean kinked =
          !condition.value().coupled
              && condition
                  .value()
                  .enclose(form.model.corners(cell, grid.mesh.facetCorner(facet)))
                  .filter(known -> !known.smooth() && !(known.rough() > 0 && composite))
                  .isPresent();
      double change =
          Math.abs(
              misfit.integrate(facet, finer.facet(facet), false)
                  - misfit.integrate(facet, form.quadrature.facet(facet), false));
      byCell[cell] +=
          change / QuadratureBound.shown(form.space.degree)
              + (kinked ? misfit.integrate(facet, finer.facet(facet), true) : 0);
    }
    return List.of(Contribution.of(UncertaintyPart.QUADRATURE, byCell));
  }

  /** What u+ misses of the values, times what a change of them does to the quantity. */
  private static final class Misfit {
    private final Dual dual;
    private final Grid grid;
    private final FacetForm boundary;
    private final Element weight;
    private final LinearisedGoal.AtPoints goal;

    Misfit(Dual dual) {
      this.dual = dual;
      WeakForm form = dual.goal().form;
      grid = form.model.grid;
      boundary = form.onFacets(form.space, dual.goal().u);
      weight = form.element();
      goal = dual.goal().at(boundary.element);
    }

    double integrate(int facet, Rule rule, boolean absolute) {
      boundary.load(facet);
      weight.load(grid.facetCell(facet), dual.z());
      double sum = 0;
      for (int point = 0; point < rule.size(); point++) {
        double gap = boundary.moveTo(rule, point) * boundary.gap();
        weight.moveTo(rule, point);
        boundary.inside.lineariseOnSide();
        double term =
            gap
                * (goal.rateOnFacet(grid.mesh.facetCorner(facet), PointState.U)
                    - boundary.inside.tangent.adjointFlux(
                        weight.value, weight.gradient, boundary.normal()));
        sum += absolute ? Math.abs(term) : term;
      }
      return sum;
    }
  }
}
