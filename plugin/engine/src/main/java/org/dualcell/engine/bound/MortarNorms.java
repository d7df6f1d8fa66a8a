package org.dualcell.engine.bound;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.galerkin.FacetForm;
import org.dualcell.engine.galerkin.Nitsche;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.goal.Dual;
import org.dualcell.engine.goal.LinearisedGoal;
import org.dualcell.engine.law.PointState;

/**
 * The part of the {@link ResidualNorms} that lies on mortars: on each side, what its own flux
 * differs by from the one that Nitsche's method passes.
 */
final class MortarNorms {
  /** Both sides count, and each has a whole cell behind it where a boundary has a layer. */
  private static final double SHARE = 0.25;

  private final WeakForm form;
  private final Grid grid;
  private final ResidualWeights weights;
  private final FeFunction improved;
  private final Nitsche mortar;

  /** By facet: its measure as the points give it, and what they add to the corrected value. */
  private final Map<Integer, double[]> covered = new TreeMap<>();

  MortarNorms(WeakForm form, ResidualWeights weights, FeFunction improved) {
    this.form = form;
    this.weights = weights;
    this.improved = improved;
    grid = form.model.grid;
    mortar = new Nitsche(form, form.space);
  }

  void addPrimal(double[] squares) {
    mortar.sweep(
        improved,
        () -> IntStream.range(0, 2).forEach(side -> add(side, mortar.mismatch(side), squares)));
  }

  /** Also adds to {@code missed} what the points may miss where curved rims do not tile a facet. */
  void addDual(Dual dual, double[] squares, double[] missed) {
    if (form.model.mortars.isEmpty()) {
      return;
    }
    List<LinearisedGoal.AtPoints> goal =
        List.of(dual.goal().at(mortar.element(0)), dual.goal().at(mortar.element(1)));
    mortar.sweep(improved, () -> addDualPoint(dual, goal, squares));
    FacetForm whole = form.onFacets(form.space, improved);
    covered.forEach(
        (facet, sums) -> {
          Rule rule = form.quadrature.facet(facet);
          whole.load(facet);
          double measure =
              IntStream.range(0, rule.size()).mapToDouble(point -> whole.moveTo(rule, point)).sum();
          missed[grid.facetCell(facet)] +=
              sums[0] > 0 ? Math.abs(measure / sums[0] - 1) * sums[1] : 0;
        });
  }

  private void addDualPoint(Dual dual, List<LinearisedGoal.AtPoints> goal, double[] squares) {
    mortar.linearise(true);
    double[] tests = dual.tests(mortar);
    double passed = 0;
    for (int side = 0; side < 2; side++) {
      passed +=
          mortar.terms[Nitsche.ENTERING + side]
              * (tests[2 * side] + tests[Nitsche.ENTERING + side]);
    }
    for (int side = 0; side < 2; side++) {
      double excess =
          tests[2 * side + 1]
              + (mortar.leaving(side) + mortar.sourceDecay(side)) * tests[2 * side]
              - goal.get(side).rateOnFacet(grid.mesh.facetCorner(mortar.facets[side]), PointState.U)
              - mortar.adjoint(tests, 2 * side);
      add(side, excess, squares);
      double[] sums = covered.computeIfAbsent(mortar.facets[side], facet -> new double[2]);
      sums[0] += mortar.weight;
      sums[1] += mortar.weight * Math.abs(passed);
    }
  }

  private void add(int side, double excess, double[] squares) {
    Simplex simplex = mortar.element(side).simplex;
    double stiffness =
        weights.conductance(simplex, grid.mesh.facetCorner(mortar.facets[side]))
            + Math.abs(mortar.leaving(side));
    // A layer conducts well, but the method does not know of one that the cell misses.
    double resistance = Math.max(stiffness > 0 ? SHARE / stiffness : 0, mortar.slack(side));
    squares[simplex.cell] += resistance * mortar.weight * excess * excess;
  }
}
