package org.dualcell.engine.geometry;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import org.dualcell.Enclosure;
import org.dualcell.engine.linalg.Range;
import org.jspecify.annotations.Nullable;

/**
 * A function and the basis, evaluated at one point of one cell at a time; each thread has its own.
 */
public final class Element {
  private static final double LEAST_STRETCH = 1e-6;

  public final Simplex simplex;
  public final Space space;

  /** The number of basis functions on a cell. */
  public final int size;

  /** The basis functions at the point. The first are its barycentric coordinates. */
  public final double[] basis = new double[10];

  /** Their gradients. */
  public final double[] gradients = new double[30];

  /** The function's gradient at the point. */
  public final double[] gradient = new double[3];

  /** The gradient of the function's linear part on the straight cell. */
  public final double[] linearGradient = new double[3];

  public double x;
  public double y;
  public double z;
  public double value;

  private final double[] coefficients = new double[10];

  private boolean quadratic;

  /** The curved cell's measure at the point, over the straight one's. */
  public double stretch = 1;

  private final CellMaps maps;
  private final Jacobian jacobian;
  private @Nullable CellMap map;

  /** An element with the basis of a space, on straight cells. */
  public Element(Grid grid, Space space) {
    this(grid, space, CellMaps.NONE);
  }

  /** An element with the basis of a space, on mapped cells. */
  public Element(Grid grid, Space space, CellMaps maps) {
    this.simplex = new Simplex(grid);
    this.maps = maps;
    this.jacobian = new Jacobian(simplex);
    this.space = space;
    this.size = space.perCell;
  }

  /** Moves to a cell, and takes a function that is linear or of this element's space. */
  public void load(int cell, double[] function) {
    simplex.load(cell);
    map = maps.of(cell);
    stretch = 1;
    System.arraycopy(simplex.slope, 0, gradients, 0, 3 * simplex.corners);
    take(function);
  }

  /** Whether the cell is mapped. */
  public boolean curved() {
    return map != null;
  }

  /** The measure of the curved facet opposite a corner at the point, over the straight one's. */
  public double facetStretch(int opposite) {
    return map == null
        ? 1
        : Math.sqrt(
            Simplex.dot(jacobian.scaledSlope, opposite, jacobian.scaledSlope, opposite)
                / Simplex.dot(simplex.slope, opposite, simplex.slope, opposite));
  }

  /** The outward unit normal of the facet opposite a corner, at the point. */
  public double[] normal(int opposite) {
    return Simplex.normal(map == null ? simplex.slope : jacobian.scaledSlope, opposite);
  }

  /** Takes another function on the same cell. */
  public void take(double[] function) {
    quadratic = function.length > simplex.grid.vertexCount;
    for (int k = 0; k < (quadratic ? size : simplex.corners); k++) {
      coefficients[k] = function[space.unknowns[simplex.cell * size + k]];
    }
    // A triangle's fourth slope is 0, so these sums serve both dimensions without a loop.
    double[] slope = simplex.slope;
    double first = coefficients[1] - coefficients[0];
    double second = coefficients[2] - coefficients[0];
    double third = coefficients[3] - coefficients[0];
    linearGradient[0] = first * slope[3] + second * slope[6] + third * slope[9];
    linearGradient[1] = first * slope[4] + second * slope[7] + third * slope[10];
    linearGradient[2] = first * slope[5] + second * slope[8] + third * slope[11];
  }

  /** Moves to a point of a rule. */
  public void moveTo(Rule rule, int point) {
    moveTo(rule.points(), 4 * point);
  }

