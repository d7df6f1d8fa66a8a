package org.dualcell.engine.equilibration;

import java.util.function.ToDoubleFunction;
import org.dualcell.engine.fem.DubinerBasis;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.linalg.Vectors;

/**
 * A residual as R(v) = (r, L v), where |L v| is the {@link EnergyNorm}. With an equilibrated flux
 * sigma, r has the parts (H + sigma) / sqrt(A), (F + div sigma) / sqrt(c) and (G - sigma.n) /
 * sqrt(a). What polynomials miss of F and G is the oscillation, of which only a bound is known.
 */
public final class Representation {
  /** By cell, the squared norm of the known part of r. */
  public final double[] squares;

  /** The same on contacts, where it is the defect of Nitsche's flux. */
  public final double[] contacts;

  /** By cell, the norm of the rest. */
  public final double[] oscillation;

  /** By cell, the product of the known part with that of the first residual. */
  final double[] products;

  /** By boundary facet, the modes of sigma.n if it is fixed. */
  final double[][] reactions;

  double nitsche;
  double unbalanced;

  private final Grid grid;
  private final int degree;

  Representation(Grid grid, int degree) {
    this.grid = grid;
    this.degree = degree;
    squares = new double[grid.cellCount];
    contacts = new double[grid.cellCount];
    oscillation = new double[grid.cellCount];
    products = new double[grid.cellCount];
    reactions = new double[grid.mesh.boundaryFacetCount()][0];
  }

  /** The norm of r in a cell, but for contacts. */
  public double norm(int cell) {
    return Math.sqrt(squares[cell]) + oscillation[cell];
  }

  /** (r, s) for the known parts, with the first residual's r. */
  public double product() {
    return Vectors.sum(products);
  }

  /** For a dual: what the contacts' own law adds to the Lagrangian of Nitsche's method. */
  public double contactLagrangian() {
    return nitsche;
  }

  /** The sources that are left in parts of the mesh which nothing ties to a level. */
  public double unbalanced() {
    return unbalanced;
  }

  /** sigma.n times the measure of a Dirichlet facet, as a function of the point in its cell. */
  public ToDoubleFunction<double[]> outflow(int facet, Simplex cell) {
    DubinerBasis polynomials = new DubinerBasis(grid.dimension - 1, degree);
    int[] corners = cell.rankedWithout(grid.mesh.facetCorner(facet));
    return lambda ->
        Vectors.dot(reactions[facet], polynomials.at(lambda, 0, corners), 0, polynomials.size);
  }
}
