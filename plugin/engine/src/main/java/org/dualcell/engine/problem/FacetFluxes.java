package org.dualcell.engine.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dualcell.Balance;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.linalg.Vectors;

/** What passes through a model's boundary facets, as a discretisation fills it in. */
public final class FacetFluxes {

  /** A grad u . n, by boundary facet and corner of its cell. */
  public final double[] entering;

  /** u b . n, by boundary facet. */
  public final double[] carried;

  /** The facets on which u is fixed. */
  public final int[] fixed;

  /** By vertex, the sum over the fixed facets around it of their measure over the dimension. */
  public final double[] fixedMeasure;

  private final Model model;
  private final Grid grid;

  /** One in which nothing passes yet. */
  public FacetFluxes(Model model) {
    this.model = model;
    grid = model.grid;
    carried = new double[grid.mesh.boundaryFacetCount()];
    entering = new double[carried.length * grid.corners];
    fixed =
        IntStream.range(0, carried.length).filter(facet -> model.boundary(facet).fixed()).toArray();
    fixedMeasure = new double[grid.vertexCount];
    for (int facet : fixed) {
      for (int index = 0; index < grid.dimension; index++) {
        fixedMeasure[grid.facetVertex(facet, index)] +=
            grid.mesh.facetMeasure(facet) / grid.dimension;
      }
    }
  }

  /** Takes what each fixed vertex has in excess from the fixed facets around it, by measure. */
  public void share(double[] excess) {
    for (int facet : fixed) {
      double share = grid.mesh.facetMeasure(facet) / grid.dimension;
      for (int corner = 0; corner < grid.corners; corner++) {
        int vertex = grid.cells[grid.facetCell(facet) * grid.corners + corner];
        entering[facet * grid.corners + corner] -=
            corner == grid.mesh.facetCorner(facet)
                ? 0
                : excess[vertex] * share / fixedMeasure[vertex];
      }
    }
  }

  /** The integral of A grad u . n over boundary facets. */
  public double flux(int[] facets) {
    int corners = grid.corners;
    return Arrays.stream(facets)
        .mapToDouble(facet -> Arrays.stream(entering, facet * corners, (facet + 1) * corners).sum())
        .sum();
  }

  /** What the flow takes out of the domain for good. */
  public double carriedOut() {
    return IntStream.range(0, carried.length)
        .filter(facet -> !model.boundary(facet).inner() && !model.boundary(facet).mortared())
        .mapToDouble(facet -> carried[facet])
        .sum();
  }

  /** The fluxes through each part that lies on the boundary, with the other totals. */
  public Balance balance(double source, double reaction, double convection, double stored) {
    List<Balance.Through> parts = new ArrayList<>();
    for (String label : model.boundaryLabels()) {
      int[] facets =
          Arrays.stream(model.facetsOf(label, ""))
              .filter(facet -> facet < carried.length)
              .toArray();
      if (facets.length > 0) {
        parts.add(
            new Balance.Through(label, flux(facets), Vectors.sum(Vectors.gather(carried, facets))));
      }
    }
    return new Balance(parts, Vectors.sum(entering), source, reaction, convection, stored);
  }
}
