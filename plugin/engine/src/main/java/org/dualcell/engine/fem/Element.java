package org.dualcell.engine.fem;

import java.util.Arrays;
import org.dualcell.engine.linalg.Range;
import org.dualcell.engine.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * A function and the basis, evaluated at one point of one cell at a time; each thread has its own.
 */
public final class Element {

  /** Keeps gradients finite where a map is singular, as in a corner. */
  private static final double LEAST_STRETCH = 1e-6;

  public final Simplex simplex;
  public final Space space;

  /** The number of basis functions on a cell. */
  public final int size;

  /** The point's barycentric coordinates. */
  public final double[] lambda = new double[4];

  /** Their gradients. */
  public final double[] slopes = new double[12];

  /** The function's gradient at the point. */
  public final double[] gradient = new double[3];

  /** The gradient of the function's linear part on the straight cell. */
  public final double[] linearGradient = new double[3];

  public double x;
  public double y;
  public double z;
  public double value;

  private final double[] coefficients;

  /** The number of the function's coefficients. */
  private int count;

  private Basis basis;

  /**
   * The shared rule whose table is held, and the number of the point in it; -1 for any other point.
   */
  private @Nullable Rule rule;

  private int point = -1;
  private double[] table;

  /** The jets at any other point, once they are needed. */
  private final double[] ownJets;

  private boolean evaluated;
  private final double[] ownHessians;

  /** The true measure at the point, curved and revolved, over the straight cell's. */
  public double stretch = 1;

