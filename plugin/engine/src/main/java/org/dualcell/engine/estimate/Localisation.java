package org.dualcell.engine.estimate;

import java.util.Arrays;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.geometry.Grid;
import org.dualcell.engine.goal.Gauge;
import org.dualcell.engine.goal.Site;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.parallel.Blocks;
import org.dualcell.engine.quadrature.Survey;

/**
 * Shares a quantity's estimate among the cells.
 *
 * <p>The signed parts follow the paper. For marking, a cell gets the sizes of its share of the edge
 * terms of eta_T and of the nonconformity that arises in it; the paper's cell terms also hold
 * fluxes between neighbours that are larger by 1/h and cancel. What these local terms miss of the
 * total is spread like the paper's terms.
 */
final class Localisation {
  /**
   * How much more a cell counts where the dual is rough. The estimate's own error arises there, and
   * a few more vertices at a singularity buy a much better effectivity.
   */
  private static final double ROUGH = 20;

  private final WeakForm form;
  private final Grid grid;
  private final Defects defects;
  private final boolean satisfiesScheme;

  /** For a solution of the scheme, or else for any function, which has no numerical diffusion. */
  Localisation(WeakForm form, Defects defects, boolean satisfiesScheme) {
    this.form = form;
    this.grid = form.model.grid;
    this.defects = defects;
    this.satisfiesScheme = satisfiesScheme;
  }

  Account account(Site site, Gauge gauge, Weight weight, double[] model, boolean settled) {
    double integrals = gauge.integrate(form.solution);
    double value = gauge.value(integrals);
    double[] dual = Arrays.copyOf(weight.dual(), grid.vertexCount);
    double[] discretization = grid.quadratic().shareAmongCells(weight.terms());
    double[] absolute = new double[grid.cellCount];
    double[] nonconformity = unbalanced(dual);
    double[] roughness = Roughness.of(grid, weight.dual());
    double[] passing = new double[grid.cellCount];
    double local =
        Blocks.sum(
            grid.tasks,
            grid.cellCount,
            (from, to) -> {
              double sum = 0;
              for (int cell = from; cell < to; cell++) {
                double own = satisfiesScheme ? defects.local(cell, dual) : 0;
                nonconformity[cell] += defects.paper(cell, dual);
                passing[cell] = nonconformity[cell] - own;
                discretization[cell] +=
                    weight.curvature().length > 0 ? weight.curvature()[cell] : 0;
                absolute[cell] =
                    Math.abs(discretization[cell]) * (1 + ROUGH * roughness[cell]) + Math.abs(own);
                sum += own;
              }
              return sum;
            });
    double total = integrals - value + Vectors.dot(grid.tasks, dual, defects.residual);
    double rest = weight.rest() - Vectors.sum(weight.curvature());
    spread(total - Vectors.sum(nonconformity), absolute, nonconformity);
    spread(rest, absolute, discretization);
    spread(Math.abs(rest), absolute.clone(), absolute);
    spread(Math.abs(total - local), passing, absolute);
    double doubt = quadratureDoubt(site, dual, absolute);
    return new Account(
        value,
        absolute,
        discretization,
        nonconformity,
        model,
        dual,
        doubt + (settled ? 0 : Vectors.sum(absolute) + Vectors.sumOfSizes(model)));
  }

  /** The scheme's own residual at the free vertices, weighted and by cell. */
  private double[] unbalanced(double[] dual) {
    if (satisfiesScheme) {
      return new double[grid.cellCount];
    }
    double[] terms = new double[dual.length];
    Arrays.setAll(
        terms,
        vertex -> form.model.fixed[vertex] ? 0 : dual[vertex] * defects.ledger.residual[vertex]);
    return grid.linear().shareAmongCells(terms);
  }

  /** Adds each likely quadrature error to its cell, and returns their root sum of squares. */
  private double quadratureDoubt(Site site, double[] dual, double[] absolute) {
    double[] squares = new double[1];
    Survey.Leftover add =
        (cell, error) -> {
          absolute[cell] += error;
          squares[0] += error * error;
        };
    form.quadrature.loadLeftovers(
        (cell, error) ->
            add.accept(
                cell,
                error
                    * Vectors.largest(
                        Vectors.gather(
                            dual,
                            Arrays.copyOfRange(
                                grid.cells, cell * grid.corners, (cell + 1) * grid.corners)))));
    site.inCells()
        .or(site::onFacets)
        .ifPresent(integrand -> form.quadrature.leftovers(integrand, add));
    return Math.sqrt(squares[0]);
  }

  /** Adds an amount to the cells in proportion to the sizes of a pattern, or else evenly. */
  static void spread(double amount, double[] pattern, double[] target) {
    double total = amount == 0 ? 0 : Vectors.sumOfSizes(pattern);
    for (int cell = 0; amount != 0 && cell < target.length; cell++) {
      target[cell] += amount * (total > 0 ? Math.abs(pattern[cell]) / total : 1.0 / target.length);
    }
  }
}
