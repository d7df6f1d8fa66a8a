package org.dualcell.engine.goal;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.dualcell.InputException;
import org.dualcell.Integrand;
import org.dualcell.Quantity;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.geometry.BarycentricPoint;
import org.dualcell.engine.geometry.Element;
import org.dualcell.engine.geometry.Grid;
import org.dualcell.engine.geometry.Rule;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.physics.Model;
import org.dualcell.engine.scheme.FluxBalance;
import org.jspecify.annotations.Nullable;

/**
 * The greatest or the least value. To first order it changes as u does at its place, so it is the
 * point value where the improved solution has it. Any other place that could hold it, within the
 * pointwise error, adds to the doubt.
 */
final class ExtremumSupport extends GoalSupport {
  /** The greatest error in a cell, over the root mean square that its residuals imply. */
  private static final double PEAK = 4;

  /** Two places this share of the domain apart have unrelated errors from afar. */
  private static final double APART = 0.25;

  /** The search in a cell ends with steps this small; the value is then off by their square. */
  private static final double FINEST_STEP = 1e-7;

  /**
   * An isolated peak takes about 30 rounds; on a ridge, further ones change nothing that counts.
   */
  private static final int MOST_ROUNDS = 60;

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
  public GoalSupport at(WeakForm form, double[] improved) {
    Element element = form.element();
    int[] first = highest(improved);
    double best = height(first, summit(first, improved), improved);
    BarycentricPoint found = corner(first, improved);
    double[] heights = new double[items.size()];
    for (int k = 0; k < heights.length; k++) {
      int[] item = items.get(k);
      element.load(item[0], improved);
      heights[k] = height(item, summit(item, improved), improved);
      for (int function = grid.corners; function < element.size; function++) {
        heights[k] += Math.abs(improved[element.unknown(function)]);
      }
      if (heights[k] > best) {
        double[] lambda = climb(element, item[1]);
        heights[k] = height(element, lambda);
        found = heights[k] > best ? new BarycentricPoint(item[0], lambda) : found;
        best = Math.max(best, heights[k]);
      }
    }
    element.load(found.cell(), improved);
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

  private double height(Element element, double[] lambda) {
    element.moveTo(lambda, 0);
    return sign * element.value;
  }

  /** Moves along the edges' directions from the best point of a lattice, in ever shorter steps. */
  private double[] climb(Element element, int opposite) {
    int parts = 2 * element.space.degree;
    Rule lattice = Rule.lattice(grid.dimension, parts);
    double[] lambda = new double[4];
    double top = Double.NEGATIVE_INFINITY;
    for (int point = 0; point < lattice.size(); point++) {
      double[] trial = Arrays.copyOfRange(lattice.points(), 4 * point, 4 * point + 4);
      if ((opposite < 0 || trial[opposite] == 0) && height(element, trial) > top) {
        top = sign * element.value;
        lambda = trial;
      }
    }
    double step = 0.5 / parts;
    double[] earlier = lambda;
    for (int round = 0; round < MOST_ROUNDS && step > FINEST_STEP; round++) {
      double before = top;
      double[] start = lambda;
      for (int move = 0; move < grid.corners * grid.corners; move++) {
        int from = move / grid.corners;
        int to = move % grid.corners;
        if (from != to && to != opposite && lambda[from] > 0) {
          double[] trial = lambda.clone();
          trial[to] += Math.min(step, lambda[from]);
          trial[from] -= Math.min(step, lambda[from]);
          if (height(element, trial) > top + 4 * Math.ulp(top)) {
            top = sign * element.value;
            lambda = trial;
          }
        }
      }
      step *= top > before ? 1 : 0.25;
      // The last two rounds show the direction of a ridge, along which single moves zigzag.
      for (double[] trial = beyond(earlier, lambda);
          height(element, trial) > top + 4 * Math.ulp(top);
          trial = beyond(earlier, lambda)) {
        top = sign * element.value;
        lambda = trial;
      }
      earlier = start;
    }
    return lambda;
  }

  /** The point twice as far from one as another is, or where that way leaves the cell. */
  private static double[] beyond(double[] from, double[] to) {
    double share =
        IntStream.range(0, 4)
            .filter(k -> to[k] < from[k])
            .mapToDouble(k -> to[k] / (from[k] - to[k]))
            .reduce(1, Math::min);
    return IntStream.range(0, 4)
        .mapToDouble(k -> Math.max(0, to[k] + share * (to[k] - from[k])))
        .toArray();
  }

  @Override
  public List<Double> place() {
    return place;
  }

  @Override
  public GoalFunctional functional(WeakForm form, FluxBalance fluxBalance) {
    int[] item = highest(form.solution);
    BarycentricPoint at = location == null ? corner(item, form.solution) : location;
    return new GoalFunctional(
        form,
        subject,
        null,
        List.of(
            new GoalFunctional.Patch(
                at.cell(), -1, Rule.single(1, at.lambda()), 1, element -> Integrand.solution())),
        new double[0],
        OptionalDouble.of(sign * height(item, summit(item, form.solution), form.solution)),
        false);
  }

  @Override
  public double rivalry(double[] errors, double[] indicators) {
    double[] nearby = new double[grid.vertexCount];
    double[] squares = new double[grid.cellCount];
    for (int cell = 0; cell < grid.cellCount; cell++) {
      squares[cell] = errors[cell] * errors[cell] * grid.mesh.measure(grid.meshCell[cell]);
      for (int k = cell * grid.corners; k < (cell + 1) * grid.corners; k++) {
        nearby[grid.cells[k]] = Math.max(nearby[grid.cells[k]], errors[cell]);
      }
    }
    double total = Vectors.sum(squares);
    double remote = Math.sqrt(total / grid.mesh.measure());
    double best = Arrays.stream(tops).max().orElseThrow();
    double[] excess = new double[grid.cellCount];
    double doubt = 0;
    double fromAfar = 0;
    for (int k = 0; k < tops.length; k++) {
      int cell = items.get(k)[0];
      double local = PEAK * Vectors.largest(grid.atCorners(nearby, cell));
      double pollution = PEAK * remote * Math.min(1, distance(cell) / (APART * grid.extent()));
      double beyond = tops[k] + local + pollution - best;
      if (beyond > 0) {
        excess[cell] = beyond;
        fromAfar = beyond > doubt ? pollution / (local + pollution) : fromAfar;
        doubt = Math.max(doubt, beyond);
      }
    }
    if (doubt > 0) {
      Vectors.combine(grid.tasks, 1, indicators, fromAfar * doubt / total, squares);
      Vectors.combine(
          grid.tasks, 1, indicators, (1 - fromAfar) * doubt / Vectors.sum(excess), excess);
    }
    return doubt;
  }

  private double distance(int cell) {
    double squared = 0;
    for (int axis = 0; axis < place.size(); axis++) {
      squared +=
          Math.pow(grid.coordinate(grid.cells[cell * grid.corners], axis) - place.get(axis), 2);
    }
    return Math.sqrt(squared);
  }
}
