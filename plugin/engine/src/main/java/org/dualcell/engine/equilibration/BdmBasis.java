package org.dualcell.engine.equilibration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.dualcell.engine.fem.Basis;
import org.dualcell.engine.fem.DubinerBasis;
import org.dualcell.engine.fem.Interpolation;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.linalg.Dense;
import org.dualcell.engine.linalg.Vectors;

/**
 * The Brezzi-Douglas-Marini fluxes of a degree k on the reference simplex: all vector polynomials.
 *
 * <p>A flux has two sets of coordinates. Its <em>coefficients</em> are those of each component in
 * the {@link DubinerBasis}. Its <em>modes</em> are, in this order, the bubbles without divergence,
 * the moments of the divergence but for its mean, and the moments of the outflow through each side.
 * All integrals are means, so the mean divergence is the sum of the sides' first modes.
 *
 * <p>The reference simplex has a cell's corners by ascending vertex, so that both cells of a side
 * take the same polynomials on it.
 */
final class BdmBasis {
  private static final Map<List<Integer>, BdmBasis> KNOWN = new ConcurrentHashMap<>();

  /** Gram and Schmidt drop a unit vector of which less is left; half of those kept have 0.5. */
  private static final double DEPENDENT = 0.03;

  final int dimension;
  final int degree;

  /** The number of polynomials of degree k in the cell, of degree k - 1, and of k on a side. */
  final int scalars;

  final int divergences;
  final int perSide;

  /** The number of modes. */
  final int size;

  /** The first mode of the divergence, and of the sides. */
  final int firstDivergence;

  final int firstSide;

  /** By mode, what multiplies each coefficient. */
  private final double[][] analysis;

  /** By mode, the coefficients of the least flux that has only it. */
  private final double[][] synthesis;

  /** For each {@linkplain #pair pair} of components, the means of the modes' products. */
  private final double[][][] masses;

  private final Map<List<Object>, double[][]> tables = new ConcurrentHashMap<>();

  private BdmBasis(int dimension, int degree) {
    this.dimension = dimension;
    this.degree = degree;
    scalars = Basis.size(dimension, degree);
    divergences = Basis.size(dimension, degree - 1);
    perSide = Basis.size(dimension - 1, degree);
    size = dimension * scalars;
    firstSide = size - (dimension + 1) * perSide;
    firstDivergence = firstSide - (divergences - 1);
    analysis = new double[size][size];
    for (int side = 0; side <= dimension; side++) {
      addMoments(side);
    }
    synthesis = invert();
    masses = new double[dimension * (dimension + 1) / 2][][];
    for (int a = 0; a < dimension; a++) {
      for (int b = 0; b <= a; b++) {
        masses[pair(a, b)] = mass(a, b);
      }
    }
  }

  static BdmBasis of(int dimension, int degree) {
    return KNOWN.computeIfAbsent(
        List.of(dimension, degree), key -> new BdmBasis(dimension, degree));
  }

  /** The place of an entry of a symmetric matrix, for a not below b. */
  static int pair(int a, int b) {
    return a * (a + 1) / 2 + b;
  }

  /**
   * Green's formula gives the divergence's moments from the sides alone, since a polynomial is
   * orthogonal to the gradients of all that have no higher degree.
   */
  private void addMoments(int side) {
    int[] all = IntStream.rangeClosed(0, dimension).toArray();
    int[] corners = Arrays.stream(all).filter(corner -> corner != side).toArray();
    Rule rule = Rule.onCorners(2 * degree, corners);
    DubinerBasis inCell = new DubinerBasis(dimension, degree);
    DubinerBasis onSide = new DubinerBasis(dimension - 1, degree);
    for (int point = 0; point < rule.size(); point++) {
      double[] trials = inCell.at(rule.points(), 4 * point, all);
      double[] tests = onSide.at(rule.points(), 4 * point, corners);
      for (int k = 0; k < size; k++) {
        double normal = side == 0 ? dimension : k / scalars == side - 1 ? -dimension : 0;
        double outflow = rule.weights()[point] * normal * trials[k % scalars];
        for (int mode = 0; mode < perSide; mode++) {
          analysis[firstSide + side * perSide + mode][k] += outflow * tests[mode];
        }
        for (int test = 1, below = below(k % scalars); test < below; test++) {
          analysis[firstDivergence + test - 1][k] += outflow * trials[test];
        }
      }
    }
  }

  /** The number of polynomials whose degree is below that of one. */
  private int below(int function) {
    int count = 0;
    for (int own = 0; Basis.size(dimension, own) <= function; own++) {
      count = Basis.size(dimension, own);
    }
    return count;
  }

