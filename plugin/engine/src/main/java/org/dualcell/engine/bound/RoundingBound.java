package org.dualcell.engine.bound;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.dualcell.Field;
import org.dualcell.engine.dwr.Lagrangian;
import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.galerkin.FacetForm;
import org.dualcell.engine.galerkin.PointForm;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.goal.Dual;
import org.dualcell.engine.goal.LinearisedGoal;
import org.dualcell.engine.law.Law;
import org.dualcell.engine.law.Material;
import org.dualcell.engine.law.Term;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.problem.Electrodes;

/** Bounds what the precision of numbers leaves of a corrected value, which no estimate can see. */
final class RoundingBound implements ErrorBound {
  /** Sums over many cells and the solvers' last steps lose about three digits. */
  private static final double RELATIVE = 1e-13;

  /** No rule sees a jump within a tenth of this share of a cell from its side. */
  private static final double SLIVER = 1e-8;

  @Override
  public List<Contribution> of(Lagrangian quantity) {
    double value = Math.abs(quantity.corrected());
    return List.of(
        Contribution.of(
            UncertaintyPart.ROUNDING,
            RELATIVE * value
                + 2 * Math.ulp(quantity.size() + quantity.fluxes() + value)
                + ofFlux(quantity.dual().goal())
                + ofElectrodes(quantity.dual())
                + ofJumps(quantity.dual())));
  }

  /** What the slivers hold by which the vertices' last digits miss the jumps that they lie on. */
  private static double ofJumps(Dual dual) {
    WeakForm form = dual.goal().form;
    Grid grid = form.model.grid;
    Map<Material, List<Field>> switches = new HashMap<>();
    for (Material material : form.model.materials) {
      switches.put(
          material,
          material.terms(Law.Part.ALL).stream()
              .flatMap(Term::functions)
              .flatMap(entry -> entry.switches().stream())
              .toList());
    }
    if (switches.values().stream().allMatch(List::isEmpty)) {
      return 0;
    }
    PointForm law = form.atPoints(form.space);
    Element z = form.element();
    double[] centroid = Rule.centroid(grid.dimension, -1);
    double sum = 0;
    for (int cell = 0; cell < grid.cellCount; cell++) {
      law.load(cell, dual.goal().u);
      Element u = law.element;
      double share =
          switches.getOrDefault(law.material(), List.of()).stream()
              .mapToDouble(level -> sliver(level, u.simplex))
              .sum();
      if (share > 0) {
        z.load(cell, dual.z());
        z.moveTo(centroid, 0);
        u.moveTo(centroid, 0);
        law.evaluate(Law.Part.ALL);
        double density =
            Math.abs(law.terms.source(u.gradient, u.value) * z.value)
                + Math.sqrt(Math.abs(law.terms.flux(u.gradient, u.gradient, 0)))
                    * Math.sqrt(Math.abs(law.terms.flux(z.gradient, z.gradient, 0)));
        sum +=
            Uncertainty.SAFETY * grid.dimension * share * u.simplex.measure * u.stretch * density;
      }
    }
    return sum;
  }

  /** How far the corners that lie on a switch's zero miss it, as a share of the cell. */
  private static double sliver(Field level, Simplex cell) {
    double[] values = new double[cell.corners];
    Arrays.setAll(
        values,
        corner ->
            Math.abs(
                level.at(
                    cell.coordinate(corner, 0),
                    cell.coordinate(corner, 1),
                    cell.coordinate(corner, 2))));
    double farthest = Vectors.largest(values);
    return Arrays.stream(values)
        .filter(value -> value < SLIVER * farthest)
        .map(value -> value / farthest)
        .sum();
  }

  /** How much the rounding of their potentials, and of u there, changes what they let in. */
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
                  * (Math.ulp(contact.state.potential) + Math.ulp(contact.state.u));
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
