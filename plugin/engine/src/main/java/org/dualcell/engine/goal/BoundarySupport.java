package org.dualcell.engine.goal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.dualcell.InputException;
import org.dualcell.Mesh;
import org.dualcell.Quantity;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.problem.DataChecks;
import org.dualcell.engine.problem.Model;
import org.dualcell.engine.problem.Site;
import org.dualcell.engine.quadrature.Datum;
import org.dualcell.engine.scheme.FluxBalance;

/** An integral or a mean over facets. On an interior one, the two cells count half each. */
final class BoundarySupport extends GoalSupport {
  private final BoundIntegrand integrand;
  private final int[] facets;
  private final boolean mean;
  private final Model model;
  private final Optional<Datum> datum;

  BoundarySupport(Quantity.Integral integral, String part, String subject, Model model) {
    super(subject);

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
                facet ->
                    facet < grid.mesh.boundaryFacetCount() && model.boundary(facet).onAxis())) {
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
                            grid.mesh.facetMeasure(facet)
                                * grid.meanCircumference(grid.facetCell(facet)))
                    .sum()
            : 1;
    integrand =
        new BoundIntegrand(
            model,
            subject + ".integrand",
            integral.integrand(),
            Arrays.stream(facets).anyMatch(this::inner) ? Site.INSIDE : Site.BOUNDARY_INTEGRAND,
            () ->
                Arrays.stream(facets)
                    .mapToDouble(
                        facet ->
                            model.level.measureOfFacet(facet)
                                / (inner(facet) && facet < grid.mesh.boundaryFacetCount() ? 2 : 1))
                    .sum());
    datum =
        integrand.datum(factor, facet -> Arrays.binarySearch(facets, facet) >= 0, grid::facetCell);
  }

  /** Whether a facet has two sides, be the mesh cut there or not. */
  private boolean inner(int facet) {
    return facet >= model.grid.mesh.boundaryFacetCount() || model.boundary(facet).inner();
  }

  @Override
  public void check(DataChecks objections) {
    for (int facet : facets) {
      int cell = model.grid.facetCell(facet);
      objections.check(List.of(integrand.in(cell).term()), cell, facet);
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
    List<Patch> patches = new ArrayList<>();
    for (int facet : facets) {
      Rule rule = form.quadrature.facet(facet);
      int across = mesh.neighbor(mesh.facetCell(facet), mesh.facetCorner(facet));
      Patch own =
          Patch.over(
              grid, facet, rule, inner(facet) ? 0.5 : 1, integrand.in(grid.facetCell(facet)));
      patches.add(own);
      if (across >= 0) {
        patches.add(
            new Patch(
                grid.ownCell[across],
                Grid.cornerFacing(mesh, across, mesh.facetCell(facet)),
                -1,
                rule.on(cornersIn(mesh, mesh.facetCell(facet), across), 1),
                own.factor(),
                integrand.in(grid.ownCell[across])));
      }
    }
    return new GoalFunctional(
        form, subject + ".integrand", null, patches, GoalFunctional.Through.NOTHING, mean);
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
