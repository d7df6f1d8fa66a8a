package org.dualcell.engine.goal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import org.dualcell.InputException;
import org.dualcell.Integrand;
import org.dualcell.Mesh;
import org.dualcell.Quantity;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.geometry.Grid;
import org.dualcell.engine.geometry.Rule;
import org.dualcell.engine.geometry.Simplex;
import org.dualcell.engine.physics.DataChecks;
import org.dualcell.engine.physics.Model;
import org.dualcell.engine.quadrature.Datum;
import org.dualcell.engine.scheme.FluxBalance;

/** An integral or a mean over facets. On an interior one, the two cells count half each. */
final class BoundarySupport extends GoalSupport {
  private final Integrand integrand;
  private final int[] facets;
  private final boolean mean;
  private final Model model;
  private final Optional<Datum> datum;

  BoundarySupport(Quantity.Integral integral, String part, String subject, Model model) {
    super(subject);
    integrand = integral.integrand();
    this.model = model;
    facets = model.facetsOf(part, subject + ".boundary");
    if (facets.length == 0) {
      throw new InputException(
          subject + ".boundary", "the boundary part '" + part + "' holds no facet; choose another");
    }
    mean = integral.mean();
    Grid grid = model.grid;
    if (grid.revolved()
        && Arrays.stream(facets)
            .allMatch(
                facet -> facet < grid.mesh.boundaryFacetCount() && model.wall(facet).onAxis())) {
      throw new InputException(
          subject + ".boundary",
          "'"
              + part
              + "' lies on the axis, and so has no area; ask for a point, a max or a min there");
    }
    double factor =
        mean
            ? 1
                / Arrays.stream(facets)
                    .mapToDouble(
                        facet ->
                            grid.mesh.facetMeasure(facet) * grid.meanGirth(grid.facetCell(facet)))
                    .sum()
            : 1;
    datum =
        datum(
            integrand, this::onStraight, factor, facet -> Arrays.binarySearch(facets, facet) >= 0);
  }

  /** Whether a facet has two sides, be the mesh cut there or not. */
  private boolean inner(int facet) {
    return facet >= model.grid.mesh.boundaryFacetCount() || model.wall(facet).inner();
  }

  private Integrand supplied(int facet, int cell, Supplier<double[]> normal) {
    return model.supplied(integrand, cell, inner(facet) ? null : normal, subject + ".integrand");
  }

  private Integrand onStraight(int facet) {
    Grid grid = model.grid;
    return supplied(
        facet,
        grid.facetCell(facet),
        () -> {
          Simplex simplex = new Simplex(grid);
          simplex.load(grid.facetCell(facet));
          return simplex.normal(grid.mesh.facetCorner(facet));
        });
  }

  @Override
  public void check(DataChecks objections) {
    for (int facet : facets) {
      objections.check(
          subject + ".integrand",
          onStraight(facet),
          model.grid.facetCell(facet),
          model.grid.mesh.facetCorner(facet));
    }
  }

  @Override
  public Optional<Datum> onFacets() {
    return datum;
  }

  @Override
  public GoalFunctional functional(WeakForm form, FluxBalance fluxBalance) {
    Grid grid = form.model.grid;
    Mesh mesh = grid.mesh;
    List<GoalFunctional.Patch> patches = new ArrayList<>();
    for (int facet : facets) {
      Rule rule = form.quadrature.facet(facet);
      int across = mesh.neighbor(mesh.facetCell(facet), mesh.facetCorner(facet));
      double weight = mesh.facetMeasure(facet) / (inner(facet) ? 2 : 1);
      patches.add(
          new GoalFunctional.Patch(
              grid.facetCell(facet),
              mesh.facetCorner(facet),
              rule,
              weight,
              element ->
                  supplied(
                      facet,
                      grid.facetCell(facet),
                      () -> element.normal(mesh.facetCorner(facet)))));
      if (across >= 0) {
        int opposite = Grid.cornerFacing(mesh, across, mesh.facetCell(facet));
        patches.add(
            new GoalFunctional.Patch(
                grid.ownCell[across],
                opposite,
                rule.on(cornersIn(mesh, mesh.facetCell(facet), across), 1),
                weight,
                element -> supplied(facet, grid.ownCell[across], () -> element.normal(opposite))));
      }
    }
    return new GoalFunctional(
            form,
            subject + ".integrand",
            null,
            patches,
            new double[0],
            OptionalDouble.empty(),
            mean)
        .reading(!integrand.inputs().isEmpty());
  }

  /** The barycentric coordinates, in a neighbour, of the corners that a cell shares with it. */
  private static double[] cornersIn(Mesh mesh, int cell, int neighbour) {
    double[] corners = new double[4 * (mesh.dimension() + 1)];
    for (int own = 0; own <= mesh.dimension(); own++) {
      for (int other = 0; other <= mesh.dimension(); other++) {
        corners[4 * own + other] = mesh.vertex(cell, own) == mesh.vertex(neighbour, other) ? 1 : 0;
      }
    }
    return corners;
  }
}