  /** Moves to the point whose barycentric coordinates begin at {@code start}. */
  public void moveTo(double[] lambda, int start) {
    int corners = simplex.corners;
    double[] offset = simplex.offset;
    double[] slope = gradients; // of the barycentric coordinates
    double first = lambda[start + 1];
    double second = lambda[start + 2];
    double third = corners == 4 ? lambda[start + 3] : 0;
    basis[0] = lambda[start];
    basis[1] = first;
    basis[2] = second;
    basis[3] = third;
    x = simplex.origin[0] + (first * offset[3] + second * offset[6] + third * offset[9]);
    y = simplex.origin[1] + (first * offset[4] + second * offset[7] + third * offset[10]);
    z = simplex.origin[2] + (first * offset[5] + second * offset[8] + third * offset[11]);
    double sum =
        basis[0] * coefficients[0]
            + first * coefficients[1]
            + second * coefficients[2]
            + third * coefficients[3];
    double gx = linearGradient[0];
    double gy = linearGradient[1];
    double gz = linearGradient[2];
    if (map != null) {
      bend(map, lambda, start);
      gx = gradient[0];
      gy = gradient[1];
      gz = gradient[2];
    }
    for (int k = corners; k < size; k++) {
      int a = Simplex.from(k - corners);
      int b = Simplex.to(k - corners);
      double atA = 4 * basis[a];
      double atB = 4 * basis[b];
      basis[k] = atA * basis[b];
      gradients[3 * k] = atA * slope[3 * b] + atB * slope[3 * a];
      gradients[3 * k + 1] = atA * slope[3 * b + 1] + atB * slope[3 * a + 1];
      gradients[3 * k + 2] = atA * slope[3 * b + 2] + atB * slope[3 * a + 2];
      if (quadratic) {
        sum += coefficients[k] * basis[k];
        gx += coefficients[k] * gradients[3 * k];
        gy += coefficients[k] * gradients[3 * k + 1];
        gz += coefficients[k] * gradients[3 * k + 2];
      }
    }
    value = sum;
    gradient[0] = gx;
    gradient[1] = gy;
    gradient[2] = gz;
  }

  /** Maps the point, the gradients of its coordinates, and that of the function's linear part. */
  private void bend(CellMap curved, double[] lambda, int start) {
    jacobian.moveTo(curved, lambda, start);
    stretch = jacobian.determinant;
    x += jacobian.displacement(0);
    y += jacobian.displacement(1);
    z += jacobian.displacement(2);
    // Between two facets on one smooth surface the determinant vanishes.
    double inverse = 1 / Math.copySign(Math.max(Math.abs(stretch), LEAST_STRETCH), stretch);
    Arrays.fill(gradient, 0);
    for (int corner = 0; corner < simplex.corners; corner++) {
      for (int axis = 0; axis < 3; axis++) {
        gradients[3 * corner + axis] = inverse * jacobian.scaledSlope[3 * corner + axis];
        gradient[axis] += (coefficients[corner] - coefficients[0]) * gradients[3 * corner + axis];
      }
    }
  }

  /** Half the range of the function's values at the corners. */
  public double halfRange() {
    Range range = Range.of(coefficients, simplex.corners);
    return (range.most() - range.least()) / 2;
  }

  /**
   * Whether an enclosure at the cell's first corner shows no jump, peak or kink within a reach of
   * the function's middle.
   */
  public boolean smooth(Function<double[][], Optional<Enclosure>> enclosure, double reach) {
    Range range = Range.of(coefficients, simplex.corners);
    double middle = (range.least() + range.most()) / 2;
    double[][] ends = new double[2][7];
    for (int end = 0; end < 2; end++) {
      System.arraycopy(simplex.origin, 0, ends[end], 0, 3);
      ends[end][3] = middle + (2 * end - 1) * reach;
      System.arraycopy(linearGradient, 0, ends[end], 4, 3);
    }
    return enclosure.apply(ends).map(Enclosure::smooth).orElse(false);
  }

  /** The linear part of another function at the point. */
  public double linear(double[] function) {
    double sum = 0;
    for (int corner = 0; corner < simplex.corners; corner++) {
      sum += basis[corner] * function[simplex.vertex[corner]];
    }
    return sum;
  }

  /** The coefficient that the function would have on an edge with these barycentric increments. */
  public double bulge(double[] increments) {
    double sum = 0;
    for (int edge = 0; quadratic && edge < simplex.edges; edge++) {
      sum -=
          coefficients[simplex.corners + edge]
              * increments[Simplex.from(edge)]
              * increments[Simplex.to(edge)];
    }
    return sum;
  }
}
