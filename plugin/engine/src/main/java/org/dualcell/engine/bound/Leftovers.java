package org.dualcell.engine.bound;

import java.util.BitSet;
import java.util.function.IntToDoubleFunction;
import org.dualcell.Equation;
import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.goal.GoalSupport;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.quadrature.AdaptiveQuadrature;

/** What the samples of the rules suggest that these miss of a weighted residual and of a goal. */
public final class Leftovers {
  private final WeakForm form;
  private final Grid grid;
  private final FeFunction u;
  private final boolean smoothToo;
  private final Element element;

  /** For a function of a form; where the data are smooth, only if asked. */
  public Leftovers(WeakForm form, FeFunction u, boolean smoothToo) {
    this.form = form;
    this.u = u;
    this.smoothToo = smoothToo;
    grid = form.model.grid;
    element = new Element(grid, grid.linear());
  }

  /**
   * Adds each error to its cell. Those that samples show are independent, but for a share along the
   * features of formulas; bounds add up.
   */
  public double of(GoalSupport support, FeFunction dual, double[] byCell) {
    double[] totals = new double[2];
    AdaptiveQuadrature.Leftover add =
        (cell, inPlane, hiddenInPlane) -> {
          double likely = inPlane * grid.meanCircumference(cell);
          double hidden = hiddenInPlane * grid.meanCircumference(cell);
          byCell[cell] += likely + hidden;

          totals[0] += likely * likely;
          totals[1] +=
              hidden
                  + (form.model.material(cell).measured
                      ? 0
                      : AdaptiveQuadrature.CORRELATED * likely);
        };
    form.quadrature.leftovers(smoothToo, term -> weighted(add, cell -> factor(term, cell, dual)));
    BitSet given = support.atGivenFluxes();
    form.quadrature.boundaryLeftovers(
        smoothToo,
        term ->
            weighted(
                add,
                cell -> !given.get(cell) ? 0 : term == Equation.Term.SOURCE ? 1 : size(u, cell)));
    support
        .inCells()
        .or(support::onFacets)
        .ifPresent(integrand -> form.quadrature.leftovers(integrand, smoothToo, add));
    return Math.sqrt(totals[0]) + totals[1];
  }

  private static AdaptiveQuadrature.Leftover weighted(
      AdaptiveQuadrature.Leftover listener, IntToDoubleFunction weights) {
    return (cell, likely, hidden) -> {
      double weight = weights.applyAsDouble(cell);
      if (weight != 0) {
        listener.accept(cell, weight * likely, weight * hidden);
      }
    };
  }

  /** About what multiplies a term in the residual rho(u+; z) of a cell. */
  private double factor(Equation.Term term, int cell, FeFunction dual) {

    return switch (term) {
      case SOURCE -> size(dual, cell);
      case INFLOW, STORAGE, CONTENT, INITIAL -> 0;
      case REACTION -> size(dual, cell) * size(u, cell);
      case VELOCITY -> size(dual, cell) * slope(u, cell);
      case DRIFT -> slope(dual, cell) * size(u, cell);
      case DIFFUSION -> slope(dual, cell) * slope(u, cell);
    };
  }

  private double size(FeFunction function, int cell) {
    return Vectors.largest(grid.atCorners(function.coefficients(), cell));
  }

  private double slope(FeFunction function, int cell) {
    element.load(cell, function);
    return Simplex.length(element.linearGradient);
  }
}
