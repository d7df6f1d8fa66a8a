package org.dualcell;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Supplier;

/** A continuous, piecewise linear function on a mesh: the paper's u_T, or a dual weight z_T. */
public final class Solution {
  private final Mesh mesh;
  private final double[] values;
  private final Optional<Supplier<Fluxes>> fluxes;

  private Solution(Mesh mesh, double[] values, Optional<Supplier<Fluxes>> fluxes) {
    this.fluxes = fluxes;
    this.mesh = mesh;
    this.values = values;
  }

  /** The function with these finite values at the mesh's vertices. */
  public static Solution of(Mesh mesh, double[] values) {
    if (values.length != mesh.vertexCount()) {
      throw new InputException(
          "the solution has "
              + values.length
              + " values for "
              + mesh.vertexCount()
              + " vertices; give one per vertex");
    }
    for (int vertex = 0; vertex < values.length; vertex++) {
      if (!Double.isFinite(values[vertex])) {
        throw new InputException(
            "the solution is "
                + values[vertex]
                + " at vertex "
                + vertex
                + "; give a finite value at every vertex");
      }
    }
    return new Solution(mesh, values.clone(), Optional.empty());
  }

  /** This function with a way to find its {@link #fluxes()}. */
  public Solution with(Supplier<Fluxes> finder) {
    return new Solution(mesh, values, Optional.of(finder));
  }

  /**
   * Its gradient and flux, if it is the solution of a {@link Snapshot} or a sample of an improved
   * one. Each call finds them anew, from the polynomials that these values are taken from.
   */
  public Optional<Fluxes> fluxes() {
    return fluxes.map(Supplier::get);
  }

  /** The mesh it lives on. */
  public Mesh mesh() {
    return mesh;
  }

  /** A copy of the values at the vertices. */
  public double[] values() {
    return values.clone();
  }

  /**
   * The value at a point.
   *
   * @throws InputException if the point lies outside the mesh
   */
  public double valueAt(double... point) {
    return valueIn(cellAt(point), point);
  }

  /**
   * The gradient at a point; where cells meet, that in one of them.
   *
   * @throws InputException if the point lies outside the mesh
   */
  public double[] gradientAt(double... point) {
    int cell = cellAt(point);
    double[] gradient = new double[point.length];
    Arrays.setAll(gradient, axis -> slope(cell, axis));
    return gradient;
  }

  double valueIn(int cell, double[] point) {
    int origin = mesh.vertex(cell, 0);
    double value = values[origin];
    for (int axis = 0; axis < point.length; axis++) {
      value += slope(cell, axis) * (point[axis] - mesh.coordinate(origin, axis));
    }
    return value;
  }

  private double slope(int cell, int axis) {
    double slope = 0;
    for (int corner = 1; corner <= mesh.dimension(); corner++) {
      slope +=
          (values[mesh.vertex(cell, corner)] - values[mesh.vertex(cell, 0)])
              * CellTree.slope(mesh.simplices, cell, corner, axis);
    }
    return slope;
  }

  private int cellAt(double[] point) {
    int cell = mesh.locate(point);
    if (cell < 0) {
      throw new InputException("the point " + Arrays.toString(point) + " lies outside the mesh");
    }
    return cell;
  }
}
