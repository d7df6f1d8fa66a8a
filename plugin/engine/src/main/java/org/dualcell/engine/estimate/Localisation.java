package org.dualcell.engine.estimate;

import java.util.Arrays;
import org.dualcell.TargetValue;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.geometry.CellMaps;
import org.dualcell.engine.geometry.Grid;
import org.dualcell.engine.goal.CouplingSupport;
import org.dualcell.engine.goal.GoalFunctional;
import org.dualcell.engine.goal.GoalSupport;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.parallel.Blocks;
import org.dualcell.engine.scheme.Scheme;
import org.dualcell.spi.LinearSolver;
import org.jspecify.annotations.Nullable;

/**
 * Shares a quantity's estimate among the cells.
 *
 * <p>The signed parts follow the paper. For marking, a cell gets the sizes of its share of the edge
 * terms of eta_T and of the nonconformity that arises in it; the paper's cell terms also hold
 * fluxes between neighbours that are larger by 1/h and cancel. What these local terms miss of the
 * total is spread like the paper's terms.
 *
 * <p>Where convection dominates, the true dual shows where the error is seen, not where it is made:
 * numerical diffusion brings it in from coarse cells beside the streamline. So there the
 * nonconformity is weighted by the scheme's own dual, which spreads in the same way, and eta_T,
 * which is mostly noise that the nonconformity cancels, counts for little.
 */
final class Localisation {

  /** Jumps below the indicators over this get no warning, even where the estimate cancels. */
  private static final int FAINT = 1000;

  /**
   * How much the safeguard counts for marking. The estimate's own error arises there, and a few
   * more vertices at a singularity buy a much better effectivity.
   */
  private static final double SAFEGUARDED = 8;

  /** Roundings of the value that no estimate can see. */
  private static final double ROUNDING = 1e-13;

  /** How much eta_T counts where convection dominates. */
  private static final double UPWINDED = 0.05;

  private final WeakForm form;
  private final Grid grid;
  private final Residuals defects;

  private final GeometryError geometryError;
  private final boolean satisfiesScheme;
  private final boolean forValue;
  private final @Nullable LinearDual schemeDual;
  private final ChainError chain;
  private boolean limitedByJumps;

  /** For a solution of the scheme, or else for any function, which has no numerical diffusion. */
  Localisation(
      Scheme scheme,
      WeakForm form,
      Residuals defects,
      boolean satisfiesScheme,
      TargetValue target,
      LinearSolver solver,
      ChainError chain) {
    this.chain = chain;
    forValue = target == TargetValue.VALUE;
    this.form = form;
    this.grid = form.model.grid;
    this.defects = defects;

    geometryError = new GeometryError(form, target);
    this.satisfiesScheme = satisfiesScheme;
    schemeDual =
        forValue && satisfiesScheme && defects.upwinded()
            ? chain.asInScheme(() -> LinearDual.transposed(form, scheme, solver))
            : null;
  }

