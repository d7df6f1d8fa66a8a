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
import org.dualcell.engine.geometry.Grid;
import org.dualcell.engine.geometry.Rule;
import org.dualcell.engine.geometry.Spot;
import org.dualcell.engine.physics.Model;
import org.dualcell.engine.physics.Wall;
import org.dualcell.engine.scheme.Ledger;

/** The solution or a derivative at a point: the mean over the cells that hold it. */
final class PointSite extends Site {
  private final Spot.Located place;
  private final Integrand integrand;
  private final boolean derivativeOnInterface;

  PointSite(Quantity.Point point, String subject, Model model) {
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
    place = Spot.find(grid, model.maps, point.at(), subject + ".at");
    derivativeOnInterface =
        axis != Quantity.Point.VALUE
            && place.curved().stream()
                    .map(spot -> grid.mesh.cellTags(grid.meshCell[spot.cell()]))
                    .distinct()
                    .count()
                > 1;
    Set<Integer> cells = place.curved().stream().map(Spot::cell).collect(Collectors.toSet());
    boolean onContact =
        model.overlaps.stream()
            .anyMatch(
                overlap ->
                    model.wall(overlap.facet()).kind() == Wall.Kind.CONTACT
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
  public Gauge gauge(WeakForm form, Ledger ledger) {
    List<Spot> spots = form.mapped() ? place.curved() : place.straight();
    List<Gauge.Patch> patches =
        spots.stream()
            .map(
                spot ->
                    new Gauge.Patch(
                        spot.cell(),
                        -1,
                        Rule.single(1, spot.lambda()),
                        1.0 / spots.size(),
                        element -> integrand))
            .toList();
    return new Gauge(form, subject, null, patches, new double[0], OptionalDouble.empty(), false);
  }
}
