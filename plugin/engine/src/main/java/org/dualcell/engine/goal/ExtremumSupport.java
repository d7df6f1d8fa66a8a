package org.dualcell.engine.goal;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dualcell.InputException;
import org.dualcell.Quantity;
import org.dualcell.engine.fem.BarycentricPoint;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.galerkin.FacetForm;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.law.PointState;
import org.dualcell.engine.problem.Model;
import org.dualcell.engine.scheme.FluxBalance;
import org.jspecify.annotations.Nullable;

/**
 * The greatest or the least value. To first order it changes as u does at its place, so it is the
 * point value at the improved solution's {@link Peak}. Where u is given there, it is that value.
 */
final class ExtremumSupport extends GoalSupport {
  private final Grid grid;
  private final int sign;
  private final List<Peak.Item> items;
  private final @Nullable Peak peak;

  ExtremumSupport(Quantity.Extremum quantity, String subject, Model model) {
    this(subject, model.grid, quantity.greatest() ? 1 : -1, items(quantity, subject, model), null);
  }

  private ExtremumSupport(
      String subject, Grid grid, int sign, List<Peak.Item> items, @Nullable Peak peak) {
    super(subject);
    this.grid = grid;
    this.sign = sign;
    this.items = items;
    this.peak = peak;
  }

  private static List<Peak.Item> items(Quantity.Extremum quantity, String subject, Model model) {
    Grid grid = model.grid;
    String part = quantity.part();
    List<Peak.Item> items =
        part != null && quantity.onBoundary()
            ? Arrays.stream(model.facetsOf(part, subject + ".boundary"))
                .mapToObj(
                    facet -> new Peak.Item(grid.facetCell(facet), grid.mesh.facetCorner(facet)))
                .toList()
            : IntStream.range(0, grid.cellCount)
                .filter(RegionSupport.cells(grid, part, subject))
                .mapToObj(cell -> new Peak.Item(cell, -1))
                .toList();
    if (items.isEmpty()) {
      throw new InputException(subject, "the part '" + part + "' is empty; choose another");
    }
    return items;
  }

  /** The corner of a cell, numbered as its sides are, at which a linear function is highest. */
  private int highest(double[] u) {
    int best = -1;
    for (Peak.Item item : items) {
      for (int corner = 0; corner < grid.corners; corner++) {
        int own = item.cell() * grid.corners + corner;
        boolean higher = best < 0 || sign * u[grid.cells[own]] > sign * u[grid.cells[best]];
        best = corner != item.opposite() && higher ? own : best;
      }
    }
    return best;
  }

  @Override
  public GoalSupport at(WeakForm form, FeFunction function) {
    return new ExtremumSupport(subject, grid, sign, items, new Peak(form, function, sign, items));
  }

  @Override
  public Optional<Peak> peak() {
    return Optional.ofNullable(peak);
  }

  @Override
  public GoalFunctional functional(WeakForm form, FluxBalance fluxBalance) {
    if (peak != null && peak.summit.facet() >= 0) {
      FacetForm boundary = form.onFacets(form.space, form.solution);
      boundary.load(peak.summit.facet());
      double given = Peak.given(boundary, peak.summit.point().lambda());
      return new GoalFunctional(
          form,
          subject,
          null,
          List.of(),
          new GoalFunctional.Through(new double[0], new BitSet(), given),
          false);
    }
    int corner = peak == null ? highest(form.solution.coefficients()) : 0;
    BarycentricPoint point =
        peak == null
            ? new BarycentricPoint(corner / grid.corners, Rule.corner(corner % grid.corners))
            : peak.summit.point();
    return new GoalFunctional(
        form, subject, List.of(Patch.at(point, 1, new Density.Argument(PointState.U))));
  }

  @Override
  public double value(WeakForm straight, FluxBalance fluxBalance, double integrals, boolean same) {
    double[] u = straight.solution.coefficients();
    return u[grid.cells[highest(u)]];
  }
}
