package org.dualcell.engine.goal;

import java.util.Arrays;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.law.BoundaryCondition;
import org.dualcell.engine.law.Law;
import org.dualcell.engine.law.Material;
import org.dualcell.engine.law.PointState;
import org.dualcell.engine.law.Term;
import org.dualcell.engine.law.Terms;
import org.dualcell.engine.problem.Model;

/**
 * The greatest value that a maximum of u, times a sign, can have in each cell away from the fixed
 * values. At a maximum something must feed u: f - c u is positive there, or what enters a facet. So
 * the cap is minus infinity where nothing does, and infinite where too little is known.
 */
final class MaximumPrinciple {
  private static final double ANY = Double.POSITIVE_INFINITY;

  private final Model model;
  private final Grid grid;
  private final int sign;
  private final Simplex simplex;
  private final PointState[] corners;

  private MaximumPrinciple(Model model, int sign) {
    this.model = model;
    this.sign = sign;
    grid = model.grid;
    simplex = new Simplex(grid);
    corners = new PointState[grid.corners];
    Arrays.setAll(corners, corner -> model.newState());
  }

  /** By cell. */
  static double[] caps(Model model, int sign) {
    MaximumPrinciple principle = new MaximumPrinciple(model, sign);
    Grid grid = model.grid;
    double[] caps = new double[grid.cellCount];
    boolean unbounded =
        model.stores() || model.materials.stream().anyMatch(material -> material.drifting);
    Arrays.setAll(caps, cell -> unbounded ? ANY : principle.inCell(cell));
    for (int facet = 0; facet < grid.mesh.boundaryFacetCount(); facet++) {
      int cell = grid.facetCell(facet);
      caps[cell] = Math.max(caps[cell], principle.onFacet(model.boundary(facet)));
    }
    model.forEachWell(
        true, (well, rate) -> caps[well.cell()] = sign * rate > 0 ? ANY : caps[well.cell()]);
    model.forEachInjection(
        true,
        (place, well) ->
            caps[place.cell()] =
                well.rate() > 0
                    ? Math.max(caps[place.cell()], sign * well.inflow())
                    : caps[place.cell()]);
    return caps;
  }

  /** Whether u is known exactly on the facets of a condition. */
  static boolean given(BoundaryCondition condition) {
    return condition.kind() == BoundaryCondition.Kind.DIRICHLET && !condition.value().coupled;
  }

  private double inCell(int cell) {
    Material material = model.material(cell);
    Term source = material.source;
    if (!material.reaction.constant
        || source.nonlinear()
        || source.coupled
        || !material.supply.vanishes()) {
      return ANY;
    }
    simplex.load(cell);
    for (int corner = 0; !source.constant && corner < corners.length; corner++) {
      corners[corner].moveTo(simplex, Rule.corner(corner), 0);
    }
    double most =
        source.constant
            ? sign * source.at(0, corners[0])
            : source
                .enclose(corners)
                .map(known -> sign > 0 ? known.high() : -known.low())
                .orElse(ANY);
    return cap(most, material.reaction.at(0, corners[0]));
  }

  private double onFacet(BoundaryCondition condition) {
    if (given(condition)) {
      return -ANY;
    }
    if (condition.floats()) {
      return cap(sign * condition.totalFlux(), 0);
    }
    if (condition.mortared()) {
      boolean passive =
          condition.flux().vanishes()
              && condition.jumpSource().vanishes()
              && condition.entering().vanishes()
              && condition.value().vanishes();
      return passive && condition.sign() > 0 ? -ANY : ANY;
    }
    Terms terms = new Terms();
    return condition.any(term -> !term.constant)
            || !condition.evaluate(Law.Part.SOURCES, corners[0], terms)
        ? ANY
        : cap(sign * terms.source, terms.reaction);
  }

  /** The value above which a gain less a loss per unit of u is negative. */
  private static double cap(double gain, double loss) {
    return loss > 0 ? gain / loss : loss == 0 && gain <= 0 ? -ANY : ANY;
  }
}
