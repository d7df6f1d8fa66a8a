package org.dualcell.engine.goal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.dualcell.InputException;
import org.dualcell.Quantity;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.law.BoundaryCondition;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.problem.Model;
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
    BoundaryCondition condition = model.boundary(both[0]);
    if (facets.length == 0
        || (facets.length == both.length
            && condition.mortared()
            && (chosen || (condition.flux().vanishes() && condition.jumpSource().vanishes())))) {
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
        .filter(facet -> !model.boundary(facet).fixed())
        .forEach(facet -> cells.set(model.grid.facetCell(facet)));
    return cells;
  }

  @Override
  public IntPredicate fluxPart() {
    return facet -> Arrays.binarySearch(facets, facet) >= 0;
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
    List<Patch> patches = new ArrayList<>();
    FluxDensities densities = new FluxDensities();
    BitSet entered = new BitSet();
    double totals = 0;
    for (int facet : facets) {
      BoundaryCondition condition = model.boundary(facet);
      double measure = grid.mesh.facetMeasure(facet);
      for (int index = 0; condition.fixed() && index < grid.dimension; index++) {
        int vertex = grid.facetVertex(facet, index);
        essential[vertex] -= measure / grid.dimension / fluxBalance.fixedMeasure[vertex];
      }
      if (!condition.fixed()) {
        patches.add(
            Patch.over(grid, facet, form.quadrature.facet(facet), 1, densities.inflow(condition)));
      }
      entered.set(facet, condition.mortared());
      totals += grid.dimension * model.floatingLoad(facet);
    }
    for (int facet = 0; facet < grid.mesh.boundaryFacetCount(); facet++) {
      if (model.boundary(facet).fixed()) {
        junction(form, facet, essential, densities).ifPresent(patches::add);
      }
    }
    return new GoalFunctional(
        form,
        subject,
        null,
        patches,
        new GoalFunctional.Through(essential, entered, totals),
        false);
  }

  @Override
  public double value(WeakForm straight, FluxBalance fluxBalance, double integrals, boolean same) {
    return fluxBalance.flux(facets);
  }

  private Optional<Patch> junction(
      WeakForm form, int facet, double[] essential, FluxDensities densities) {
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
    return Vectors.largest(weights) == 0
        ? Optional.empty()
        : Optional.of(
            Patch.over(
                grid,
                facet,
                new Rule(rule.points(), weights),
                1,
                densities.conormal(form.model.material(cell))));
  }
}
