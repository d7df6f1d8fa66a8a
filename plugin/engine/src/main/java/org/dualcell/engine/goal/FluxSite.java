package org.dualcell.engine.goal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import org.dualcell.InputException;
import org.dualcell.Integrand;
import org.dualcell.Quantity;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.geometry.Element;
import org.dualcell.engine.geometry.Grid;
import org.dualcell.engine.geometry.Rule;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.physics.Material;
import org.dualcell.engine.physics.Model;
import org.dualcell.engine.physics.Sample;
import org.dualcell.engine.physics.Wall;
import org.dualcell.engine.scheme.Ledger;

/**
 * The flux through a boundary part.
 *
 * <p>Where the part meets other fixed facets, its indicator function chi is not continuous. The
 * residual is then tested with a continuous chi_T, and the flux weighted by chi - chi_T is
 * integrated directly on the facets at the junction.
 */
final class FluxSite extends Site {
  private final int[] facets;

  FluxSite(Quantity.Flux flux, String subject, Model model) {
    super(subject);
    facets = model.facetsOf(flux.part(), subject + ".boundary");
    if (facets.length == 0 || facets[facets.length - 1] >= model.grid.mesh.boundaryFacetCount()) {
      throw new InputException(
          subject + ".boundary",
          "a flux needs an outward normal, but '"
              + flux.part()
              + (facets.length == 0 ? "' holds no facet" : "' has facets inside the mesh")
              + "; choose a part that lies on the boundary");
    }
  }

  @Override
  public Gauge gauge(WeakForm form, Ledger ledger) {
    Model model = form.model;
    Grid grid = model.grid;
    double[] essential = new double[grid.vertexCount];
    List<Gauge.Patch> patches = new ArrayList<>();
    for (int facet : facets) {
      Wall wall = model.wall(facet);
      double measure = grid.mesh.facetMeasure(facet);
      for (int index = 0; wall.fixed() && index < grid.dimension; index++) {
        int vertex = grid.facetVertex(facet, index);
        essential[vertex] -= measure / grid.dimension / ledger.fixedMeasure[vertex];
      }
      if (!wall.fixed()) {
        patches.add(
            new Gauge.Patch(
                grid.facetCell(facet),
                grid.mesh.facetCorner(facet),
                form.quadrature.facet(facet),
                measure,
                element ->
                    declared(
                        !wall.nonlinear(),
                        (x, y, z, u, ux, uy, uz) -> orNaN(() -> wall.inflow(grid, x, y, z, u)))));
      }
    }
    for (int facet = 0; facet < grid.mesh.boundaryFacetCount(); facet++) {
      if (model.wall(facet).fixed()) {
        junction(form, facet, essential).ifPresent(patches::add);
      }
    }
    return new Gauge(
        form, subject, null, patches, essential, OptionalDouble.of(ledger.flux(facets)), false);
  }

  private Optional<Gauge.Patch> junction(WeakForm form, int facet, double[] essential) {
    Grid grid = form.model.grid;
    int cell = grid.facetCell(facet);
    Rule rule = form.quadrature.facet(facet);
    double[] weights = new double[rule.size()];
    for (int point = 0; point < weights.length; point++) {
      double difference = Arrays.binarySearch(facets, facet) >= 0 ? 1 : 0;
      for (int corner = 0; corner < grid.corners; corner++) {
        difference +=
            rule.points()[4 * point + corner] * essential[grid.cells[cell * grid.corners + corner]];
      }
      weights[point] = Math.abs(difference) < 1e-9 ? 0 : difference * rule.weights()[point];
    }
    if (Vectors.largest(weights) == 0) {
      return Optional.empty();
    }
    int opposite = grid.mesh.facetCorner(facet);
    Material material = form.model.material(cell);
    Sample sample = new Sample(grid);
    Function<Element, Integrand> flux =
        element ->
            (x, y, z, u, ux, uy, uz) ->
                orNaN(
                    () -> {
                      sample.takeDiffusion(material, x, y, z, u);
                      return sample.diffusionBetween(
                          element.normal(opposite), 0, new double[] {ux, uy, uz}, 0);
                    });
    return Optional.of(
        new Gauge.Patch(
            cell,
            opposite,
            new Rule(rule.points(), weights),
            grid.mesh.facetMeasure(facet),
            element -> declared(!material.diffusion.nonlinear(), flux.apply(element))));
  }

  /** An integrand shows by NaN that u is out of its range. */
  private static double orNaN(DoubleSupplier law) {
    try {
      return law.getAsDouble();
    } catch (InputException outOfRange) {
      return Double.NaN;
    }
  }
}
