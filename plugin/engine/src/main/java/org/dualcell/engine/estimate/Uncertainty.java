package org.dualcell.engine.estimate;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.dualcell.Equation;
import org.dualcell.TargetValue;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.geometry.Element;
import org.dualcell.engine.geometry.Grid;
import org.dualcell.engine.geometry.Simplex;
import org.dualcell.engine.goal.GoalFunctional;
import org.dualcell.engine.goal.GoalSupport;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.quadrature.AdaptiveQuadrature;

/** How wrong the corrected values of the accurate model may be, as far as one level can tell. */
final class Uncertainty {
  /** A sum of independent errors stays within so many of its standard deviations. */
  private static final double DEVIATIONS = 3;

  /** A finer rule shows most of a rule's error, not all of it. */
  private static final double FINER_RULE = 1.25;

  /** Samples that happen to fit a parabola can suggest this much less than a rule's error. */
  private static final double SHORTFALL = 30;

  /** No finite volume value is good to this share of itself. */
  private static final double NEGLIGIBLE = 1e-9;

  /**
   * For one quantity.
   *
   * @param safeguard the {@link Safeguard}, by cell
   * @param unresolved by cell, what jumps inside cells and quadrature may hide
   * @param doubt that in all, with what an unsettled iteration may hide
   * @param jumps the part of the doubt that is due to jumps of the diffusion
   * @param corrected the value to which all this refers
   * @param size that of its terms
   * @param fluxes that of the terms of the weighted residual
   * @param errors those of the dual
   */
  record Terms(
      double[] safeguard,
      double[] unresolved,
      double doubt,
      double jumps,
      double corrected,
      double size,
      double fluxes,
      Supplier<LocalErrors> errors) {
    LocalErrors dualErrors() {
      return errors.get();
    }
  }

  private final ReferenceSolution reference;
  private final WeakForm form;
  private final Grid grid;
  private final Safeguard safeguard;
  private final CutCells cutCells;
  private final Element element;
  private final boolean checked;
  private final Map<Integer, Terms> known = new HashMap<>();

  /**
   * The estimate of the value needs a check of the rules only for data, for rough laws, and where
   * the safeguard is too small to cover them.
   */
  Uncertainty(ReferenceSolution reference, TargetValue target) {
    checked = target == TargetValue.CORRECTED;
    this.reference = reference;
    form = reference.form();
    grid = form.model.grid;
    safeguard = new Safeguard(form, reference.weights().improved());
    cutCells = new CutCells(form);
    element = new Element(grid, grid.linear());
  }

  LocalErrors primalErrors() {
    return safeguard.primalErrors(cutCells);
  }

  Terms of(int quantity) {
    return known.computeIfAbsent(quantity, this::find);
  }

  private Terms find(int quantity) {
    GoalSupport support = reference.supports().get(quantity);
    double[] dual = reference.weights().weights().get(quantity).dual();
    double[] unresolved = new double[grid.cellCount];
    double jumps = cutCells.addDoubt(Arrays.copyOf(dual, grid.vertexCount), unresolved);
    Safeguard.Bound guards =
        safeguard.of(
            reference.functionals().get(quantity),
            reference.weights().weights().get(quantity),
            cutCells);
    double rivalry =
        support.place().isEmpty() ? 0 : support.rivalry(primalErrors().value(), unresolved);
    double suggested = quadratureDoubt(support, dual, unresolved);
    boolean check =
        checked
            || form.model.rough.any()
            || form.model.materials.stream().anyMatch(material -> material.measured)
            || SHORTFALL * suggested
                > Vectors.sum(guards.terms())
                    + NEGLIGIBLE * Math.abs(reference.corrected()[quantity]);
    return new Terms(
        guards.terms(),
        unresolved,
        jumps
            + rivalry
            + suggested
            + (check ? quadratureError(quantity, dual, unresolved) : 0)
            + reference.unsettled()[quantity],
        jumps,
        reference.corrected()[quantity],
        reference.sizes()[quantity],
        reference.fluxes()[quantity],
        guards.dualErrors());
  }

