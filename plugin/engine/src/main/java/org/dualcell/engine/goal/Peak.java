package org.dualcell.engine.goal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dualcell.engine.fem.BarycentricPoint;
import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.galerkin.FacetForm;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.law.BoundaryCondition;
import org.dualcell.engine.linalg.Vectors;

/**
 * Where an improved solution has an extreme value, and how near the other places come. All heights
 * are u times a sign, so that the extreme is the highest.
 */
public final class Peak {
  /**
   * The highest point of a cell or a facet.
   *
   * @param facet the one on which u is given, if that is where the height comes from; else -1
   */
  public record Summit(BarycentricPoint point, int facet, double[] position, double height) {}

  /** A cell that is searched, or its facet opposite a corner. */
  record Item(int cell, int opposite) {}

  /** The highest of all. */
  public final Summit summit;

  /** By cell, a height that the improved solution does not pass where it is searched. */
  private final double[] tops;

  /** By cell, one that the true solution's extreme cannot pass there. */
  private final double[] caps;

  private final Map<Integer, List<Item>> items;
  private final Map<Integer, Summit> searched = new HashMap<>();
  private final WeakForm form;
  private final Grid grid;
  private final FeFunction u;
  private final int sign;
  private final Element element;
  private final Rule lattice;

  Peak(WeakForm form, FeFunction u, int sign, List<Item> all) {
    this.form = form;
    this.u = u;
    this.sign = sign;
    grid = form.model.grid;
    element = form.element();
    lattice = Rule.lattice(grid.dimension, 2 * form.space.degree);
    items = all.stream().collect(Collectors.groupingBy(Item::cell));
    List<Summit> given = givenSummits();
    caps = caps(given);
    tops = new double[grid.cellCount];
    Arrays.fill(tops, Double.NEGATIVE_INFINITY);
    all.forEach(item -> tops[item.cell] = Math.max(tops[item.cell], bound(item)));
    Summit best =
        given.stream()
            .filter(this::searched)
            .max(Comparator.comparingDouble(Summit::height))
            .orElse(null);
    double height = best == null ? Double.NEGATIVE_INFINITY : best.height;
    IntToDoubleFunction hope = cell -> Math.min(tops[cell], caps[cell]);
    for (int cell :
        items.keySet().stream()
            .sorted(Comparator.comparingDouble(cell -> -hope.applyAsDouble(cell)))
            .toList()) {
      if (best == null || hope.applyAsDouble(cell) > height) {
        Summit own = search(cell);
        boolean higher = best == null || hope.applyAsDouble(cell) - 8 * Math.ulp(height) > height;
        best = higher ? own : best;
        height = higher ? hope.applyAsDouble(cell) : height;
      }
    }
    summit = Objects.requireNonNull(best);
  }

  /** The highest of the given values on each Dirichlet facet that may have the highest of all. */
  private List<Summit> givenSummits() {
    FacetForm boundary = form.onFacets(form.space, u);
    List<Summit> summits = new ArrayList<>();
    for (int facet = 0; facet < grid.mesh.boundaryFacetCount(); facet++) {
      BoundaryCondition condition = form.model.boundary(facet);
      if (MaximumPrinciple.given(condition)) {
        int opposite = grid.mesh.facetCorner(facet);
        boundary.load(facet);
        // The facet's rule has closed in on any narrow peak.
        ExtremumSearch search =
            new ExtremumSearch(
                lambda -> sign * given(boundary, lambda),
                grid.corners,
                opposite,
                Rule.join(List.of(Rule.lattice(grid.dimension, 1), form.quadrature.facet(facet))),
                condition.value().constant ? 0 : 1.0 / form.quadrature.facet(facet).size());
        summits.add(summit(grid.facetCell(facet), facet, search));
      }
    }
    return summits;
  }

  /** The value that is set at a point of a loaded facet. */
  static double given(FacetForm boundary, double[] lambda) {
    boundary.element.moveTo(lambda, 0);
    boundary.follow();
    return boundary.given();
  }

  private Summit summit(int cell, int facet, ExtremumSearch search) {
    element.load(cell, u);
    element.moveTo(search.lambda, 0);
    return new Summit(
        new BarycentricPoint(cell, search.lambda),
        facet,
        new double[] {element.x, element.y, element.z},
        search.top);
  }

  private boolean searched(Summit given) {
    return items.getOrDefault(given.point.cell(), List.of()).stream()
        .anyMatch(item -> item.opposite < 0 || item.opposite == grid.mesh.facetCorner(given.facet));
  }

