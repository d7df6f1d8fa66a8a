package org.dualcell.engine.galerkin;

import org.dualcell.Balance;
import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.law.Law;
import org.dualcell.engine.law.Material;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.parallel.Blocks;
import org.dualcell.engine.problem.FacetFluxes;
import org.dualcell.engine.problem.Model;

/**
 * The balance of a finite element function, or a weighted sum of several. The flux through fixed
 * facets comes from the residual, as that of a goal does, and so has the same accuracy.
 */
public final class ElementBalance {

  private final Model first;
  private final Grid grid;
  private final FacetFluxes through;

  /** By vertex, the residual and what the gradient has put on its fixed facets. */
  private final double[] excess;

  private double source;
  private double reaction;
  private double convection;
  private double stored;

  /** An empty one, for a model at any time. */
  public ElementBalance(Model model) {
    first = model;
    grid = model.grid;
    through = new FacetFluxes(model);
    excess = new double[grid.vertexCount];
  }

  /** That of a steady function, which has been found with stabilised test functions or without. */
  public static Balance of(WeakForm form, FeFunction u, boolean stabilised) {
    ElementBalance balance = new ElementBalance(form.model);
    balance.addCells(1, form, u);
    balance.addOutsideCells(1, form, u, form.residual(u, stabilised));
    return balance.total();
  }

  /** Adds a multiple of what is made, lost and carried inside the cells. */
  public void addCells(double weight, WeakForm form, FeFunction u) {
    double[][] byCell = new double[3][grid.cellCount];
    Blocks.forEach(
        grid.tasks,
        grid.cellCount,
        form.block(),
        (from, to) -> {
          PointForm law = form.atPoints(u.space());
          for (int cell = from; cell < to; cell++) {
            law.load(cell, u);
            integrate(form, law, byCell);
          }
        });
    source += weight * Vectors.sum(byCell[0]);
    reaction += weight * Vectors.sum(byCell[1]);
    convection += weight * Vectors.sum(byCell[2]);
  }

  private static void integrate(WeakForm form, PointForm law, double[][] byCell) {
    Element element = law.element;
    Material material = law.material();
    int cell = element.simplex.cell;
    if (material.plain && material.uniform && element.affine()) {
      law.evaluate(Law.Part.ALL);
      byCell[0][cell] = law.terms.source * element.simplex.measure;
      return;
    }
    Rule rule = form.quadrature.cell(cell, false);
    for (int point = 0; point < rule.size(); point++) {
      element.moveTo(rule, point);
      law.evaluate(Law.Part.ALL);
      double weight = rule.weights()[point] * element.simplex.measure * element.stretch;
      byCell[0][cell] += weight * law.terms.source;
      byCell[1][cell] += weight * law.terms.reaction * element.value;
      byCell[2][cell] += weight * Simplex.dot(law.terms.velocity, 0, element.gradient, 0);
    }
  }

  /**
   * Adds a multiple of what passes through facets and wells.
   *
   * @param residual of the function, less the rate of its content
   */
  public void addOutsideCells(double weight, WeakForm form, FeFunction u, double[] residual) {
    for (int vertex = 0; vertex < excess.length; vertex++) {
      excess[vertex] += weight * residual[vertex];
    }
    FacetForm condition = form.onFacets(u.space(), u);
    for (int facet = 0; facet < through.carried.length; facet++) {
      addFacet(weight, form, condition, facet);
    }
    Nitsche mortar = new Nitsche(form, form.space);
    mortar.sweep(u, () -> addMortar(weight, mortar));
    CellForm atWell = form.onCells(u.space());
    form.model.forEachWell(form.mapped(), (location, rate) -> source += weight * rate);
    form.model.forEachInjection(
        form.mapped(),
        (location, well) -> {
          source += weight * well.transfer() * well.inflow();
          reaction += weight * well.transfer() * atWell.valueAt(location, u);
        });
  }

  private void addFacet(double weight, WeakForm form, FacetForm condition, int facet) {
    boolean fixed = form.model.boundary(facet).fixed();
    int opposite = grid.mesh.facetCorner(facet);
    PointForm inside = condition.inside;
    Element element = condition.element;
    condition.load(facet);
    Rule rule = form.quadrature.facet(facet);
    for (int point = 0; point < rule.size(); point++) {
      double share = weight * condition.moveTo(rule, point);
      double[] normal = condition.normal();
      if (fixed || inside.material().convective) {
        inside.lineariseOnSide();
        through.carried[facet] +=
            share * element.value * Simplex.dot(inside.terms.velocity, 0, normal, 0);
      }
      double entering =
          fixed ? inside.terms.flux(normal, element.gradient, element.value) : condition.inflow();
      for (int corner = 0; corner < grid.corners; corner++) {
        double own = corner == opposite ? 0 : share * entering * element.lambda[corner];
        through.entering[facet * grid.corners + corner] += own;
        excess[element.simplex.vertex[corner]] += fixed ? own : 0;
      }
    }
    for (int index = 0; index < grid.dimension; index++) {
      excess[grid.facetVertex(facet, index)] -= weight * form.model.floatingLoad(facet);
    }
  }

  private void addMortar(double weight, Nitsche mortar) {
    for (int side = 0; side < 2; side++) {
      double entering = weight * mortar.weight * mortar.terms[Nitsche.ENTERING + side];
      for (int corner = 0; corner < grid.corners; corner++) {
        through.entering[mortar.facets[side] * grid.corners + corner] +=
            entering * mortar.element(side).lambda[corner];
      }
      convection += entering - weight * mortar.weight * mortar.terms[2 * side];
    }
  }

  /** Adds to the growth of the content. */
  public void addStored(double growth) {
    stored += growth;
  }

  /** The sum of all that has been added. Call it once. */
  public Balance total() {
    through.share(excess);
    // With a carrier's sinks among the reactions, the flow takes only what it carries out.
    double carried = first.carrier().isPresent() ? through.carriedOut() : convection;
    return through.balance(source, reaction + convection - carried, carried, stored);
  }
}
