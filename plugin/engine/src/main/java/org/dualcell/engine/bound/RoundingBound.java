package org.dualcell.engine.bound;

import java.util.List;
import org.dualcell.engine.dwr.Lagrangian;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.galerkin.FacetForm;
import org.dualcell.engine.galerkin.PointForm;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.goal.Dual;
import org.dualcell.engine.goal.LinearisedGoal;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.problem.Electrodes;

/** Bounds what the precision of numbers leaves of a corrected value, which no estimate can see. */
final class RoundingBound implements ErrorBound {
  /** Sums over many cells and the solvers' last steps lose about three digits. */
  private static final double RELATIVE = 1e-13;

  @Override
  public List<Contribution> of(Lagrangian quantity) {
    double value = Math.abs(quantity.corrected());
    return List.of(
        Contribution.of(
            UncertaintyPart.ROUNDING,
            RELATIVE * value
                + 2 * Math.ulp(quantity.size() + quantity.fluxes() + value)
                + ofFlux(quantity.dual().goal())
                + ofElectrodes(quantity.dual())));
  }

  /** How much the rounding of their potentials changes what they let in. */
  private static double ofElectrodes(Dual dual) {
    WeakForm form = dual.goal().form;
    Electrodes electrodes = form.model.electrodes();
    FacetForm contact = form.onFacets(form.space, dual.goal().u);
    double sum = 0;
    for (int electrode = 0; electrode < electrodes.count(); electrode++) {
      for (int facet : electrodes.facets(electrode)) {
        contact.load(facet);
        Rule rule = form.quadrature.facet(facet);
        for (int point = 0; point < rule.size(); point++) {
          sum +=
              Math.abs(contact.moveTo(rule, point) * contact.transfer() * dual.potential(facet))
                  * Math.ulp(contact.state.potential);
        }
      }
    }
    return sum;
  }

  /** How much the rounding of u_T's values can change a flux through fixed facets. */
  private static double ofFlux(LinearisedGoal goal) {
    WeakForm form = goal.form;
    Grid grid = form.model.grid;
    PointForm at = form.atPoints(form.space);
    double squares = 0;
    for (int facet = 0; facet < grid.mesh.boundaryFacetCount(); facet++) {
      if (form.model.boundary(facet).fixed() && goal.functional.tests(grid.facetVertex(facet, 0))) {
        at.load(grid.facetCell(facet), goal.u);
        at.element.moveTo(Rule.low(grid.dimension), 0);
        at.linearise();
        double conductance =
            Vectors.largest(at.tangent.diffusion)
                * grid.mesh.facetMeasure(facet)
                * at.element.stretch
                * Vectors.largest(at.element.simplex.slope);
        squares += Math.pow(conductance * Math.ulp(at.element.value), 2);
      }
    }
    return Math.sqrt(squares);
  }
}