  /**
   * The maximum principle caps every cell by the whole domain's cap. It gives a cell its own only
   * inside what is searched, since on the rim of that u may rise outwards.
   */
  private double[] caps(List<Summit> given) {
    double[] own = MaximumPrinciple.caps(form.model, sign);
    double most =
        DoubleStream.concat(Arrays.stream(own), given.stream().mapToDouble(Summit::height))
            .max()
            .orElseThrow();
    // Where nothing feeds u at all, it is constant.
    double whole = most == Double.NEGATIVE_INFINITY ? Double.POSITIVE_INFINITY : most;
    BitSet rim = new BitSet();
    for (int side = 0; items.size() < grid.cellCount && side < grid.cells.length; side++) {
      int twin = grid.twin(side);
      rim.set(
          side / grid.corners,
          rim.get(side / grid.corners) || (twin >= 0 && !items.containsKey(twin / grid.corners)));
    }
    for (int facet = 0; facet < grid.mesh.boundaryFacetCount(); facet++) {
      BoundaryCondition condition = form.model.boundary(facet);
      Item item = new Item(grid.facetCell(facet), grid.mesh.facetCorner(facet));
      boolean free =
          items.getOrDefault(item.cell, List.of()).contains(item)
              && !MaximumPrinciple.given(condition);
      if (free || (items.size() < grid.cellCount && (condition.mortared() || condition.floats()))) {
        rim.set(item.cell);
      }
    }
    double[] caps = new double[grid.cellCount];
    Arrays.fill(caps, Double.NEGATIVE_INFINITY);
    items.forEach(
        (cell, list) -> {
          Item item = list.get(0);
          boolean onGiven =
              item.opposite >= 0
                  && grid.twin(cell * grid.corners + item.opposite) < 0
                  && !rim.get(cell);
          boolean inside = item.opposite < 0 && !rim.get(cell) && most > Double.NEGATIVE_INFINITY;
          caps[cell] =
              inside ? own[cell] : onGiven && list.size() == 1 ? Double.NEGATIVE_INFINITY : whole;
        });
    return caps;
  }

  /** The basis functions beyond the corners' have a height of about 1. */
  private double bound(Item item) {
    element.load(item.cell);
    double corner = Double.NEGATIVE_INFINITY;
    double rest = 0;
    for (int k = 0; k < element.size; k++) {
      double coefficient = sign * u.coefficients()[element.unknown(k)];
      if (item.opposite < 0 || (element.basis().support(k) >> item.opposite & 1) == 0) {
        corner = k < grid.corners ? Math.max(corner, coefficient) : corner;
        rest += k < grid.corners ? 0 : Math.abs(coefficient);
      }
    }
    return corner + rest;
  }

  /** The improved solution's summit within what is searched of a cell. */
  public Summit search(int cell) {
    Summit found =
        searched.computeIfAbsent(
            cell,
            key ->
                items.getOrDefault(cell, List.of()).stream()
                    .map(this::search)
                    .max(Comparator.comparingDouble(Summit::height))
                    .orElseThrow());
    tops[cell] = found.height;
    return found;
  }

  private Summit search(Item item) {
    element.load(item.cell, u);
    ToDoubleFunction<double[]> height =
        lambda -> {
          element.moveTo(lambda, 0);
          return sign * element.value;
        };
    return summit(
        item.cell,
        -1,
        new ExtremumSearch(height, grid.corners, item.opposite, lattice, 0.25 / form.space.degree));
  }

  /** The summit's coordinates. */
  public List<Double> place() {
    return Arrays.stream(summit.position, 0, grid.dimension).boxed().toList();
  }

  /**
   * At least how far the improved solution stays below the summit in a cell; infinite if that is
   * not searched.
   */
  public double shortfall(int cell) {
    return summit.height - tops[cell];
  }

  /**
   * How far above the summit the true solution may be in a cell that is searched.
   *
   * @param errors the bounds at its corners, between which the error is taken to be linear
   * @param inside that in its middle
   */
  public double excess(int cell, double[] errors, double inside) {
    Summit own = search(cell);
    double most = own.height + Vectors.dot(errors, own.point.lambda(), 0, errors.length);
    element.load(cell, u);
    for (Item item : items.getOrDefault(cell, List.of())) {
      element.moveTo(Rule.centroid(grid.dimension, item.opposite), 0);
      most = Math.max(most, sign * element.value + inside);
      for (int point = 0; point < lattice.size(); point++) {
        if (item.opposite < 0 || lattice.points()[4 * point + item.opposite] == 0) {
          element.moveTo(lattice, point);
          most =
              Math.max(
                  most,
                  sign * element.value + Vectors.dot(errors, element.lambda, 0, errors.length));
        }
      }
    }
    return most - summit.height;
  }

  /**
   * How far above the summit the maximum principle allows an extreme in a cell; it may be negative.
   */
  public double headroom(int cell) {
    return caps[cell] - summit.height;
  }

  /** A cell with a well at which the extreme is infinite, if one is searched. */
  public OptionalInt pole() {
    IntStream.Builder cells = IntStream.builder();
    Set<Integer> fixed = new HashSet<>();
    for (int facet = 0; facet < grid.mesh.boundaryFacetCount(); facet++) {
      if (form.model.boundary(facet).fixed()) {
        fixed.add(grid.facetSide(facet));
      }
    }
    form.model.forEachWell(
        true,
        (well, rate) -> {
          if (sign * rate > 0 && holds(well, fixed)) {
            cells.add(well.cell());
          }
        });
    return cells.build().findFirst();
  }

  /** Whether a point lies in what is searched, and on no side on which u is fixed. */
  private boolean holds(BarycentricPoint well, Set<Integer> fixed) {
    element.load(well.cell());
    element.moveTo(well.lambda(), 0);
    List<BarycentricPoint> homes =
        BarycentricPoint.find(
                grid,
                form.maps,
                List.of(element.x, element.y, element.z).subList(0, grid.dimension),
                "well")
            .curved();
    return grid.singularAt(new double[] {element.x})
        && homes.stream()
            .noneMatch(
                home ->
                    IntStream.range(0, grid.corners)
                        .anyMatch(
                            side ->
                                home.on(side) && fixed.contains(home.cell() * grid.corners + side)))
        && homes.stream()
            .anyMatch(
                home ->
                    items.getOrDefault(home.cell(), List.of()).stream()
                        .anyMatch(item -> item.opposite < 0 || home.on(item.opposite)));
  }
}
