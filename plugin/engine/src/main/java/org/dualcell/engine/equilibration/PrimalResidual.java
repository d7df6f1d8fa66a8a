package org.dualcell.engine.equilibration;

import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.galerkin.FacetForm;
import org.dualcell.engine.galerkin.Nitsche;
import org.dualcell.engine.galerkin.PointForm;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.goal.LinearisedGoal;
import org.dualcell.engine.law.Law;

/**
 * That of the function at which the law is taken.
 *
 * @param sink the uniform one that keeps its mean
 */
public record PrimalResidual(WeakForm form, double sink) implements Residual {
  @Override
  public Densities at(PointForm law) {
    return new Densities() {
      @Override
      public void load(int cell) {}

      @Override
      public boolean polynomial() {
        return law.material().uniform;
      }

      @Override
      public double inCell(Rule rule, int point, double[] flux) {
        law.evaluate(law.material().nonlinear ? Law.Part.ALL : Law.Part.SOURCES);
        Element u = law.element;
        for (int axis = 0; axis < 3; axis++) {
          flux[axis] = -law.terms.flux(axis, u.gradient, u.value);
        }
        return law.terms.source(u.gradient, u.value) - sink;
      }

      @Override
      public double onFacet(FacetForm condition, int facet) {
        Grid grid = form.model.grid;
        return form.model.boundary(facet).fixed()
            ? grid.dimension
                * form.model.floatingLoad(facet)
                / grid.mesh.facetMeasure(facet)
                / law.element.facetStretch(grid.mesh.facetCorner(facet))
            : condition.inflow();
      }
    };
  }

  @Override
  public Coupling at(Nitsche mortar) {
    return new Coupling() {
      @Override
      public double onSide(int side) {
        return mortar.terms[2 * side] + mortar.inflow(side);
      }

      @Override
      public double defect() {
        return mortar.terms[1] - mortar.terms[3];
      }
    };
  }

  @Override
  public void forEachMass(LinearisedGoal.MassListener listener) {
    form.model.forEachWell(
        true, (location, rate) -> listener.accept(location, -1, 1, rate, new double[3]));
  }
}
