package org.dualcell.engine.estimate;

import java.util.Arrays;
import java.util.List;
import org.dualcell.TargetValue;
import org.dualcell.engine.bound.Contribution;
import org.dualcell.engine.bound.Uncertainty;
import org.dualcell.engine.bound.UncertaintyPart;
import org.dualcell.engine.bound.Verdict;
import org.dualcell.engine.dwr.DualWeight;
import org.dualcell.engine.dwr.ErrorShape;
import org.dualcell.engine.dwr.GeometryError;
import org.dualcell.engine.dwr.Lagrangian;
import org.dualcell.engine.dwr.LinearDual;
import org.dualcell.engine.dwr.Residuals;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.goal.GoalFunctional;
import org.dualcell.engine.goal.GoalSupport;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.parallel.Blocks;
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
  private static final int NEGLIGIBLE_JUMPS = 1000;

  /**
   * How much the products of residuals count for marking. The estimate's own error arises there,
   * and a few more vertices at a singularity buy a much better effectivity.
   */
  private static final double PRODUCT_WEIGHT = 8;

  /** How much eta_T counts where convection dominates. */
  private static final double UPWINDED = 0.05;

  private final WeakForm form;
  private final Grid grid;
  private final Residuals residuals;

  private final GeometryError geometryError;
  private final boolean satisfiesScheme;
  private final boolean forValue;
  private final @Nullable LinearDual schemeDual;

  private boolean limitedByJumps;

  /**
   * A quantity with the weight of its residuals.
   *
   * @param functional with the quadrature that suits u_T
   * @param model eta_m by cell
   * @param moved as in {@link Duals#moved}; it is left out
   */
  record Weighted(
      GoalSupport support,
      GoalFunctional functional,
      DualWeight weight,
      double[] model,
      double moved) {}

  /** For a solution of the scheme, or else for any function, which has no numerical diffusion. */
  Localisation(ImprovedEquation equation, boolean satisfiesScheme, TargetValue target) {
    forValue = target == TargetValue.VALUE;
    form = equation.form();
    grid = form.model.grid;
    residuals = equation.residuals();
    geometryError = new GeometryError(form);
    this.satisfiesScheme = satisfiesScheme;
    schemeDual =
        forValue && satisfiesScheme && residuals.upwinded()
            ? LinearDual.transposed(form, equation.system())
            : null;
  }

  /**
   * The error of a quantity.
   *
   * @param best its Lagrangian in the accurate model, to which the verdict refers
   * @param discrepancy the part that takes any difference between that and the corrected value
   */
  LocalisedError localise(
      Weighted quantity, Lagrangian best, Verdict verdict, UncertaintyPart discrepancy) {
    List<Contribution> contributions = verdict.contributions();
    GoalFunctional functional = quantity.functional;
    DualWeight weight = quantity.weight;
    double integrals = functional.integrate(form.solution);
    double value =
        quantity.support.value(
            residuals.straight, residuals.fluxBalance, integrals, residuals.same);
    double[] dual = Arrays.copyOf(weight.dual().z().coefficients(), grid.vertexCount);
    double[] marking = schemeDual == null ? dual : schemeDual.solve(functional);
    double[] discretization = form.space.shareAmongCells(weight.terms());
    double[] nonconformity = unbalanced(dual);

    GeometryError.Gains shape = geometryError.of(functional, weight.dual());
    double[] geometry = shape.total();
    for (int cell = 0; cell < geometry.length; cell++) {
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
                double local = satisfiesScheme ? residuals.local(cell, marking) : 0;
                double diffusive = residuals.diffusive(cell);
                double share = schemeDual == null ? 1 : Math.max(UPWINDED, diffusive);
                double curvature = weight.curvature().length > 0 ? weight.curvature()[cell] : 0;
                double conforming = share * discretization[cell] + curvature;
                discretization[cell] += curvature;
                nonconformity[cell] += residuals.paper(cell, dual);
                passing[cell] =
                    schemeDual == null
                        ? nonconformity[cell] - local
                        : residuals.paper(cell, marking);
                absolute[cell] = Math.abs(conforming) + Math.abs(local);
                sum += conforming + local;
              }
              return sum;
            });
    double total =
        integrals - value - quantity.moved + Vectors.dot(grid.tasks, dual, residuals.residual);
    total += Vectors.sum(shape.boundary());
    for (int cell = 0; cell < geometry.length; cell++) {
      nonconformity[cell] += geometry[cell];
      absolute[cell] += Math.abs(geometry[cell]);
      marked += geometry[cell];
    }
    Vectors.spread(total - Vectors.sum(nonconformity), absolute, nonconformity);
    Vectors.spread(
        weight.rest() + verdict.shift() - Vectors.sum(weight.curvature()),
        absolute,
        discretization);
    double estimate = total + Vectors.sum(discretization);
    if (quantity.support.peak().filter(peak -> peak.summit.facet() >= 0).isEmpty()) {
      Vectors.spread(Math.abs(estimate - marked), passing, absolute);
    }
    double apart =
        Math.abs(
            value
                + quantity.moved
                + estimate
                + Vectors.sum(quantity.model)
                - best.corrected()
                - verdict.shift());
    Uncertainty uncertainty =
        Uncertainty.NONE.plus(contributions).plus(List.of(Contribution.of(discrepancy, apart)));
    limitedByJumps |=
        Arrays.stream(form.quadrature.cutCells())
                .filter(cell -> form.model.material(cell).diffusion.varies)
                .mapToDouble(cell -> contributions.get(0).byCell()[cell])
                .sum()
            > Math.abs(estimate) + Vectors.sum(absolute) / NEGLIGIBLE_JUMPS;
    // The corrected value's error is its uncertainty alone.
    double[] indicators = forValue ? absolute : new double[grid.cellCount];
    for (Contribution added : contributions) {
      Vectors.combine(
          grid.tasks,
          1,
          indicators,
          forValue && added.part().product ? PRODUCT_WEIGHT : 1,
          added.byCell());
    }
    // The shape is kept with the level, so it must not hold on to more than these.
    Grid cells = grid;
    List<FeFunction> functions = List.of(best.dual().goal().u, best.dual().z());
    double[] own = indicators.clone();
    double[] undirected = new double[grid.cellCount];
    contributions.stream()
        .filter(
            added ->
                added.part() == UncertaintyPart.MAPPING
                    || added.part() == UncertaintyPart.AMPLIFICATION)
        .forEach(added -> Vectors.combine(grid.tasks, 1, undirected, 1, added.byCell()));
    Vectors.combine(grid.tasks, 1, own, -1, undirected);
    return new LocalisedError(
        value,
        indicators,
        discretization,
        nonconformity,
        geometry,
        quantity.model,
        new double[0],
        dual,
        uncertainty,
        Math.max(Math.abs(best.corrected()), best.size()),
        best.magnitude(),
        verdict.proved(),
        () -> {
          ErrorShape directions = new ErrorShape(cells.dimension, cells.cellCount);
          directions.add(cells, functions, own);
          directions.addEvenly(cells, undirected);
          return directions;
        });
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
            form.model.given(vertex) ? 0 : dual[vertex] * residuals.fluxBalance.residual[vertex]);
    return grid.linear().shareAmongCells(terms);
  }
}
