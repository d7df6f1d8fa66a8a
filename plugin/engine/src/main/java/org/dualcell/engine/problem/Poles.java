package org.dualcell.engine.problem;

import java.util.BitSet;
import java.util.function.BiPredicate;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.dualcell.Equation;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.law.Environment;
import org.dualcell.engine.law.Material;
import org.dualcell.engine.law.PointState;
import org.dualcell.engine.law.Term;

/**
 * Finds the poles of a term that are too strong to be integrated, such as those of 1 / r and 1 /
 * r^2 in the equations of a coil. The solution vanishes there to make up for them. Each thread has
 * its own.
 */
public final class Poles {
  /** A term is sampled at this share of the way from a corner to the centroid, and at half that. */
  private static final double NEAR = 1e-6;

  /** The order of a pole is known to this share. */
  private static final double SLACK = 0.01;

  private final Grid grid;
  private final IntFunction<Material> materials;
  private final PointState state;
  private final Simplex simplex;

  /** For the materials by cell. */
  public Poles(Environment environment, IntFunction<Material> materials) {
    this.materials = materials;
    grid = environment.grid();
    state = new PointState(environment, 1);
    simplex = new Simplex(grid);
  }

  /** The power of the distance by which a term grows towards a point of a cell. */
  private double order(Term term, int cell, double[] point) {
    if (!term.varies || term.nonlinear() || term.coupled) {
      return 0;
    }
    simplex.load(cell);
    double[] centroid = Rule.centroid(grid.dimension, -1);
    double[] values = new double[2];
    for (int k = 0; k < 2; k++) {
      double share = NEAR / (k + 1);
      state.moveTo(
          simplex,
          IntStream.range(0, 4)
              .mapToDouble(corner -> point[corner] + share * (centroid[corner] - point[corner]))
              .toArray(),
          0);
      values[k] = term.blend(state);
    }
    return values[0] > 0 ? Math.log(values[1] / values[0]) / Math.log(2) * (1 + SLACK) : 0;
  }

  /** Whether the reaction grows like 1 / r^2 towards a facet on the axis. */
  boolean vanishesOnAxis(int facet) {
    int cell = grid.facetCell(facet);
    return order(
            materials.apply(cell).reaction,
            cell,
            Rule.centroid(grid.dimension, grid.mesh.facetCorner(facet)))
        >= 2;
  }

  /** The cells that touch a fixed facet towards which a term grows at least like 1 / distance. */
  public static BitSet of(Model model, Equation.Term term) {
    return cells(model, term, (facet, order) -> order >= 1 && model.boundary(facet).fixed());
  }

  /** Those that touch any boundary facet towards which the diffusion or its inverse does so. */
  public static BitSet ofDiffusionOrInverse(Model model) {
    return cells(model, Equation.Term.DIFFUSION, (facet, order) -> Math.abs(order) >= 1);
  }

  private static BitSet cells(
      Model model, Equation.Term term, BiPredicate<Integer, Double> counts) {
    Grid grid = model.grid;
    Poles poles = new Poles(model.environment, model::material);
    BitSet vertices = new BitSet();
    for (int facet = 0; facet < grid.mesh.boundaryFacetCount(); facet++) {
      int cell = grid.facetCell(facet);
      if (counts.test(
          facet,
          poles.order(
              model.material(cell).term(term),
              cell,
              Rule.centroid(grid.dimension, grid.mesh.facetCorner(facet))))) {
        for (int index = 0; index < grid.dimension; index++) {
          vertices.set(grid.facetVertex(facet, index));
        }
      }
    }
    BitSet cells = new BitSet();
    for (int k = 0; !vertices.isEmpty() && k < grid.cells.length; k++) {
      if (vertices.get(grid.cells[k])) {
        cells.set(k / grid.corners);
      }
    }
    return cells;
  }
}
