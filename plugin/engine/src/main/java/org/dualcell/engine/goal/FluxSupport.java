package org.dualcell.engine.goal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.dualcell.InputException;
import org.dualcell.Integrand;
import org.dualcell.Quantity;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.geometry.Element;
import org.dualcell.engine.geometry.Grid;
import org.dualcell.engine.geometry.Rule;
import org.dualcell.engine.geometry.Simplex;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.physics.BoundaryCondition;
import org.dualcell.engine.physics.CoefficientTerm;
import org.dualcell.engine.physics.CoefficientValues;
import org.dualcell.engine.physics.Material;
import org.dualcell.engine.physics.Model;
import org.dualcell.engine.scheme.FluxBalance;

/**
 * The flux through a boundary part, or through one or both sides of an interface.
 *
 * <p>Where the part meets other fixed facets, its indicator function chi is not continuous. The
 * residual is then tested with a continuous chi_T, and the flux weighted by chi - chi_T is
 * integrated directly on the facets at the junction.
 */
final class FluxSupport extends GoalSupport {
  private final int[] facets;
  private final BitSet given;

  FluxSupport(Quantity.Flux flux, String subject, Model model) {
    super(subject);
    facets = model.facetsOf(flux.part(), subject + ".boundary");
    if (facets.length == 0 || facets[facets.length - 1] >= model.grid.mesh.boundaryFacetCount()) {
      throw new InputException(
          subject + ".boundary",
          "a flux needs an outward normal, but '"
              + flux.part()
              + (facets.length == 0 ? "' holds no facet" : "' has facets inside the mesh")
              + "; choose a part that lies on the boundary, or give it as an interface");
    }
    given = cellsOfFreeFacets(model, facets);
  }

  FluxSupport(Quantity.Crossing crossing, String subject, Model model) {
    super(subject);
    Grid grid = model.grid;
    int[] both = model.facetsOf(crossing.part(), subject + ".interface");
    IntPredicate cells = RegionSupport.cells(grid, crossing.side(), subject);
    List<Double> direction = crossing.normal();
    if (!direction.isEmpty() && direction.size() != grid.dimension) {
      throw new InputException(
          subject + ".normal", "give a direction of " + grid.dimension + " components");
    }
    Simplex simplex = new Simplex(grid);
    facets =
        Arrays.stream(both)
            .filter(facet -> cells.test(grid.facetCell(facet)))
            .filter(
                facet -> {
                  simplex.load(grid.facetCell(facet));
                  double[] normal = simplex.normal(grid.mesh.facetCorner(facet));
                  return direction.isEmpty()
                      || IntStream.range(0, grid.dimension)
                              .mapToDouble(axis -> normal[axis] * direction.get(axis))
                              .sum()
                          > 0;
                })
            .toArray();
    boolean chosen = crossing.side() != null || !direction.isEmpty();
    BoundaryCondition wall = model.wall(both[0]);
    if (facets.length == 0
        || (facets.length == both.length && wall.seam() && (chosen || wall.flux().vanishes()))) {
      throw new InputException(
          subject + (crossing.side() == null ? ".interface" : ".side"),
          (facets.length == 0
                  ? "no side of '" + crossing.part() + "' is chosen"
                  : "what leaves one side of '"
                      + crossing.part()
                      + "' enters the other, and both are counted")
              + "; name a region on one side of it with side, or give the direction of n, as in"
              + " normal = [1, 0]");
    }
    given = cellsOfFreeFacets(model, facets);
  }

  private static BitSet cellsOfFreeFacets(Model model, int[] facets) {
    BitSet cells = new BitSet();
    Arrays.stream(facets)
        .filter(facet -> !model.wall(facet).fixed())
        .forEach(facet -> cells.set(model.grid.facetCell(facet)));
    return cells;
  }

  @Override
  public BitSet atGivenFluxes() {
    return given;
  }

  @Override
  public GoalFunctional functional(WeakForm form, FluxBalance fluxBalance) {
    Model model = form.model;
    Grid grid = model.grid;
    double[] essential = new double[grid.vertexCount];
    List<GoalFunctional.Patch> patches = new ArrayList<>();
    for (int facet : facets) {
      BoundaryCondition wall = model.wall(facet);
      double measure = grid.mesh.facetMeasure(facet);
      for (int index = 0; wall.fixed() && index < grid.dimension; index++) {
        int vertex = grid.facetVertex(facet, index);
        essential[vertex] -= measure / grid.dimension / fluxBalance.fixedMeasure[vertex];
      }
      if (wall.kind() == BoundaryCondition.Kind.FLOATING) {
        // The residual holds the given total, which this puts back.
        patches.add(
            new GoalFunctional.Patch(
                grid.facetCell(facet),
                grid.mesh.facetCorner(facet),
                form.quadrature.facet(facet),
                grid.dimension * model.floatingLoad(facet),
                element ->
                    declared(
                        true,
                        (x, y, z, u, ux, uy, uz) ->
                            1 / element.facetStretch(grid.mesh.facetCorner(facet)))));
      } else if (!wall.fixed()) {
        patches.add(
            new GoalFunctional.Patch(
                grid.facetCell(facet),
                grid.mesh.facetCorner(facet),
                form.quadrature.facet(facet),
                measure,
                element ->
                    declared(
                        !wall.nonlinear(),
                        (x, y, z, u, ux, uy, uz) ->
                            orNaN(
                                () ->
                                    wall.at(element, grid.mesh.facetCorner(facet))
                                        .inflow(grid, x, y, z, u)))));
      }
    }
    for (int facet = 0; facet < grid.mesh.boundaryFacetCount(); facet++) {
      if (model.wall(facet).fixed()) {
        junction(form, facet, essential).ifPresent(patches::add);
      }
    }
    GoalFunctional functional =
        new GoalFunctional(
                form,
                subject,
                null,
                patches,
                essential,
                OptionalDouble.of(fluxBalance.flux(facets)),
                false)
            .reading(
                Arrays.stream(facets)
                    .anyMatch(
                        facet ->
                            model.wall(facet).laws().stream().anyMatch(CoefficientTerm::coupled)));
    return Arrays.stream(facets).anyMatch(facet -> model.wall(facet).seam())
        ? functional.entering(facet -> Arrays.binarySearch(facets, facet) >= 0)
        : functional;
  }

  private Optional<GoalFunctional.Patch> junction(WeakForm form, int facet, double[] essential) {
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
    CoefficientValues sample = new CoefficientValues(grid);
    Function<Element, Integrand> flux =
        element ->
            (x, y, z, u, ux, uy, uz) ->
                orNaN(
                    () -> {
                      sample.takeDiffusion(material, x, y, z, u);
                      sample.takeVelocity(material, x, y, z, u);
                      return sample.flux(element.normal(opposite), new double[] {ux, uy, uz}, u);
                    });
    return Optional.of(
        new GoalFunctional.Patch(
            cell,
            opposite,
            new Rule(rule.points(), weights),
            grid.mesh.facetMeasure(facet),
            element ->
                declared(
                    !material.diffusion.nonlinear() && !material.drift.nonlinear(),
                    flux.apply(element))));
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
