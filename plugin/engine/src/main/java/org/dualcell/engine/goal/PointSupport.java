package org.dualcell.engine.goal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.dualcell.InputException;
import org.dualcell.Quantity;
import org.dualcell.engine.fem.BarycentricPoint;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.law.BoundaryCondition;
import org.dualcell.engine.law.PointState;
import org.dualcell.engine.problem.Model;
import org.dualcell.engine.scheme.FluxBalance;

/**
 * A weighted sum of the solution or a derivative at some points: at each, the mean over its cells.
 */
final class PointSupport extends GoalSupport {
  private final List<BarycentricPoint.Located> places;
  private final double[] weights;
  private final Density density;
  private final Optional<String> warning;

  PointSupport(
      List<BarycentricPoint.Located> places,
      double[] weights,
      int axis,
      String subject,
      Optional<String> warning) {
    super(subject);
    this.places = places;
    this.weights = weights;
    this.warning = warning;
    density = density(axis);
  }

  /** For the point that a key of the subject gives. */
  PointSupport(Quantity.Point point, String subject, String key, Model model) {
    super(subject);
    Grid grid = model.grid;
    int axis = point.axis();
    if (axis < Quantity.Point.VALUE || axis >= grid.dimension) {
      throw new InputException(
          subject + ".derivative",
          "a "
              + grid.dimension
              + "D mesh has derivatives along "
              + List.of("x", "x and y", "x, y and z").get(grid.dimension - 1)
              + " only");
    }
    density = density(axis);
    BarycentricPoint.Located place =
        BarycentricPoint.find(grid, model.maps, point.at(), subject + key);
    places = List.of(place);
    weights = new double[] {1};
    warning =
        Optional.of(
                subject
                    + " takes a derivative where regions meet; if it jumps there, the value at "
                    + point.at()
                    + " is a mean of both sides, so move the point into one")
            .filter(text -> axis != Quantity.Point.VALUE && betweenRegions(place, grid));
    requireOneSide(place, model, subject + key);
  }

  static void requireOneSide(BarycentricPoint.Located place, Model model, String subject) {
    if (onContact(place, model)) {
      throw new InputException(
          subject, "the point lies on an interface across which u jumps; move it into one side");
    }
  }

  static boolean betweenRegions(BarycentricPoint.Located place, Grid grid) {
    return place.curved().stream()
            .map(location -> grid.mesh.cellTags(grid.meshCell[location.cell()]))
            .distinct()
            .count()
        > 1;
  }

  /** Whether u may jump there. */
  static boolean onContact(BarycentricPoint.Located place, Model model) {
    Set<Integer> cells =
        place.curved().stream().map(BarycentricPoint::cell).collect(Collectors.toSet());
    return cells.size() > 1
        && model.mortars.stream()
            .anyMatch(
                segment ->
                    model.boundary(segment.facet()).kind() == BoundaryCondition.Kind.CONTACT
                        && cells.contains(model.grid.facetCell(segment.facet()))
                        && cells.contains(model.grid.facetCell(segment.other())));
  }

  private static Density density(int axis) {
    return new Density.Argument(
        axis == Quantity.Point.VALUE ? PointState.U : PointState.GRADIENT + axis);
  }

  @Override
  public Optional<String> warning() {
    return warning;
  }

  @Override
  public GoalFunctional functional(WeakForm form, FluxBalance fluxBalance) {
    List<Patch> patches = new ArrayList<>();
    for (int k = 0; k < weights.length; k++) {
      List<BarycentricPoint> spots =
          form.mapped() ? places.get(k).curved() : places.get(k).straight();
      for (BarycentricPoint spot : spots) {
        patches.add(Patch.at(spot, weights[k] / spots.size(), density));
      }
    }
    return new GoalFunctional(form, subject, patches);
  }
}
