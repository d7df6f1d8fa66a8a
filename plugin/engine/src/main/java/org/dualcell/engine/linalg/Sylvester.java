package org.dualcell.engine.linalg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Solves x_i + T (sum of C_ij x_j) = b_i for a few vectors x_i in one Krylov space of T. The b_i
 * mostly span one or two directions, and then all x_i together cost about what one would.
 */
public final class Sylvester {
  /** A space of more directions starts anew, from its residual. */
  private static final int DIRECTIONS = 80;

  private static final int RESTARTS = 5;

  /**
   * The projected equations grow dear, so for each so many directions one more is added without
   * them.
   */
  private static final int UNCHECKED = 10;

  /** What is left of a vector below this share of it is rounding. */
  private static final double DEPENDENT = 1e-14;

  private final UnaryOperator<double[]> operator;
  private final double[][] mixing;

  /** Orthonormal. T has been applied to the first ones, and the images have these coordinates. */
  private final List<double[]> basis = new ArrayList<>();

  private final List<double[]> images = new ArrayList<>();

  /** The coordinates of each b_i. */
  private final List<double[]> loads = new ArrayList<>();

  private Sylvester(UnaryOperator<double[]> operator, double[][] mixing, List<double[]> given) {
    this.operator = operator;
    this.mixing = mixing;
    given.forEach(load -> loads.add(expand(basis, load.clone(), DIRECTIONS + given.size() + 1)));
  }

  /** The x_i, with a residual of at most some norm. */
  public static List<double[]> solve(
      UnaryOperator<double[]> operator, double[][] mixing, List<double[]> loads, double allowed) {
    List<double[]> solution = loads.stream().map(load -> new double[load.length]).toList();
    List<double[]> left = loads;
    for (int restart = 0; restart < RESTARTS && !left.isEmpty(); restart++) {
      left = new Sylvester(operator, mixing, left).improve(solution, allowed);
    }
    return solution;
  }

  /**
   * Adds to an orthonormal basis what a vector has beyond it, which it takes over, and returns the
   * vector's coordinates in an array of some length.
   */
  public static double[] expand(List<double[]> basis, double[] vector, int length) {
    double[] coordinates = new double[length];
    double first = norm(vector);
    double left = first;
    // Where most of it cancels, what is left is not yet orthogonal.
    for (double before = Double.POSITIVE_INFINITY;
        left > DEPENDENT * first && left < before / 100;
        left = norm(vector)) {
      before = left;
      for (int k = 0; k < basis.size(); k++) {
        double share = Vectors.dot(basis.get(k), vector, 0, vector.length);
        coordinates[k] += share;
        Dense.subtract(vector, share, basis.get(k));
      }
    }
    if (left > DEPENDENT * first) {
      coordinates[basis.size()] = left;
      for (int k = 0; k < vector.length; k++) {
        vector[k] /= left;
      }
      basis.add(vector);
    }
    return coordinates;
  }

  private static double norm(double[] vector) {
    return Math.sqrt(Vectors.dot(vector, vector, 0, vector.length));
  }

  /** Adds to a solution, and returns the residuals unless they are small. */
  private List<double[]> improve(List<double[]> solution, double allowed) {
    int count = mixing.length;
    while (true) {
      double[] found = projected();
      double[][] left =
          IntStream.range(images.size(), basis.size())
              .mapToObj(row -> residual(row, found))
              .toArray(double[][]::new);
      double[] sizes = Arrays.stream(left).mapToDouble(Sylvester::norm).toArray();
      boolean small = sizes.length == 0 || (!images.isEmpty() && !(norm(sizes) > allowed));
      if (small || images.size() == DIRECTIONS) {

        for (int k = 0; k < found.length; k++) {
          Dense.subtract(solution.get(k % count), -found[k], basis.get(k / count));
        }
        return small
            ? List.of()
            : IntStream.range(0, count).mapToObj(i -> vector(left, i)).toList();
      }
      advance(
          images.size()
              + IntStream.range(0, sizes.length)
                  .boxed()
                  .max(Comparator.comparingDouble(row -> sizes[row]))
                  .orElseThrow());
      for (int more = images.size() / UNCHECKED;
          more > 0 && images.size() < Math.min(DIRECTIONS, basis.size());
          more--) {
        advance(basis.size() - 1);
      }
    }
  }

  private double[] vector(double[][] left, int index) {
    double[] vector = new double[basis.get(0).length];
    for (int row = 0; row < left.length; row++) {
      Dense.subtract(vector, -left[row][index], basis.get(images.size() + row));
    }
    return vector;
  }

  /** Applies T to the direction in which most is left. */
  private void advance(int direction) {
    int next = images.size();
    Collections.swap(basis, next, direction);
    for (double[] coordinates : Stream.concat(images.stream(), loads.stream()).toList()) {
      double own = coordinates[next];
      coordinates[next] = coordinates[direction];
      coordinates[direction] = own;
    }
    images.add(expand(basis, operator.apply(basis.get(next)), loads.get(0).length));
  }

  /** Galerkin's solution, by direction and then by i. */
  private double[] projected() {
    int count = mixing.length;
    int size = count * images.size();
    double[][] rows = new double[size][size + 1];
    for (int row = 0; row < size; row++) {
      for (int column = 0; column < images.size(); column++) {
        double entry = images.get(column)[row / count];
        for (int j = 0; entry != 0 && j < count; j++) {
          rows[row][column * count + j] = entry * mixing[row % count][j];
        }
      }
      rows[row][row] += 1;
      rows[row][size] = loads.get(row % count)[row / count];
    }
    return Dense.solve(rows);
  }

  /** What that leaves of each equation in one further direction. */
  private double[] residual(int row, double[] found) {
    int count = mixing.length;
    double[] image = new double[count];
    for (int k = 0; k < found.length; k++) {
      image[k % count] += images.get(k / count)[row] * found[k];
    }
    return IntStream.range(0, count)
        .mapToDouble(i -> loads.get(i)[row] - Vectors.dot(mixing[i], image, 0, count))
        .toArray();
  }
}
