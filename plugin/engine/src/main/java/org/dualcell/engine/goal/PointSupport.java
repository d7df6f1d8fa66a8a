package org.dualcell.engine.goal;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;
import org.dualcell.InputException;
import org.dualcell.Integrand;
import org.dualcell.Quantity;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.geometry.BarycentricPoint;
import org.dualcell.engine.geometry.Grid;
import org.dualcell.engine.geometry.Rule;
import org.dualcell.engine.physics.BoundaryCondition;
import org.dualcell.engine.physics.Model;
import org.dualcell.engine.scheme.FluxBalance;

/** The solution or a derivative at a point: the mean over the cells that hold it. */
final class PointSupport extends GoalSupport {
  private final BarycentricPoint.Located place;
  private final Integrand integrand;
  private final boolean derivativeOnInterface;

  PointSupport(Quantity.Point point, String subject, Model model) {
    super(subject);
    Grid grid = model.grid;
    int axis = point.axis();
    if (axis < Quantity.Point.VALUE || axis >= grid.dimension) {
      throw new InputException(
          subject + ".derivative",
          "a "
              + grid.dimension
              + "D mesh has derivatives along "
              + (grid.dimension == 2 ? "x and y" : "x, y and z")
              + " only");
    }
    integrand =
        axis == Quantity.Point.VALUE
            ? Integrand.solution()
            : declared(true, (x, y, z, u, ux, uy, uz) -> axis == 0 ? ux : axis == 1 ? uy : uz);
    place = BarycentricPoint.find(grid, model.maps, point.at(), subject + ".at");
    derivativeOnInterface =
        axis != Quantity.Point.VALUE
            && place.curved().stream()
                    .map(location -> grid.mesh.cellTags(grid.meshCell[location.cell()]))
                    .distinct()
                    .count()
                > 1;
    Set<Integer> cells =
        place.curved().stream().map(BarycentricPoint::cell).collect(Collectors.toSet());
    boolean onContact =
        model.overlaps.stream()
            .anyMatch(
                overlap ->
                    model.wall(overlap.facet()).kind() == BoundaryCondition.Kind.CONTACT
                        && cells.contains(grid.facetCell(overlap.facet()))
                        && cells.contains(grid.facetCell(overlap.other())));
    if (onContact) {
      throw new InputException(
          subject + ".at",
          "the point lies on an interface across which u jumps; move it into one side");
    }
  }

  @Override
  public Optional<String> warning() {
    return derivativeOnInterface
        ? Optional.of(
            subject
                + " takes a derivative where regions meet; if it jumps there, the value is a mean"
                + " of both sides, so move the point into one")
        : Optional.empty();
  }

  @Override
  public GoalFunctional functional(WeakForm form, FluxBalance fluxBalance) {
    List<BarycentricPoint> spots = form.mapped() ? place.curved() : place.straight();
    List<GoalFunctional.Patch> patches =
        spots.stream()
            .map(
                location ->
                    new GoalFunctional.Patch(
                        location.cell(),
                        -1,
                        Rule.single(1, location.lambda()),
                        1.0 / spots.size(),
                        element -> integrand))
            .toList();
    return new GoalFunctional(
        form, subject, null, patches, new double[0], OptionalDouble.empty(), false);
  }
}