  private double circumference = 1;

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
    coefficients = new double[Math.max(4, size)];
    basis = Basis.of(grid.dimension, space.degree, grid.cells, 0);
    ownJets = new double[Basis.JET * size];
    ownHessians = new double[Basis.HESSIAN * size];
    table = ownJets;
  }

  /** Moves to a cell, and takes a function; of one of a higher space, only this element's part. */
  public void load(int cell, FeFunction function) {
    load(cell);
    take(function);
  }

  /** Moves to a cell, for its geometry and its basis alone. */
  public void load(int cell) {
    simplex.load(cell);
    map = maps.of(cell);
    stretch = 1;
    System.arraycopy(simplex.slope, 0, slopes, 0, slopes.length);
    if (space.degree > 2) {
      basis = Basis.of(basis.dimension, space.degree, simplex.vertex, 0);
      rule = null;
    }
  }

  /** The shared rule at one of whose points the element is, if any. */
  public @Nullable Rule rule() {
    return point < 0 ? null : rule;
  }

  /** The number of that point. */
  public int point() {
    return point;
  }

  /** The cell's basis. */
  public Basis basis() {
    return basis;
  }

  /** The unknown of one of its functions. */
  public int unknown(int function) {
    return space.unknowns[simplex.cell * size + function];
  }

  /** Whether the cell is mapped. */
  public boolean curved() {
    return map != null;
  }

  /** Whether the stretch is 1 throughout the cell, so that polynomials stay so in integrals. */
  public boolean affine() {
    return map == null && !simplex.grid.revolved();
  }

  /** The measure of the curved facet opposite a corner at the point, over the straight one's. */
  public double facetStretch(int opposite) {
    return map == null
        ? circumference
        : circumference
            * Math.sqrt(
                Simplex.dot(jacobian.scaledSlope, opposite, jacobian.scaledSlope, opposite)
                    / Simplex.dot(simplex.slope, opposite, simplex.slope, opposite));
  }

  /** The outward unit normal of the facet opposite a corner, at the point. */
  public double[] normal(int opposite) {
    return Simplex.normal(map == null ? simplex.slope : jacobian.scaledSlope, opposite);
  }

  private void take(FeFunction function) {
    count = Math.min(size, function.space().perCell);
    double[] all = function.coefficients();
    int[] unknowns = space.unknowns;
    for (int k = 0, first = simplex.cell * size; k < count; k++) {
      coefficients[k] = all[unknowns[first + k]];
    }
    // The slopes of corners that a cell lacks are 0, so these sums serve all dimensions without a
    // loop.
    double[] slope = simplex.slope;
    double first = coefficients[1] - coefficients[0];
    double second = simplex.corners > 2 ? coefficients[2] - coefficients[0] : 0;
    double third = simplex.corners == 4 ? coefficients[3] - coefficients[0] : 0;
    linearGradient[0] = first * slope[3] + second * slope[6] + third * slope[9];
    linearGradient[1] = first * slope[4] + second * slope[7] + third * slope[10];
    linearGradient[2] = first * slope[5] + second * slope[8] + third * slope[11];
  }

  /** Moves to a point of a rule. */
  @SuppressWarnings("ReferenceEquality")
  public void moveTo(Rule points, int index) {
    if (points.shared() && points != rule) {
      rule = points;
      table = basis.table(points, false);
    }
    point = points.shared() ? index : -1;
    evaluate(points.points(), 4 * index);
  }

  /** Moves to the point whose barycentric coordinates begin at {@code start}. */
  public void moveTo(double[] coordinates, int start) {
    point = -1;
    evaluate(coordinates, start);
  }

  private void evaluate(double[] coordinates, int start) {
    double[] offset = simplex.offset;
    double first = coordinates[start + 1];
    double second = coordinates[start + 2];
    double third = simplex.corners == 4 ? coordinates[start + 3] : 0;
    lambda[0] = coordinates[start];
    lambda[1] = first;
    lambda[2] = second;
    lambda[3] = third;
    evaluated = false;
    x = simplex.origin[0] + (first * offset[3] + second * offset[6] + third * offset[9]);
    y = simplex.origin[1] + (first * offset[4] + second * offset[7] + third * offset[10]);
    z = simplex.origin[2] + (first * offset[5] + second * offset[8] + third * offset[11]);
    if (lambda[0] == 0) {
      placeOnSide();
    }
    value =
        lambda[0] * coefficients[0]
            + first * coefficients[1]
            + second * coefficients[2]
            + third * coefficients[3];
    if (map == null) {
      gradient[0] = linearGradient[0];
      gradient[1] = linearGradient[1];
      gradient[2] = linearGradient[2];
    } else {
      bend(map);
    }
    if (count > simplex.corners) {
      addHigherTerms();
    }
    if (simplex.grid.revolved()) {
      circumference = simplex.grid.circumference(x, y);
      stretch = map == null ? circumference : stretch * circumference;
    }
  }

  /** A point of a side along an axis must lie on it exactly, as a formula's branch cut may. */
  private void placeOnSide() {
    int base = lambda[1] != 0 ? 1 : lambda[2] != 0 ? 2 : 3;
    x = fromCorner(base, 0);
    y = fromCorner(base, 1);
    z = fromCorner(base, 2);
  }

  private double fromCorner(int base, int axis) {
    double start = simplex.coordinate(base, axis);
    double sum = 0;
    for (int corner = base + 1; corner < simplex.corners; corner++) {
      sum += lambda[corner] * (simplex.coordinate(corner, axis) - start);
    }
    return start + sum;
  }

  private void addHigherTerms() {
    double[] jets = jets();
    double sum = 0;
    double first = 0;
    double second = 0;
    double third = 0;
    for (int k = simplex.corners, at = firstJet() + Basis.JET * k;
        k < count;
        k++, at += Basis.JET) {
      double coefficient = coefficients[k];
      sum += coefficient * jets[at];
      first += coefficient * jets[at + 1];
      second += coefficient * jets[at + 2];
      third += coefficient * jets[at + 3];
    }
    value += sum;
    gradient[0] += first * slopes[3] + second * slopes[6] + third * slopes[9];
    gradient[1] += first * slopes[4] + second * slopes[7] + third * slopes[10];
    gradient[2] += first * slopes[5] + second * slopes[8] + third * slopes[11];
  }

  /** A table that has the jets of the basis at the point, from {@link #firstJet} on. */
  public double[] jets() {
    if (point < 0 && !evaluated) {
      basis.evaluate(lambda, 0, ownJets, 0);
      evaluated = true;
    }
    return point < 0 ? ownJets : table;
  }

  /** Where they start. */
  public int firstJet() {
    return point < 0 ? 0 : point * Basis.JET * size;
  }

  /** A basis function at the point. */
  public double basisValue(int function) {
    return jets()[firstJet() + Basis.JET * function];
  }

  /** Adds weight (source v + flux . grad v) at the point to a vector, for each basis function v. */
  public void addTested(double weight, double source, double[] flux, double[] vector) {
    double[] jets = jets();
    double load = weight * source;
    double first = weight * Simplex.dot(flux, 0, slopes, 1);
    double second = weight * Simplex.dot(flux, 0, slopes, 2);
    double third = weight * Simplex.dot(flux, 0, slopes, 3);
    for (int k = 0, at = firstJet(); k < size; k++, at += Basis.JET) {
      vector[k] +=
          load * jets[at] + first * jets[at + 1] + second * jets[at + 2] + third * jets[at + 3];
    }
  }

  /** The same for a vector of the whole space. */
  public void scatterTested(double weight, double source, double[] flux, double[] vector) {
    double[] local = new double[size];
    addTested(weight, source, flux, local);
    space.scatter(simplex.cell, local, vector);
  }

  /**
   * Contracts each basis function's second derivatives with a symmetric matrix, given in their
   * order.
   */
  public void contractHessians(double[] matrix, double[] result) {
    Rule points = point < 0 ? null : rule;
    double[] second = points == null ? ownHessians : basis.table(points, true);
    if (points == null) {
      basis.evaluateHessians(lambda, 0, second, 0);
    }
    for (int k = 0, at = Math.max(0, point) * Basis.HESSIAN * size;
        k < size;
        k++, at += Basis.HESSIAN) {
      result[k] =
          matrix[0] * second[at]
              + matrix[2] * second[at + 2]
              + matrix[5] * second[at + 5]
              + 2
                  * (matrix[1] * second[at + 1]
                      + matrix[3] * second[at + 3]
                      + matrix[4] * second[at + 4]);
    }
  }

  /** The sum of the function's coefficients times these factors. */
  public double combine(double[] factors) {
    return Vectors.dot(coefficients, factors, 0, count);
  }

  /** Maps the point, the gradients of its coordinates, and that of the function's linear part. */
  private void bend(CellMap curved) {
    jacobian.moveTo(curved, lambda, 0);
    stretch = jacobian.determinant;
    x += jacobian.displacement(0);
    y += jacobian.displacement(1);
    z += jacobian.displacement(2);
    // Between two facets on one smooth surface the determinant vanishes.
    double inverse = 1 / Math.copySign(Math.max(Math.abs(stretch), LEAST_STRETCH), stretch);
    Arrays.fill(gradient, 0);
    for (int corner = 0; corner < simplex.corners; corner++) {
      for (int axis = 0; axis < 3; axis++) {
        slopes[3 * corner + axis] = inverse * jacobian.scaledSlope[3 * corner + axis];
        gradient[axis] += (coefficients[corner] - coefficients[0]) * slopes[3 * corner + axis];
      }
    }
  }

  /** The range of the function's values at the corners. */
  public Range cornerRange() {
    return Range.of(coefficients, simplex.corners);
  }

  /** The linear part of another function at the point. */
  public double linear(FeFunction function) {
    double sum = 0;
    for (int corner = 0; corner < simplex.corners; corner++) {
      sum += lambda[corner] * function.coefficients()[simplex.vertex[corner]];
    }
    return sum;
  }

  /** Puts the gradient of that linear part on the straight cell into an array. */
  public void linearGradient(FeFunction function, double[] result) {
    Arrays.fill(result, 0);
    for (int k = 3; k < 3 * simplex.corners; k++) {
      result[k % 3] +=
          (function.coefficients()[simplex.vertex[k / 3]]
                  - function.coefficients()[simplex.vertex[0]])
              * simplex.slope[k];
    }
  }

  /** The coefficient that the function would have on an edge with these barycentric increments. */
  public double bulge(double[] increments) {
    double sum = 0;
    for (int edge = 0; count > simplex.corners && edge < simplex.edges; edge++) {
      sum -=
          coefficients[simplex.corners + edge]
              * increments[Simplex.from(edge)]
              * increments[Simplex.to(edge)];
    }
    return sum;
  }
}
