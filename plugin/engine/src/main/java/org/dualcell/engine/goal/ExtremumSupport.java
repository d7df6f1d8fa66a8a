package org.dualcell.engine.goal;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.dualcell.InputException;
import org.dualcell.Quantity;
import org.dualcell.engine.fem.BarycentricPoint;
import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.law.PointState;
import org.dualcell.engine.problem.Model;
import org.dualcell.engine.scheme.FluxBalance;
import org.jspecify.annotations.Nullable;

/**
 * The greatest or the least value. To first order it changes as u does at its place, so it is the
 * point value where the improved solution has it.
 */
final class ExtremumSupport extends GoalSupport {
  private final Quantity.Extremum quantity;
  private final Grid grid;
  private final int sign;

  /** The cells or facets that are searched: a cell, and the opposite corner or -1. */
  private final List<int[]> items;

  /** For each item, the top of the improved solution times the sign, or a bound if that is low. */
  private final double[] tops;

  private final @Nullable BarycentricPoint location;
  private final List<Double> place;

  ExtremumSupport(Quantity.Extremum quantity, String subject, Model model) {
    this(
        quantity,
        subject,
        model.grid,
        items(quantity, subject, model),
        new double[0],
        null,
        List.of());
  }

  private ExtremumSupport(
      Quantity.Extremum quantity,
      String subject,
      Grid grid,
      List<int[]> items,
      double[] tops,
      @Nullable BarycentricPoint location,
      List<Double> place) {
    super(subject);
    this.quantity = quantity;
    this.grid = grid;
    this.items = items;
    this.tops = tops;
    this.location = location;
    this.place = place;
    sign = quantity.greatest() ? 1 : -1;
  }

  private static List<int[]> items(Quantity.Extremum quantity, String subject, Model model) {
    Grid grid = model.grid;
    String part = quantity.part();
    List<int[]> items =
        part != null && quantity.onBoundary()
            ? Arrays.stream(model.facetsOf(part, subject + ".boundary"))
                .mapToObj(facet -> new int[] {grid.facetCell(facet), grid.mesh.facetCorner(facet)})
                .toList()
            : IntStream.range(0, grid.cellCount)
                .filter(RegionSupport.cells(grid, part, subject))
                .mapToObj(cell -> new int[] {cell, -1})
                .toList();
    if (items.isEmpty()) {
      throw new InputException(subject, "the part '" + part + "' is empty; choose another");
    }
    return items;
  }

  /** The corner of an item at which a function is highest. */
  private int summit(int[] item, double[] u) {
    int best = item[1] == 0 ? 1 : 0;
    for (int corner = best + 1; corner < grid.corners; corner++) {
      best = corner != item[1] && height(item, corner, u) > height(item, best, u) ? corner : best;
    }
    return best;
  }

  private double height(int[] item, int corner, double[] u) {
    return sign * u[grid.cells[item[0] * grid.corners + corner]];
  }

  private int[] highest(double[] u) {
    return Collections.max(
        items, Comparator.comparingDouble(item -> height(item, summit(item, u), u)));
  }

  @Override
  public GoalSupport at(WeakForm form, FeFunction function) {
    double[] improved = function.coefficients();
    Element element = form.element();
    int[] first = highest(improved);
    double best = height(first, summit(first, improved), improved);
    BarycentricPoint found = corner(first, improved);
    double[] heights = new double[items.size()];
    for (int k = 0; k < heights.length; k++) {
      int[] item = items.get(k);
      element.load(item[0], function);
      heights[k] = height(item, summit(item, improved), improved);
      for (int mode = grid.corners; mode < element.size; mode++) {
        heights[k] += Math.abs(improved[element.unknown(mode)]);
      }
      if (heights[k] > best) {
        ExtremumSearch search = new ExtremumSearch(element, item[1], sign);
        heights[k] = search.top;
        found = heights[k] > best ? new BarycentricPoint(item[0], search.lambda) : found;
        best = Math.max(best, heights[k]);
      }
    }
    element.load(found.cell(), function);
    element.moveTo(found.lambda(), 0);
    return new ExtremumSupport(
        quantity,
        subject,
        grid,
        items,
        heights,
        found,
        List.of(element.x, element.y, element.z).subList(0, grid.dimension));
  }

  private BarycentricPoint corner(int[] item, double[] u) {
    double[] lambda = new double[4];
    lambda[summit(item, u)] = 1;
    return new BarycentricPoint(item[0], lambda);
  }

  @Override
  public List<Double> place() {
    return place;
  }

  @Override
  public GoalFunctional functional(WeakForm form, FluxBalance fluxBalance) {
    double[] u = form.solution.coefficients();
    return new GoalFunctional(
        form,
        subject,
        List.of(
            Patch.at(
                location == null ? corner(highest(u), u) : location,
                1,
                new Density.Argument(PointState.U))));
  }

  @Override
  public double value(WeakForm straight, FluxBalance fluxBalance, double integrals, boolean same) {
    double[] u = straight.solution.coefficients();
    int[] item = highest(u);
    return sign * height(item, summit(item, u), u);
  }

  @Override
  public double[] shortfalls() {
    double best = Arrays.stream(tops).max().orElseThrow();
    double[] shortfalls = new double[grid.cellCount];
    Arrays.fill(shortfalls, Double.POSITIVE_INFINITY);
    for (int k = 0; k < tops.length; k++) {
      int cell = items.get(k)[0];
      shortfalls[cell] = Math.min(shortfalls[cell], best - tops[k]);
    }
    return shortfalls;
  }
}
