package org.dualcell.engine.quadrature;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.dualcell.Coefficient;
import org.dualcell.engine.geometry.Grid;
import org.dualcell.engine.geometry.Rule;
import org.dualcell.engine.physics.Law;
import org.dualcell.engine.physics.Material;
import org.dualcell.engine.physics.Model;
import org.dualcell.engine.physics.Wall;
import org.jspecify.annotations.Nullable;

/** The rules with which residuals and goals are integrated on one level. */
public final class Quadrature {
  private final Grid grid;
  private final Survey cells;
  private final Survey facets;
  private final Rule low;
  private final Rule high;
  private final Rule[] onFacet;
  private final Datum source;
  private final Datum diffusion;
  private final Datum inflow;

  /**
   * Surveys the models' data and the goals' integrands.
   *
   * @param models the model that is solved, then the accurate one if it differs
   * @param suspicion an earlier level's {@link #suspicion()} on this grid; null if there is none
   */
  public Quadrature(
      List<Model> models,
      List<Datum> inCells,
      List<Datum> onFacets,
      double[] u,
      double @Nullable [] suspicion) {
    Model solved = models.get(0);
    grid = solved.grid;
    low = Rule.low(grid.dimension);
    high = Rule.high(grid.dimension);
    onFacet = new Rule[grid.corners];
    for (int corner = 0; corner < grid.corners; corner++) {
      onFacet[corner] =
          Rule.high(grid.dimension - 1).on(Rule.cornersWithout(grid.dimension, corner), 1);
    }
    List<Datum> cellData = new ArrayList<>(inCells);
    source = add(cellData, models, material -> material.source);
    diffusion = add(cellData, models, material -> material.diffusion);
    add(cellData, models, material -> material.velocity);
    add(cellData, models, material -> material.reaction);
    List<Datum> facetData = new ArrayList<>(onFacets);
    inflow = add(facetData, solved, Wall::flux);
    add(facetData, solved, Wall::value);
    add(facetData, solved, Wall::transfer);
    IntPredicate suspect =
        cell ->
            suspicion == null
                || (suspicion.length > 0
                    && IntStream.range(0, grid.corners)
                        .anyMatch(
                            corner -> suspicion[grid.cells[cell * grid.corners + corner]] > 1e-6));
    cells = new Survey(grid, solved.maps, false, cellData, u, suspect);
    facets = new Survey(grid, solved.maps, true, facetData, u, suspect);
  }

  /** Adds a term of the models, where they differ once for each, and returns the last added. */
  private static Datum add(List<Datum> data, List<Model> models, Function<Material, Law> term) {
    Datum datum = (element, cell) -> 0;
    Set<Coefficient> seen = new HashSet<>();
    for (Model model : models) {
      if (seen.addAll(
          model.materials.stream()
              .map(term)
              .filter(Law::varies)
              .flatMap(law -> Arrays.stream(law.entries()))
              .toList())) {
        datum =
            (element, cell) ->
                term.apply(model.material(cell))
                    .blend(element.x, element.y, element.z, element.value);
        data.add(datum);
      }
    }
    return datum;
  }

  private static Datum add(List<Datum> data, Model model, Function<Wall, Law> term) {
    int boundary = model.grid.mesh.boundaryFacetCount();
    Datum datum =
        (element, facet) ->
            facet < boundary
                ? term.apply(model.wall(facet))
                    .blend(element.x, element.y, element.z, element.value)
                : 0;
    if (model.walls.stream().map(term).anyMatch(Law::varies)) {
      data.add(datum);
    }
    return datum;
  }

  /**
   * 1 at the vertices of cells with features that their own points would miss; empty if none has.
   */
  public double[] suspicion() {
    int[] narrow = IntStream.concat(cells.narrowCells(), facets.narrowCells()).toArray();
    double[] suspicion = new double[narrow.length == 0 ? 0 : grid.vertexCount];
    for (int cell : narrow) {
      for (int corner = 0; corner < grid.corners; corner++) {
        suspicion[grid.cells[cell * grid.corners + corner]] = 1;
      }
    }
    return suspicion;
  }

  /** The cells within which the accurate model's diffusion jumps. */
  public int[] cutCells() {
    return cells.jumps(diffusion);
  }

  /** The rule for a cell; {@code quadratic} promises an integrand of degree 2 at most. */
  public Rule cell(int cell, boolean quadratic) {
    return quadratic ? low : cells.rule(cell, high);
  }

  /** The rule for a facet, in the coordinates of its cell. */
  public Rule facet(int facet) {
    return facets.rule(facet, onFacet[grid.mesh.facetCorner(facet)]);
  }

  /** Reports the likely errors left in the integrals of the source and of boundary fluxes. */
  public void loadLeftovers(Survey.Leftover listener) {
    cells.leftovers(source, listener);
    facets.leftovers(inflow, listener);
  }

  /** Reports the likely errors left in the integral of a goal's integrand. */
  public void leftovers(Datum integrand, Survey.Leftover listener) {
    cells.leftovers(integrand, listener);
    facets.leftovers(integrand, listener);
  }
}
