package org.dualcell.engine.scheme;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dualcell.Balance;
import org.dualcell.engine.galerkin.Nitsche;
import org.dualcell.engine.geometry.Element;
import org.dualcell.engine.geometry.Grid;
import org.dualcell.engine.geometry.Simplex;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.physics.CoefficientValues;
import org.dualcell.engine.physics.Model;

/**
 * The scheme's balance for a function: each vertex's residual, and the flux through each facet.
 *
 * <p>What a fixed vertex fails to balance has crossed the boundary. Each fixed facet around it gets
 * what its cell's gradient suggests, and they share the difference by their measures.
 */
public final class FluxBalance {
  /** f_T - a_T(u), by vertex. */
  public final double[] residual;

  /** By vertex, the sum over the fixed facets around it of their measure over the dimension. */
  public final double[] fixedMeasure;

  private final Model model;

  /** By boundary facet and corner of its cell. */
  private final double[] flux;

  private final double[] carried;
  private final double carriedInAll;

  /** The integrals of f, c u and b.grad u, and the sizes of all loads. */
  private final double[] totals = new double[4];

  /** Accounts for u, and shows each assembler to an observer on the way. */
  public FluxBalance(Scheme scheme, double[] u, Scheme.StencilVisitor observer) {
    model = scheme.model;
    residual = new double[u.length];
    fixedMeasure = new double[u.length];
    double[][] byVertex = new double[totals.length][u.length];
    carried = new double[model.grid.mesh.boundaryFacetCount()];
    flux = new double[carried.length * model.grid.corners];
    scheme.sweep(
        u,
        () ->
            (assembler, facet) -> {
              enter(assembler, facet, byVertex[0], byVertex[1], byVertex[2]);
              for (int corner = 0; corner < assembler.simplex.corners; corner++) {
                byVertex[3][assembler.simplex.vertex[corner]] += Math.abs(assembler.load[corner]);
              }
              observer.visit(assembler, facet);
            });
    Arrays.setAll(totals, term -> Vectors.sum(byVertex[term]));
    carriedInAll = Vectors.sumOfSizes(byVertex[2]);
    addSeams(u);
    shareReactions(u);
  }

  private void addSeams(double[] u) {
    Nitsche seam = new Nitsche(model, Double.NaN);
    seam.sweep(
        u,
        () -> {
          seam.addTested(1, seam.terms, residual);
          for (int k = 0, corners = model.grid.corners; k < 2 * corners; k++) {
            flux[seam.facets[k / corners] * corners + k % corners] +=
                (k < corners ? 1 : -1)
                    * seam.weight
                    * seam.terms[4]
                    * seam.sides[k / corners].lambda[k % corners];
          }
          totals[2] -= seam.weight * (seam.terms[0] + seam.terms[2]);
        });
  }

  /** The sizes of all that sources, boundary data and the flow bring and take. */
  public double gross() {
    return totals[3]
        + (model.materials.stream().allMatch(material -> material.velocity.vanishes())
            ? 0
            : carriedInAll);
  }

  private void enter(
      LocalAssembler assembler,
      int facet,
      double[] source,
      double[] reaction,
      double[] convection) {
    Simplex simplex = assembler.simplex;
    for (int corner = 0; corner < simplex.corners; corner++) {
      int vertex = simplex.vertex[corner];
      double value = assembler.values[corner];
      residual[vertex] += assembler.residual(corner);
      convection[vertex] +=
          assembler.loss(assembler.convection, corner) + assembler.outflow[corner] * value;
      if (facet < 0) {
        source[vertex] += assembler.load[corner];
        reaction[vertex] += assembler.reaction[corner] * value;
      } else if (corner != model.grid.mesh.facetCorner(facet)) {
        flux[facet * simplex.corners + corner] +=
            assembler.load[corner] - assembler.reaction[corner] * value;
        carried[facet] +=
            value
                * assembler.boundaryFlow(
                    model.material(simplex.cell), model.grid.mesh.facetCorner(facet), corner);
      }
    }
  }

  private void shareReactions(double[] u) {
    Grid grid = model.grid;
    Element element = new Element(grid, grid.linear());
    CoefficientValues sample = new CoefficientValues(grid);
    double[] unexplained = residual.clone();
    int[] fixed =
        IntStream.range(0, carried.length).filter(facet -> model.wall(facet).fixed()).toArray();
    for (int facet : fixed) {
      int opposite = grid.mesh.facetCorner(facet);
      double[] middle = new double[4];
      Arrays.setAll(middle, corner -> corner == opposite ? 0 : 1.0 / grid.dimension);
      element.load(grid.facetCell(facet), u);
      element.moveTo(middle, 0);
      sample.takeDiffusion(
          model.material(element.simplex.cell), element.x, element.y, element.z, element.value);
      sample.takeVelocity(
          model.material(element.simplex.cell), element.x, element.y, element.z, element.value);
      double measure = element.simplex.facetMeasure(opposite);
      double suggested =
          measure
              * element.facetStretch(opposite)
              * sample.flux(element.simplex.normal(opposite), element.gradient, element.value);
      for (int corner = 0; corner < grid.corners; corner++) {
        if (corner != opposite) {
          int vertex = element.simplex.vertex[corner];
          unexplained[vertex] += suggested / grid.dimension - flux[facet * grid.corners + corner];
          flux[facet * grid.corners + corner] = suggested / grid.dimension;
          fixedMeasure[vertex] += measure / grid.dimension;
        }
      }
    }
    for (int facet : fixed) {
      double share = grid.mesh.facetMeasure(facet) / grid.dimension;
      for (int corner = 0; corner < grid.corners; corner++) {
        int vertex = grid.cells[grid.facetCell(facet) * grid.corners + corner];
        flux[facet * grid.corners + corner] -=
            corner == grid.mesh.facetCorner(facet)
                ? 0
                : unexplained[vertex] * share / fixedMeasure[vertex];
      }
    }
  }

  /** The integral of A grad u . n over boundary facets. */
  public double flux(int[] facets) {
    int corners = model.grid.corners;
    return Arrays.stream(facets)
        .mapToDouble(facet -> Arrays.stream(flux, facet * corners, (facet + 1) * corners).sum())
        .sum();
  }

  /** What leaves through each boundary facet, by corner of its cell. */
  double[] leaving() {
    return Arrays.stream(flux).map(inflow -> -inflow).toArray();
  }

  /** The totals, and the fluxes through each part that lies on the boundary. */
  public Balance balance() {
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
    return new Balance(parts, Vectors.sum(flux), totals[0], totals[1], totals[2]);
  }
}
