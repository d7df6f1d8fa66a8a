package org.dualcell.engine.estimate;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import org.dualcell.engine.galerkin.ElementForm;
import org.dualcell.engine.galerkin.Nitsche;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.geometry.Element;
import org.dualcell.engine.geometry.Rule;
import org.dualcell.engine.geometry.Simplex;
import org.dualcell.engine.physics.BoundaryCondition;

/**
 * The part of the {@link ResidualNorms} that lies on seams: on each side, what its own flux differs
 * by from the one that Nitsche's method passes.
 */
final class SeamNorms {
  /** Both sides count, and each has a whole cell behind it where a wall has a layer. */
  private static final double SHARE = 0.25;

  private final WeakForm form;
  private final ResidualWeights residualWeights;
  private final Nitsche seam;
  private final ElementForm local;

  /** By facet: its measure as the points give it, and what they add to the corrected value. */
  private final Map<Integer, double[]> covered = new TreeMap<>();

  SeamNorms(WeakForm form, ResidualWeights residualWeights) {
    this.form = form;
    this.residualWeights = residualWeights;
    seam = new Nitsche(form, form.space);
    local = form.onElements(form.space);
  }

  void addPrimal(double[] improved, double[] squares) {
    seam.sweep(
        improved,
        () -> {
          for (int side = 0; side < 2; side++) {
            add(side, seam.ownFlux[side] - seam.terms[2 * side], squares);
          }
        });
  }

  /** Also adds to {@code missed} what the points may miss where curved rims do not tile a facet. */
  void addDual(double[] improved, ResidualNorms.Dual dual, double[] squares, double[] missed) {
    seam.sweep(improved, () -> addDualPoint(improved, dual, squares));
    covered.forEach(
        (facet, sums) -> {
          int cell = form.model.grid.facetCell(facet);
          Rule rule = form.quadrature.facet(facet);
          local.element.load(cell, improved);
          double measure = 0;
          for (int point = 0; point < rule.size(); point++) {
            local.element.moveTo(rule, point);
            measure +=
                rule.weights()[point]
                    * local.element.facetStretch(form.model.grid.mesh.facetCorner(facet));
          }
          measure *= form.model.grid.mesh.facetMeasure(facet);
          missed[cell] += sums[0] > 0 ? Math.abs(measure / sums[0] - 1) * sums[1] : 0;
        });
  }

  private void addDualPoint(double[] improved, ResidualNorms.Dual dual, double[] squares) {
    seam.linearise(form.step);
    double[] tests = Arrays.copyOf(seam.traces(dual.function()), seam.terms.length);
    tests[4] = dual.functional().crossing(seam);
    for (int side = 0; side < 2; side++) {
      Element at = seam.sides[side];
      at.focus();
      double excess =
          tests[2 * side + 1]
              + seam.leaving[side] * tests[2 * side]
              - dual.functional().facetSource(at, seam.opposite(side));
      for (int term = 0; term < tests.length; term++) {
        excess -= tests[term] * seam.slopes[term][2 * side];
      }
      BoundaryCondition wall = form.model.wall(seam.facets[side]);
      if (wall.nonlinear()) {
        local.element.load(at.simplex.cell, improved);
        local.element.moveTo(at.lambda, 0);
        excess += local.transfer(wall) * tests[2 * side];
      }
      add(side, excess, squares);
      double[] sums = covered.computeIfAbsent(seam.facets[side], facet -> new double[2]);
      sums[0] += seam.weight;
      sums[1] += seam.weight * Math.abs(seam.terms[4] * (tests[0] - tests[2] + tests[4]));
    }
  }

  private void add(int side, double excess, double[] squares) {
    Simplex simplex = seam.sides[side].simplex;
    double stiffness =
        residualWeights.conductance(simplex, seam.opposite(side)) + Math.abs(seam.leaving[side]);
    squares[simplex.cell] += stiffness > 0 ? SHARE * seam.weight * excess * excess / stiffness : 0;
  }
}
