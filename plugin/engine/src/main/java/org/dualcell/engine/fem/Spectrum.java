package org.dualcell.engine.fem;

import java.util.Arrays;
import org.dualcell.engine.linalg.Vectors;

/**
 * The highest terms of a function, on one cell at a time; each thread has its own. They show in
 * which directions the cell resolves the function least, and how fast a higher degree would gain.
 *
 * <p>The derivative along each edge, by the share of the way, is expanded in Dubiner's polynomials.
 * So nothing here depends on the cell's shape, or on its basis.
 */
public final class Spectrum {
  /** Terms below this share of the function's size are rounding, and have no direction. */
  private static final double ROUNDING = 1e-13;

  /** By edge, the mean square of the derivative's terms of the highest degree. */
  public final double[] highest;

  /** The sum over the edges of the same for the degree below. */
  private double below;

  private double noise;
  private final Grid grid;
  private final Space space;
  private final double[] coefficients;
  private final double[] derivatives = new double[4];

  /** For the functions of a space of degree 2 or more. */
  public Spectrum(Grid grid, Space space) {
    this.grid = grid;
    this.space = space;
    highest = new double[grid.corners * grid.dimension / 2];
    coefficients = new double[space.perCell];
  }

  /** Expands the function with some coefficients on a cell. */
  public void load(int cell, double[] function) {
    int size = space.perCell;
    double largest = 0;
    for (int k = 0; k < size; k++) {
      coefficients[k] = function[space.unknowns[cell * size + k]];
      largest = Math.max(largest, Math.abs(coefficients[k]));
    }
    noise = ROUNDING * largest * ROUNDING * largest;
    double[][] rows =
        Basis.of(grid.dimension, space.degree, grid.cells, cell * grid.corners)
            .moments()
            .highestModes();
    int top = (count(space.degree - 2) - count(space.degree - 3)) * grid.dimension;
    Arrays.fill(highest, 0);
    below = 0;
    for (int row = 0; row < rows.length; row += grid.dimension) {
      for (int corner = 1; corner < grid.corners; corner++) {
        double[] factors = rows[row + corner - 1];
        double sum = 0;
        for (int k = 0, first = size - factors.length; k < factors.length; k++) {
          sum += factors[k] * coefficients[first + k];
        }
        derivatives[corner] = sum;
      }
      for (int edge = 0; edge < highest.length; edge++) {
        double along = derivatives[Simplex.to(edge)] - derivatives[Simplex.from(edge)];
        if (row < top) {
          below += along * along;
        } else {
          highest[edge] += along * along;
        }
      }
    }
  }

  private int count(int degree) {
    return degree < 0 ? 0 : Basis.size(grid.dimension, degree);
  }

  /**
   * What the function may miss, as a mean square: p times that of its highest term, since a layer
   * that the cell does not resolve has all terms alike.
   */
  public double missed() {
    return Vectors.largest(highest) / (8 * space.degree);
  }

  /** The sum of {@link #highest}; 0 if that is mere rounding. */
  public double total() {
    double sum = 0;
    for (double square : highest) {
      sum += square;
    }
    return sum > noise ? sum : 0;
  }

  /**
   * The logarithm of the factor by which the terms fall from one degree to the next, or 0. For a
   * function that is analytic within Bernstein's ellipse of the parameter r, it is log r.
   */
  public double decay() {
    return Math.max(0, Math.log(below / total()) / 2);
  }
}
