package org.dualcell.engine.goal;

import org.dualcell.engine.galerkin.Densities;
import org.dualcell.engine.galerkin.ElementForm;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.geometry.Element;
import org.dualcell.engine.geometry.Rule;
import org.dualcell.engine.geometry.Simplex;
import org.dualcell.engine.physics.BoundaryCondition;
import org.dualcell.engine.physics.Model;

/**
 * An equation that reads an upstream field, with one quantity's dual. Its Lagrangian j(u+) +
 * rho(u+; z) is, to first order, how the quantity depends on that field.
 *
 * @param improved u+
 * @param dual z
 * @param functional j
 */
public record Dependent(
    WeakForm form, double[] improved, double[] dual, GoalFunctional functional) {
  /** Whether the Lagrangian's density in a cell may read an upstream field. */
  public boolean coupled(int cell) {
    return form.model.material(cell).coupled || functional.readsInputs();
  }

  /** Evaluates that density; each thread has its own. */
  public final class Density {
    /** The improved solution at the point. */
    public final Element element;

    /** The dual there. */
    public final Element weight = form.element();

    /** The strong form that was last evaluated. */
    public final Densities primal = new Densities();

    /** The form, with the coefficients that were last evaluated. */
    public final ElementForm local = form.onElements(form.space);

    private double reaction;

    /** For no cell yet. */
    public Density() {
      element = local.element;
    }

    /** Moves to a cell. */
    public void load(int cell) {
      weight.load(cell, dual);
      local.load(cell, improved);
    }

    /** Moves to a point of a rule. */
    public void moveTo(Rule rule, int point) {
      weight.moveTo(rule, point);
      element.moveTo(rule, point);
    }

    /** The density in the cell. */
    public double inCell() {
      local.primal(primal, true);
      return primal.source * weight.value
          - Simplex.dot(primal.flux, 0, weight.gradient, 0)
          + functional.density(element, -1);
    }

    /** That on a facet of it. Boundary values count by the dual's flux. */
    double onFacet(int facet) {
      Model model = form.model;
      int opposite = model.grid.mesh.facetCorner(facet);
      double own = functional.density(element, opposite);
      if (facet >= model.grid.mesh.boundaryFacetCount()) {
        return own;
      }
      BoundaryCondition wall = model.wall(facet).at(element, opposite);
      if (!wall.fixed()) {
        return own + local.inflow(wall) * weight.value;
      }
      return own + wall.gap(element, opposite) * reaction;
    }

    /** Takes what a unit change of the boundary value at the point does. */
    void takeReaction(int opposite) {
      local.primal(primal, false);
      double[] normal = element.normal(opposite);
      reaction =
          functional.facetSource(element, opposite)
              - local.sample.diffusionBetween(normal, 0, weight.gradient, 0)
              - Simplex.dot(local.sample.velocity, 0, normal, 0) * weight.value;
    }
  }
}
