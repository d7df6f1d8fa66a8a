package org.dualcell.engine.goal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dualcell.InputException;
import org.dualcell.Profile;
import org.dualcell.Quantity;
import org.dualcell.engine.fem.BarycentricPoint;
import org.dualcell.engine.fem.CellMaps;
import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.problem.Model;

/**
 * The places of a profile but its last, on one level. One that lies between cells belongs to the
 * cell from which the path comes, so it has one value where u or its gradient jumps.
 */
public final class Stations {

  private final Model model;
  private final Grid grid;
  private final String subject;
  private final int axis;
  private final List<List<Double>> path;
  private final List<BarycentricPoint.Located> places;
  private final Optional<String> warning;

  /**
   * Finds them.
   *
   * @throws InputException if one lies outside the domain
   */
  public Stations(Profile profile, String goal, Model model) {
    this.model = model;
    grid = model.grid;
    subject = "goal." + goal;
    Quantity.Point last = (Quantity.Point) profile.last().plain();
    axis = last.axis();
    path = profile.before();
    List<BarycentricPoint.Located> all =
        BarycentricPoint.findAll(grid, model.maps, path, subject + ".from");
    warning =
        IntStream.range(0, all.size())
            .filter(
                k ->
                    PointSupport.onContact(all.get(k), model)
                        || (axis != Quantity.Point.VALUE
                            && PointSupport.betweenRegions(all.get(k), grid)))
            .mapToObj(
                k ->
                    subject
                        + " has points where it may jump, first at "
                        + path.get(k)
                        + ". Each has the value of the side from which the line comes, and along"
                        + " such a border that of either side; move the line to choose one")
            .findFirst();
    places =
        IntStream.range(0, all.size())
            .mapToObj(
                k -> {
                  List<Double> beside =
                      k > 0 ? path.get(k - 1) : path.size() > 1 ? path.get(1) : last.at();
                  double[] towards = new double[3];
                  for (int along = 0; along < grid.dimension; along++) {
                    towards[along] = beside.get(along) - path.get(k).get(along);
                  }
                  return new BarycentricPoint.Located(
                      entered(all.get(k).curved(), towards),
                      entered(all.get(k).straight(), towards));
                })
            .toList();
  }

  /** A point in that of its cells into which a direction leads most steeply. */
  private List<BarycentricPoint> entered(List<BarycentricPoint> point, double[] direction) {
    Simplex simplex = new Simplex(grid);
    return List.of(
        Collections.max(
            point,
            Comparator.comparingDouble(
                own -> {
                  simplex.load(own.cell());
                  return IntStream.range(0, grid.corners)
                      .filter(own::on)
                      .mapToDouble(side -> -Simplex.dot(simplex.normal(side), 0, direction, 0))
                      .min()
                      .orElse(Double.POSITIVE_INFINITY);
                })));
  }

  /** What the profile takes of a function at each: on the curved cells, or on the straight ones. */
  public double[] of(FeFunction u, boolean mapped) {
    Element element = new Element(grid, u.space(), mapped ? model.maps : CellMaps.NONE);
    double[] values = new double[places.size()];
    for (int k = 0; k < values.length; k++) {
      BarycentricPoint point = (mapped ? places.get(k).curved() : places.get(k).straight()).get(0);
      element.load(point.cell(), u);
      element.moveTo(point.lambda(), 0);
      values[k] = axis == Quantity.Point.VALUE ? element.value : element.gradient[axis];
    }
    return values;
  }

  /** The numbers of a comb's places. */
  public int[] teeth(Comb comb) {
    Map<Integer, List<Integer>> byCell = new LinkedHashMap<>();
    for (int k = 0; k < places.size(); k++) {
      byCell.computeIfAbsent(curved(k).cell(), cell -> new ArrayList<>()).add(k);
    }
    List<List<Integer>> cells = List.copyOf(byCell.values());
    List<double[]> wells = wells();
    return IntStream.iterate(
            comb.phase() % cells.size(), k -> k < cells.size(), k -> k + Comb.PHASES)
        .flatMap(k -> standingFor(cells.get(k), wells))
        .toArray();
  }

  /**
   * The deepest of a cell's places, since one on a fixed facet has no dual; and any that a well may
   * mislead more.
   */
  private IntStream standingFor(List<Integer> members, List<double[]> wells) {
    int deepest =
        Collections.max(
            members,
            Comparator.comparingDouble(
                k -> Arrays.stream(curved(k).lambda(), 0, grid.corners).min().orElseThrow()));
    return wells.isEmpty()
        ? IntStream.of(deepest)
        : IntStream.of(
                deepest,
                Collections.min(members, Comparator.comparingDouble(k -> clearance(k, wells))))
            .distinct();
  }

  private List<double[]> wells() {
    List<double[]> wells = new ArrayList<>();
    Element element = new Element(grid, grid.linear(), model.maps);
    model.forEachWell(
        true,
        (well, rate) -> {
          element.load(well.cell());
          element.moveTo(well.lambda(), 0);
          wells.add(new double[] {element.x, element.y, element.z});
        });
    return wells;
  }

  /** The squared distance of a place from the nearest well. */
  private double clearance(int place, List<double[]> wells) {
    return wells.stream()
        .mapToDouble(
            well ->
                IntStream.range(0, grid.dimension)
                    .mapToDouble(along -> Math.pow(well[along] - path.get(place).get(along), 2))
                    .sum())
        .min()
        .orElseThrow();
  }

  private BarycentricPoint curved(int place) {
    return places.get(place).curved().get(0);
  }

  /** Where a comb is measured. */
  GoalSupport support(Comb comb) {
    int[] teeth = teeth(comb);
    return new PointSupport(
        Arrays.stream(teeth).mapToObj(places::get).toList(),
        Arrays.stream(teeth).mapToDouble(tooth -> 1).toArray(),
        axis,
        subject,
        warning);
  }
}