  /** Completes the moments by an orthonormal basis of the bubbles, and returns the dual basis. */
  private double[][] invert() {
    List<double[]> found = new ArrayList<>();
    double[][] dual = new double[size][];
    for (int mode = firstDivergence; mode < size; mode++) {
      double[] direction = rest(analysis[mode], found);
      found.add(scaled(direction, 1 / Math.sqrt(dot(direction, direction))));
      dual[mode] = scaled(direction, 1 / dot(direction, analysis[mode]));
      for (int earlier = firstDivergence; earlier < mode; earlier++) {
        Dense.subtract(dual[earlier], dot(dual[earlier], analysis[mode]), dual[mode]);
      }
    }
    for (int unit = 0, mode = 0; mode < firstDivergence; unit++) {
      double[] axis = new double[size];
      axis[unit] = 1;
      double[] direction = rest(axis, found);
      double length = Math.sqrt(dot(direction, direction));
      if (length > DEPENDENT) {
        found.add(scaled(direction, 1 / length));
        dual[mode++] = found.get(found.size() - 1);
      }
    }
    return dual;
  }

  /** What is orthogonal to some unit vectors; a second pass makes that hold to rounding. */
  private static double[] rest(double[] vector, List<double[]> units) {
    double[] rest = vector.clone();
    for (int pass = 0; pass < 2; pass++) {
      units.forEach(unit -> Dense.subtract(rest, dot(rest, unit), unit));
    }
    return rest;
  }

  private static double dot(double[] a, double[] b) {
    return Vectors.dot(a, b, 0, a.length);
  }

  private static double[] scaled(double[] vector, double factor) {
    return Arrays.stream(vector).map(entry -> factor * entry).toArray();
  }

  private double[][] mass(int a, int b) {
    double[] products = new double[size * size];
    Dense.addProducts(component(a), component(b), scalars, products);
    double[][] mass = new double[size][size];
    for (int k = 0; k < products.length; k++) {
      mass[k / size][k % size] = products[k] + (a == b ? 0 : products[k % size * size + k / size]);
    }
    return mass;
  }

  private double[][] component(int axis) {
    return Arrays.stream(synthesis)
        .map(mode -> Arrays.copyOfRange(mode, axis * scalars, (axis + 1) * scalars))
        .toArray(double[][]::new);
  }

  /** A mode of the divergence or of a side, from the coefficients. */
  double mode(int mode, double[] coefficients) {
    return dot(analysis[mode], coefficients);
  }

  /** Takes the flux with some modes from the coefficients of another. */
  void subtract(double[] modes, double[] coefficients) {
    for (int mode = 0; mode < size; mode++) {
      Dense.subtract(coefficients, modes[mode], synthesis[mode]);
    }
  }

  /** Part of a row of the modes' matrix, for a symmetric weight that is constant. */
  void row(int mode, double[] weight, int from, int to, double[] row) {
    Arrays.fill(row, from, to, 0);
    for (int pair = 0; pair < masses.length; pair += 3) {
      double[] first = masses[pair][mode];
      double[] second = masses[pair + 1][mode];
      double[] third = masses[pair + 2][mode];
      double a = weight[pair];
      double b = weight[pair + 1];
      double c = weight[pair + 2];
      for (int k = from; k < to; k++) {
        row[k] += a * first[k] + b * second[k] + c * third[k];
      }
    }
  }

  /** The modes' matrix by rows, from the symmetric one of the coefficients. */
  double[] ofModes(double[][] matrix) {
    double[] half = new double[size * size];
    Dense.addProducts(synthesis, matrix, size, half);
    double[][] rows = new double[size][];
    Arrays.setAll(rows, row -> Arrays.copyOfRange(half, row * size, (row + 1) * size));
    double[] whole = new double[size * size];
    Dense.addProducts(rows, synthesis, size, whole);
    return whole;
  }

  /** By point of a rule, the scalar polynomials for a cell whose corners have these ranks. */
  double[][] table(Rule rule, int[] ranked) {
    if (!rule.shared()) {
      return tabulate(rule, ranked);
    }
    int order = 16 * ranked[0] + 4 * ranked[1] + ranked[2];
    return tables.computeIfAbsent(List.of(rule, order), key -> tabulate(rule, ranked));
  }

  /** By node of an interpolation of at most its degree, the moments of that node's polynomial. */
  double[][] moments(Interpolation nodes, int[] ranked) {
    Rule rule = Rule.of(dimension, 2 * degree);
    double[][] polynomials = table(rule, ranked);
    return tables.computeIfAbsent(
        List.of(nodes, polynomials),
        key -> {
          int count = nodes.nodes.size();
          double[] jets = nodes.jets(rule);
          double[][] moments = new double[count][count];
          for (int k = 0; k < rule.size() * count; k++) {
            Dense.subtract(
                moments[k % count],
                -rule.weights()[k / count] * jets[Basis.JET * k],
                polynomials[k / count]);
          }
          return moments;
        });
  }

  private double[][] tabulate(Rule rule, int[] ranked) {
    DubinerBasis basis = new DubinerBasis(dimension, degree);
    double[][] table = new double[rule.size()][];
    Arrays.setAll(table, point -> basis.at(rule.points(), 4 * point, ranked));
    return table;
  }
}
