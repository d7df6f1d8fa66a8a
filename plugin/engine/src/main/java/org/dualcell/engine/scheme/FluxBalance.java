package org.dualcell.engine.scheme;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.dualcell.Balance;
import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.galerkin.Nitsche;
import org.dualcell.engine.law.Law;
import org.dualcell.engine.law.PointState;
import org.dualcell.engine.law.Terms;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.problem.FacetFluxes;
import org.dualcell.engine.problem.Model;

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

  private final FacetFluxes through;

  /** Those of {@link #through}. */
  private final double[] flux;

  private final double[] carried;

  /** The part of that which crosses mortars, if there are any. */
  private final double[] crossing;

  private final double carriedInAll;
  private final double stored;

  /** The integrals of f, c u and b.grad u, and the sizes of all loads. */
  private final double[] totals = new double[4];

  /** Accounts for u, and shows each assembler to an observer on the way. */
  public FluxBalance(Scheme scheme, double[] u, Scheme.StencilVisitor observer) {
    this(scheme, u, new double[u.length], observer);
  }

  /** Accounts for u while each volume's content grows at a rate. */
  public FluxBalance(Scheme scheme, double[] u, double[] storing) {
    this(scheme, u, storing, (assembler, facet) -> {});
  }

  private FluxBalance(Scheme scheme, double[] u, double[] storing, Scheme.StencilVisitor observer) {
    model = scheme.model;
    stored = Vectors.sum(storing);
    residual = new double[u.length];
    Arrays.setAll(residual, vertex -> -storing[vertex]);
    through = new FacetFluxes(model);
    fixedMeasure = through.fixedMeasure;
    double[][] byVertex = new double[totals.length][u.length];
    carried = through.carried;
    flux = through.entering;
    crossing = new double[model.mortars.isEmpty() ? 0 : flux.length];
    boolean conserving = model.carrier().isPresent();
    scheme.sweep(
        u,
        () ->
            (assembler, facet) -> {
              enter(assembler, facet, byVertex[0], byVertex[1], byVertex[2]);
              for (int corner = 0; corner < assembler.simplex.corners; corner++) {
                byVertex[3][assembler.simplex.vertex[corner]] += Math.abs(assembler.load[corner]);
                byVertex[1][assembler.simplex.vertex[corner]] -=
                    conserving ? assembler.supplied(corner) * assembler.values[corner] : 0;
              }
              observer.visit(assembler, facet);
            });
    Arrays.setAll(totals, term -> Vectors.sum(byVertex[term]));
    carriedInAll = Vectors.sumOfSizes(byVertex[2]);
    addMortars(model.grid.linear(u));
    if (conserving) {
      // With the carrier's sources among the reactions, the flow takes only what it carries out.
      totals[2] = through.carriedOut();
    }
    shareReactions(model.grid.linear(u));
  }

  private void addMortars(FeFunction u) {
    Nitsche mortar = new Nitsche(model);
    int corners = model.grid.corners;
    mortar.sweep(
        u,
        () -> {
          mortar.addResidual(residual);
          for (int side = 0; side < 2; side++) {
            double entering = mortar.weight * mortar.terms[Nitsche.ENTERING + side];
            for (int corner = 0; corner < corners; corner++) {
              flux[mortar.facets[side] * corners + corner] +=
                  entering * mortar.element(side).lambda[corner];
              crossing[mortar.facets[side] * corners + corner] +=
                  entering * mortar.element(side).lambda[corner];
            }
            totals[2] += entering - mortar.weight * mortar.terms[2 * side];
          }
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
      convection[vertex] += assembler.convected(corner);
      if (facet < 0) {
        source[vertex] += assembler.load[corner];
        reaction[vertex] += assembler.reaction[corner] * value;
      } else if (corner != model.grid.mesh.facetCorner(facet)) {
        flux[facet * simplex.corners + corner] +=
            assembler.load[corner] - assembler.reaction[corner] * value;
        carried[facet] += value * assembler.upwind.flow[corner];
      }
    }
  }

  private void shareReactions(FeFunction u) {
    Grid grid = model.grid;
    Element element = new Element(grid, grid.linear());
    PointState state = model.newState();
    Terms terms = new Terms();
    double[] unexplained = residual.clone();
    for (int facet : through.fixed) {
      int opposite = grid.mesh.facetCorner(facet);
      element.load(grid.facetCell(facet), u);
      element.moveTo(Rule.centroid(grid.dimension, opposite), 0);
      state.moveTo(element);
      state.takeSide();
      model.material(state.cell).require(Law.Part.TRANSPORT, state, terms);
      double measure = element.simplex.facetMeasure(opposite);
      double suggested =
          measure
              * element.facetStretch(opposite)
              * terms.flux(element.simplex.normal(opposite), element.gradient, element.value);
      for (int corner = 0; corner < grid.corners; corner++) {
        if (corner != opposite) {
          int vertex = element.simplex.vertex[corner];
          unexplained[vertex] += suggested / grid.dimension - flux[facet * grid.corners + corner];
          flux[facet * grid.corners + corner] = suggested / grid.dimension;
        }
      }
    }
    through.share(unexplained);
  }

  /** The integral of A grad u . n over boundary facets. */
  public double flux(int[] facets) {
    return through.flux(facets);
  }

  /** What leaves through each boundary facet, by corner of its cell. */
  double[] leaving() {
    return Arrays.stream(flux).map(inflow -> -inflow).toArray();
  }

  /** What enters likewise, less what has only crossed a mortar. */
  double[] brought() {
    return IntStream.range(0, flux.length)
        .mapToDouble(k -> flux[k] - (crossing.length == 0 ? 0 : crossing[k]))
        .toArray();
  }

  /** The totals, and the fluxes through each part that lies on the boundary. */
  public Balance balance() {
    return through.balance(totals[0], totals[1], totals[2], stored);
  }
}
