package org.dualcell.engine.goal;

import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.galerkin.FacetForm;
import org.dualcell.engine.galerkin.PointForm;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.law.Law;
import org.dualcell.engine.law.PointState;
import org.dualcell.engine.law.Terms;
import org.dualcell.engine.problem.Model;

/**
 * The density of a Lagrangian j(u+) + rho(u+; z) at one point at a time. To first order it is how
 * the quantity depends on the fields that its equation reads. Each thread has its own.
 */
public final class LagrangianDensity {
  /** A second difference below this share of its terms is rounding. */
  private static final double ROUNDING = 1e-10;

  /** The law at u+. */
  public final PointForm law;

  /** z. */
  public final Element weight;

  private final Dual dual;
  private final Model model;
  private final FacetForm boundary;
  private final LinearisedGoal.AtPoints goal;
  private final Terms rates = new Terms();

  /** For no cell yet. */
  public LagrangianDensity(Dual dual) {
    this.dual = dual;
    WeakForm form = dual.goal().form;
    model = form.model;
    boundary = form.onFacets(form.space, dual.goal().u, dual.goal().potentials);
    law = boundary.inside;
    weight = form.element();
    goal = dual.goal().at(law.element);
  }

  /** Whether that of a dual reads another field in a cell. */
  public static boolean coupled(Dual dual, int cell) {
    Density density = dual.goal().functional.inCell(cell);
    return dual.goal().form.model.material(cell).coupled || (density != null && density.coupled());
  }

  /** The same on a facet. */
  static boolean coupledOn(Dual dual, int facet) {
    Model model = dual.goal().form.model;
    Grid grid = model.grid;
    return (facet < grid.mesh.boundaryFacetCount()
            && model.boundary(facet).any(term -> term.coupled))
        || dual.goal().functional.patchesOf(grid.facetCell(facet)).stream()
            .anyMatch(patch -> patch.facet() == facet && patch.density().coupled());
  }

  /** Moves to a cell. */
  public void load(int cell) {
    weight.load(cell, dual.z());
    law.load(cell, dual.goal().u);
  }

  /** Moves to a point of a rule, and takes the law there. */
  public void moveTo(Rule rule, int point) {
    weight.moveTo(rule, point);
    law.element.moveTo(rule, point);
    law.evaluate(Law.Part.ALL);
  }

  /**
   * The density, with an amount added to the value in a field's slot; NaN if a law has no value
   * then.
   */
  public double shifted(int slot, double amount) {
    goal.value();
    law.state.moveTo(law.element);
    law.state.confine();
    law.state.shift(slot, amount);
    goal.state().shift(slot, amount);
    double value =
        law.material().evaluate(Law.Part.ALL, law.state, law.terms)
            ? law.terms.tested(law.state, weight.value, weight.gradient) + goal.valueAtState()
            : Double.NaN;
    law.state.shift(slot, 0);
    goal.state().shift(slot, 0);
    return value;
  }

  /**
   * By how much the density leaps as a field rises, within some reach of its value; no derivative
   * shows that. A leap's second difference stays as the step doubles, a kink's doubles, and a
   * curve's grows more.
   */
  public double leap(int slot, double reach) {
    double centre = shifted(slot, 0);
    double above = shifted(slot, reach);
    double below = shifted(slot, -reach);
    double near = Math.abs(above - 2 * centre + below);
    if (!(near > ROUNDING * (Math.abs(above) + Math.abs(below)))) {
      return 0;
    }
    double farAbove = shifted(slot, 2 * reach);
    double farBelow = shifted(slot, -2 * reach);
    double size = 2 * near - Math.abs(farAbove - 2 * centre + farBelow);
    return size > near / 2 ? Math.copySign(size, 2 * (above - below) - (farAbove - farBelow)) : 0;
  }

  /** Its derivative by the value in a field's slot. */
  double rate(int slot) {
    if (!law.material().coupled) {
      return goal.rate(slot);
    }
    law.material().differentiate(Law.Part.ALL, law.state, slot, rates);
    return rates.tested(law.state, weight.value, weight.gradient) + goal.rate(slot);
  }

  /**
   * The same for the density on a facet, at a point of its cell. Boundary values count by the
   * dual's flux.
   */
  double rateOnFacet(int facet, double[] lambda, int slot) {
    int opposite = model.grid.mesh.facetCorner(facet);
    boundary.load(facet);
    weight.load(model.grid.facetCell(facet), dual.z());
    law.element.moveTo(lambda, 0);
    weight.moveTo(lambda, 0);
    double own = goal.rateOnFacet(opposite, slot);
    if (facet >= model.grid.mesh.boundaryFacetCount()) {
      return own;
    }
    boundary.follow();
    if (!model.boundary(facet).fixed()) {
      return own + boundary.inflowRate(slot) * (weight.value - dual.potential(facet));
    }
    law.evaluate(Law.Part.TRANSPORT);
    law.lineariseTransport();
    double[] normal = boundary.normal();
    double reaction =
        goal.rateOnFacet(opposite, PointState.U)
            - law.tangent.adjointFlux(weight.value, weight.gradient, normal);
    return own + model.boundary(facet).value().rate(0, boundary.state, slot) * reaction;
  }
}
