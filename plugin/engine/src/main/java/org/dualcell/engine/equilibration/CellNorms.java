package org.dualcell.engine.equilibration;

import java.util.List;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.linalg.Vectors;

/** Measures the part of each {@link Representation} that lies inside a cell. */
final class CellNorms {
  private CellNorms() {}

  /**
   * For a cell that is solved.
   *
   * @param missed what its rule may miss of the integral of 1 / A
   */
  static void measure(CellFlux cell, BdmBasis basis, double missed, List<Representation> results) {
    CellSamples samples = cell.samples;
    int index = samples.simplex.cell;
    double[] weights = samples.weights;
    double[] resisted = new double[3];
    // Payne and Weinberger's constant of Poincaré's inequality, unless the reaction's is better.
    double poincare =
        Math.sqrt(
            Math.min(
                samples.squaredDiameter / (Math.PI * Math.PI * AxisCells.weight(samples.simplex)),
                1 / samples.reaction));
    for (int residual = 0; residual < results.size(); residual++) {
      double[] field = samples.fluxes[residual];
      double[] moments = cell.sources[residual];
      addFlux(samples, basis, cell.coefficients[residual], field);
      AxisCells.regularise(samples, basis, cell.coefficients[residual], field);
      double squares = 0;
      double product = 0;
      double rest = 0;
      for (int point = 0; point < weights.length; point++) {
        samples.resist(point, field, 3 * point, resisted);
        squares += weights[point] * Simplex.dot(resisted, 0, field, point);
        product += weights[point] * Simplex.dot(resisted, 0, samples.fluxes[0], point);
        double gap =
            samples.modal
                ? 0
                : samples.sources[residual][point]
                    - Vectors.dot(moments, samples.polynomials[point], 0, moments.length);
        rest += weights[point] * gap * gap;
      }
      if (samples.reaction > 0) {
        double[] left = cell.unbalanced[residual];
        squares += Vectors.dot(left, left, 0, left.length) / samples.reaction;
        product += Vectors.dot(left, cell.unbalanced[0], 0, left.length) / samples.reaction;
      }
      Representation result = results.get(residual);
      result.squares[index] = Math.max(0, squares);
      result.products[index] = product;
      // A barrier between the points has a part of r of its own, of which only the norm is known.
      double unseen =
          missed > 0 ? missed * squaredFlux(samples, basis, cell.coefficients[residual]) : 0;
      result.oscillation[index] =
          poincare * Math.sqrt(rest)
              + Math.sqrt(result.squares[index] + unseen)
              - Math.sqrt(result.squares[index]);
    }
  }

  /** Turns H into H + sigma, given the coefficients of -sigma. */
  private static void addFlux(
      CellSamples samples, BdmBasis basis, double[] coefficients, double[] field) {
    int scalars = basis.scalars;
    int third = basis.dimension == 3 ? 2 * scalars : 0;
    for (int k = 0; samples.modal && k < coefficients.length; k++) {
      field[3 * (k % scalars) + k / scalars] -= coefficients[k];
    }
    for (int point = 0; !samples.modal && point < samples.rule.size(); point++) {
      double[] polynomials = samples.polynomials[point];
      double x = 0;
      double y = 0;
      double z = 0;
      for (int k = 0; k < scalars; k++) {
        x += coefficients[k] * polynomials[k];
        y += coefficients[scalars + k] * polynomials[k];
        z += coefficients[third + k] * polynomials[k];
      }
      field[3 * point] -= x;
      field[3 * point + 1] -= y;
      field[3 * point + 2] -= third > 0 ? z : 0;
    }
  }

  /** The mean of |sigma|^2 in space, times the circumference. */
  private static double squaredFlux(CellSamples samples, BdmBasis basis, double[] coefficients) {
    Simplex simplex = samples.simplex;
    double squares = 0;
    for (int k = 0; k < basis.scalars * basis.dimension; k++) {
      int axis = k / basis.scalars;
      double component = 0;
      for (int edge = 0; edge < basis.dimension; edge++) {
        component +=
            coefficients[edge * basis.scalars + k % basis.scalars]
                * (simplex.offset[3 * samples.ranked[edge + 1] + axis]
                    - simplex.offset[3 * samples.ranked[0] + axis]);
      }
      squares += Math.pow(component / simplex.measure, 2);
    }
    return squares / simplex.grid.meanCircumference(simplex.cell);
  }
}