  /**
   * Adds each quadrature error to its cell. Those that samples show are independent, but for a
   * share along the features of formulas; bounds add up.
   */
  private double quadratureDoubt(GoalSupport support, double[] dual, double[] unresolved) {
    double[] totals = new double[2];
    AdaptiveQuadrature.Leftover add =
        (cell, inPlane, hiddenInPlane) -> {
          double likely = inPlane * grid.meanGirth(cell);
          double hidden = hiddenInPlane * grid.meanGirth(cell);
          unresolved[cell] += likely + hidden;
          totals[0] += likely * likely;
          totals[1] +=
              hidden
                  + (form.model.material(cell).measured
                      ? 0
                      : AdaptiveQuadrature.CORRELATED * likely);
        };
    form.quadrature.leftovers(
        !checked,
        term ->
            (cell, likely, hidden) -> {
              double factor = factor(term, cell, dual);
              add.accept(cell, factor * likely, factor * hidden);
            });
    BitSet given = support.atGivenFluxes();
    form.quadrature.wallLeftovers(
        !checked,
        term ->
            (cell, likely, hidden) -> {
              if (given.get(cell)) {
                double factor =
                    term == Equation.Term.SOURCE ? 1 : size(reference.weights().improved(), cell);
                add.accept(cell, factor * likely, factor * hidden);
              }
            });
    support
        .inCells()
        .or(support::onFacets)
        .ifPresent(integrand -> form.quadrature.leftovers(integrand, !checked, add));

    return Math.sqrt(totals[0]) + totals[1];
  }

  /**
   * Adds to each cell how much finer rules change its part of the corrected value. In the noise of
   * data the changes have either sign, so there their sum and their scatter count.
   */
  private double quadratureError(int quantity, double[] dual, double[] unresolved) {
    double[] u = reference.weights().improved();
    GoalFunctional functional = reference.functionals().get(quantity);
    WeakForm finer = form.finer();
    double[] change = finer.perCell(u, dual);
    Vectors.combine(grid.tasks, 1, change, -1, form.perCell(u, dual));
    Vectors.combine(
        grid.tasks,
        1,
        change,
        1,
        reference.supports().get(quantity).functional(finer, reference.fluxBalance()).perCell(u));
    Vectors.combine(grid.tasks, 1, change, -1, functional.perCell(u));
    Arrays.setAll(unresolved, cell -> unresolved[cell] + Math.abs(change[cell]));
    double sizes = 0;
    double sum = 0;
    double squares = 0;
    for (int cell = 0; cell < change.length; cell++) {
      if (form.model.material(cell).measured && form.quadrature.noisy(cell)) {
        sum += change[cell];
        squares += change[cell] * change[cell];
      } else {
        sizes += Math.abs(change[cell]);
      }
    }
    return FINER_RULE * sizes + Math.abs(sum) + DEVIATIONS * Math.sqrt(squares);
  }

  /** About what multiplies a term in the residual rho(u+; z) of a cell. */
  private double factor(Equation.Term term, int cell, double[] dual) {
    double[] u = reference.weights().improved();
    return switch (term) {
      case SOURCE -> size(dual, cell);
      case REACTION -> size(dual, cell) * size(u, cell);
      case VELOCITY -> size(dual, cell) * slope(u, cell);
      case DRIFT -> slope(dual, cell) * size(u, cell);
      case DIFFUSION -> slope(dual, cell) * slope(u, cell) / cutCells.contrast(cell);
    };
  }

  private double size(double[] function, int cell) {
    return Vectors.largest(grid.atCorners(function, cell));
  }

  private double slope(double[] function, int cell) {
    element.load(cell, function);
    return Math.sqrt(Simplex.dot(element.linearGradient, 0, element.linearGradient, 0));
  }
}
