package org.dualcell.engine.goal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.dualcell.InputException;
import org.dualcell.Integrand;
import org.dualcell.Mesh;
import org.dualcell.Quantity;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.geometry.Grid;
import org.dualcell.engine.geometry.Rule;
import org.dualcell.engine.physics.Model;
import org.dualcell.engine.quadrature.Datum;
import org.dualcell.engine.scheme.Ledger;

/** An integral or a mean over facets. On an interior one, the two cells count half each. */
final class BoundarySite extends Site {
  private final Integrand integrand;
  private final int[] facets;
  private final boolean mean;
  private final Optional<Datum> datum;

  BoundarySite(Quantity.Integral integral, String part, String subject, Model model) {
    super(subject);
    integrand = integral.integrand();
    facets = model.facetsOf(part, subject + ".boundary");
    if (facets.length == 0) {
      throw new InputException(
          subject + ".boundary", "the boundary part '" + part + "' holds no facet; choose another");
    }
    mean = integral.mean();
    double factor =
        mean ? 1 / Arrays.stream(facets).mapToDouble(model.grid.mesh::facetMeasure).sum() : 1;
    datum = datum(integrand, factor, facet -> Arrays.binarySearch(facets, facet) >= 0);
  }

  @Override
  public Optional<Datum> onFacets() {
    return datum;
  }

  @Override
  public Gauge gauge(WeakForm form, Ledger ledger) {
    Grid grid = form.model.grid;
    Mesh mesh = grid.mesh;
    List<Gauge.Patch> patches = new ArrayList<>();
    for (int facet : facets) {
      Rule rule = form.quadrature.facet(facet);
      int across = mesh.neighbor(mesh.facetCell(facet), mesh.facetCorner(facet));
      double weight = mesh.facetMeasure(facet) / (across < 0 ? 1 : 2);
      patches.add(
          new Gauge.Patch(
              grid.facetCell(facet), mesh.facetCorner(facet), rule, weight, element -> integrand));
      if (across >= 0) {
        int opposite = Grid.cornerFacing(mesh, across, mesh.facetCell(facet));
        patches.add(
            new Gauge.Patch(
                grid.ownCell[across],
                opposite,
                rule.on(cornersIn(mesh, mesh.facetCell(facet), across), 1),
                weight,
                element -> integrand));
      }
    }
    return new Gauge(
        form, subject + ".integrand", null, patches, new double[0], OptionalDouble.empty(), mean);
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
