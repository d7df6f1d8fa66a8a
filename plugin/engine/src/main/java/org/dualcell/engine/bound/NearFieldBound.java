package org.dualcell.engine.bound;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.dualcell.engine.dwr.Lagrangian;
import org.dualcell.engine.fem.BarycentricPoint;
import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.goal.LinearisedGoal;

/**
 * Bounds what a well does at a goal's point that is nearer than the cells are large. Both are then
 * spread over their cells, and no residual knows their distance. So the well's fundamental solution
 * there counts in full, until the cells have that scale.
 */
public final class NearFieldBound implements ErrorBound {
  private final WeakForm form;
  private final ResidualWeights weights;
  private final Grid grid;
  private final Element element;

  /** For a function of a form. */
  public NearFieldBound(WeakForm form, FeFunction u) {
    this(form, new ResidualWeights(form, u));
  }

  NearFieldBound(WeakForm form, ResidualWeights weights) {
    this.form = form;
    this.weights = weights;
    grid = form.model.grid;
    element = form.element(grid.linear());
  }

  private record Place(int cell, double[] position, double size) {}

  private Place place(BarycentricPoint point) {
    element.load(point.cell());
    element.moveTo(point.lambda(), 0);
    return new Place(
        point.cell(), new double[] {element.x, element.y, element.z}, element.simplex.diameter());
  }

  @Override
  public List<Contribution> of(Lagrangian quantity) {
    return of(quantity.dual().goal());
  }

  /** That of a goal. */
  public List<Contribution> of(LinearisedGoal goal) {
    List<Contribution> found = new ArrayList<>();
    if (goal.functional.pointwise()) {
      goal.forEachMass(
          (point, opposite, share, source, dipole) ->
              form.model.forEachWell(
                  true,
                  (well, rate) ->
                      between(
                              place(well),
                              place(point),
                              Math.abs(rate * source),
                              Math.abs(rate) * Simplex.length(dipole))
                          .ifPresent(found::add)));
    }
    return found;
  }

  private Optional<Contribution> between(Place well, Place point, double byValue, double bySlope) {
    double size = Math.max(well.size, point.size);
    double[] gap = new double[3];
    Arrays.setAll(gap, axis -> well.position[axis] - point.position[axis]);
    double distance = Simplex.length(gap);
    if (distance > size || byValue + bySlope == 0 || !grid.singularAt(well.position)) {
      return Optional.empty();
    }
    // At the well itself u is infinite; the cell's own scale then keeps the figure finite.
    boolean apart = distance > 4 * Math.ulp(Simplex.length(well.position));
    double radius = apart ? distance : size / 2;
    double ring = grid.circumference(well.position[0], well.position[1]);
    boolean solid = grid.dimension == 3 || grid.revolution.spherical();
    double slope =
        1
            / (2
                * Math.PI
                * radius
                * (solid ? radius : grid.revolved() && grid.dimension == 2 ? radius + ring : 1));
    double value = slope * radius * (solid ? 1 : 1 + Math.log(size / radius));
    double total =
        (byValue * value + bySlope * slope)
            / Math.max(weights.diffusion[well.cell], Double.MIN_NORMAL);
    double[] byCell = new double[grid.cellCount];
    byCell[well.cell] += total * well.size / (well.size + point.size);
    byCell[point.cell] += total * point.size / (well.size + point.size);
    return Optional.of(
        new Contribution(
            apart ? UncertaintyPart.SINGULARITY : UncertaintyPart.POLE, byCell, total, apart));
  }
}