  /**
   * The error of a quantity, without what has {@linkplain ChainError.Share#moved moved} upstream.
   */
  LocalisedError localise(
      GoalSupport support,
      GoalFunctional functional,
      DualWeight weight,
      double[] model,
      Uncertainty.Terms unknown,
      double moved) {
    double integrals = functional.integrate(form.solution);
    double value =
        functional.value(
            support instanceof CouplingSupport || (form.model.maps.straight() && chain.isEmpty())
                ? integrals
                : chain.asInScheme(
                    () ->
                        support
                            .functional(form.on(CellMaps.NONE), defects.fluxBalance)
                            .integrate(form.solution)));
    double[] dual = Arrays.copyOf(weight.dual(), grid.vertexCount);
    double[] marking = schemeDual == null ? dual : schemeDual.solve(functional);
    double[] discretization = form.space.shareAmongCells(weight.terms());
    double[] nonconformity = unbalanced(dual);

    GeometryError.Terms shape = geometryError.of(functional, dual);
    double[] geometry = shape.residual();
    for (int cell = 0; cell < geometry.length; cell++) {
      geometry[cell] += shape.boundary()[cell];
      discretization[cell] -= shape.boundary()[cell];
    }
    double[] absolute = new double[grid.cellCount];
    double[] passing = new double[grid.cellCount];
    double marked =
        Blocks.sum(
            grid.tasks,
            grid.cellCount,
            (from, to) -> {
              double sum = 0;
              for (int cell = from; cell < to; cell++) {
                double own = satisfiesScheme ? defects.local(cell, marking) : 0;
                double diffusive = defects.diffusive(cell);
                double share = schemeDual == null ? 1 : Math.max(UPWINDED, diffusive);
                double curvature = weight.curvature().length > 0 ? weight.curvature()[cell] : 0;
                double conforming = share * discretization[cell] + curvature;
                discretization[cell] += curvature;
                nonconformity[cell] += defects.paper(cell, dual);
                passing[cell] =
                    schemeDual == null ? nonconformity[cell] - own : defects.paper(cell, marking);
                absolute[cell] = Math.abs(conforming) + Math.abs(own);
                sum += conforming + own;
              }
              return sum;
            });
    double total = integrals - value - moved + Vectors.dot(grid.tasks, dual, defects.residual);
    total += Vectors.sum(shape.boundary());
    for (int cell = 0; cell < geometry.length; cell++) {
      nonconformity[cell] += geometry[cell];
      absolute[cell] += Math.abs(geometry[cell]) + shape.misfit()[cell];
      marked += geometry[cell];
    }
    spread(total - Vectors.sum(nonconformity), absolute, nonconformity);
    spread(weight.rest() - Vectors.sum(weight.curvature()), absolute, discretization);
    double estimate = total + Vectors.sum(discretization);
    spread(Math.abs(estimate - marked), passing, absolute);
    limitedByJumps |= unknown.jumps() > Math.abs(estimate) + Vectors.sum(absolute) / FAINT;
    if (forValue) {
      Vectors.combine(grid.tasks, 1, absolute, SAFEGUARDED, unknown.safeguard());
    } else {
      Arrays.setAll(
          absolute,
          cell -> unknown.safeguard()[cell] + (geometry.length > 0 ? shape.misfit()[cell] : 0));
    }
    Vectors.combine(grid.tasks, 1, absolute, 1, unknown.unresolved());
    // The recovery methods correct less well than quadratic elements, to which the safeguard
    // refers.
    double apart = Math.abs(value + moved + estimate + Vectors.sum(model) - unknown.corrected());
    return new LocalisedError(
        value,
        absolute,
        discretization,
        nonconformity,
        geometry,
        model,
        new double[0],
        dual,
        new LocalisedError.Doubts(
            Vectors.sum(unknown.safeguard()),
            unknown.doubt() + Vectors.sum(shape.misfit()) + apart,
            shape.doubt(),
            ROUNDING * Math.abs(unknown.corrected())
                + 2 * Math.ulp(unknown.size() + unknown.fluxes() + Math.abs(value))
                + functional.fluxRounding(),
            Math.max(Math.abs(unknown.corrected()), unknown.size())));
  }

  /**
   * Whether cells within which the diffusion jumps may hold more error than any quantity's estimate
   * shows.
   */
  boolean limitedByJumps() {
    return limitedByJumps;
  }

  /** The scheme's own residual at the free vertices, weighted and by cell. */
  private double[] unbalanced(double[] dual) {
    if (satisfiesScheme) {
      return new double[grid.cellCount];
    }
    double[] terms = new double[dual.length];
    Arrays.setAll(
        terms,
        vertex ->
            form.model.given(vertex) ? 0 : dual[vertex] * defects.fluxBalance.residual[vertex]);
    return grid.linear().shareAmongCells(terms);
  }

  /** Adds an amount to the cells in proportion to the sizes of a pattern, or else evenly. */
  static void spread(double amount, double[] pattern, double[] target) {
    double total = amount == 0 ? 0 : Vectors.sumOfSizes(pattern);
    for (int cell = 0; amount != 0 && cell < target.length; cell++) {
      target[cell] += amount * (total > 0 ? Math.abs(pattern[cell]) / total : 1.0 / target.length);
    }
  }
}
