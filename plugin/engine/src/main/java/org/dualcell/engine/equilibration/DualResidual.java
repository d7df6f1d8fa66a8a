package org.dualcell.engine.equilibration;

import java.util.List;
import org.dualcell.Mesh;
import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.galerkin.FacetForm;
import org.dualcell.engine.galerkin.Nitsche;
import org.dualcell.engine.galerkin.PointForm;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.goal.Dual;
import org.dualcell.engine.goal.GoalFunctional;
import org.dualcell.engine.goal.LinearisedGoal;
import org.dualcell.engine.law.PointState;

/** That of a quantity's dual solution: j'(u; v) - a'(u; v, z). */
public record DualResidual(Dual dual) implements Residual {
  @Override
  public Densities at(PointForm law) {
    WeakForm form = dual.goal().form;
    Element z = form.element();
    LinearisedGoal.AtPoints goal = dual.goal().at(law.element);
    GoalFunctional functional = dual.goal().functional;
    int slopes = functional.readsGradientInCells() ? form.model.grid.dimension : 0;
    boolean uniform = functional.uniform();
    return new Densities() {
      @Override
      public void load(int cell) {
        z.load(cell, dual.z());
      }

      @Override
      public boolean polynomial() {
        return uniform;
      }

      @Override
      public double inCell(Rule rule, int point, double[] flux) {
        z.moveTo(rule, point);
        double source = law.tangent.applyAdjoint(z.value, z.gradient, flux);
        for (int axis = 0; axis < slopes; axis++) {
          flux[axis] += goal.rate(PointState.GRADIENT + axis);
        }
        return source + goal.rate(PointState.U) - dual.sink();
      }

      @Override
      public double onFacet(FacetForm condition, int facet) {
        z.moveTo(law.element.lambda, 0);
        return goal.rateOnFacet(form.model.grid.mesh.facetCorner(facet), PointState.U)
            - (form.model.boundary(facet).fixed()
                ? 0
                : condition.transfer() * (z.value - dual.potential(facet)));
      }
    };
  }

  @Override
  public Coupling at(Nitsche mortar) {
    Mesh mesh = dual.goal().form.model.grid.mesh;
    List<LinearisedGoal.AtPoints> goal =
        List.of(dual.goal().at(mortar.element(0)), dual.goal().at(mortar.element(1)));
    return new Coupling() {
      @Override
      public double onSide(int side) {
        double[] tests = dual.tests(mortar);
        return goal.get(side).rateOnFacet(mesh.facetCorner(mortar.facets[side]), PointState.U)
            - mortar.sourceDecay(side) * tests[2 * side]
            + mortar.adjoint(tests, 2 * side);
      }

      @Override
      public double defect() {
        double[] tests = dual.tests(mortar);
        return mortar.adjoint(tests, 1) - mortar.adjoint(tests, 3);
      }
    };
  }

  @Override
  public void forEachMass(LinearisedGoal.MassListener listener) {
    dual.goal().forEachMass(listener);
  }
}
