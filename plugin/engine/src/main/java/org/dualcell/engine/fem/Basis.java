package org.dualcell.engine.fem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * The hierarchical basis of a degree on a cell, after Sherwin and Karniadakis.
 *
 * <p>Each function belongs to a corner, an edge, a triangle or the tetrahedron, its support. It is
 * the product of the support's barycentric coordinates and of Jacobi polynomials in them. Functions
 * are listed by degree, so those of a lower basis come first. From degree 3 on they take the
 * corners in the order of their vertices' numbers, so that neighbouring cells agree.
 *
 * <p>Derivatives are by the coordinates of corners 1 to 3, with that of corner 0 as their rest.
 */
public final class Basis {
  /** The highest degree. Beyond it, interpolation on a lattice loses too many digits. */
  public static final int HIGHEST = 8;

  /** The numbers per function in a table of jets: the value and three derivatives. */
  public static final int JET = 4;

  /** The numbers per function in a table of second derivatives: 11, 21, 22, 31, 32, 33. */
  public static final int HESSIAN = 6;

  /** The jets of the barycentric coordinates at corner 0. */
  private static final double[] CORNERS = {1, -1, -1, -1, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1};

  /** Two bits per corner. */
  private static final int ORDERS = 256;

  private static final int ASCENDING = 0b11_10_01_00;
  private static final AtomicReferenceArray<@Nullable Basis> KNOWN =
      new AtomicReferenceArray<>(3 * (HIGHEST + 1) * ORDERS);

  /**
   * One function.
   *
   * @param support a bit for each corner of its support
   * @param index its number among those of its support and degree
   * @param factors it is their product; each is a constant and three slopes
   */
  record Member(int support, int index, double[] factors) {
    int degree() {
      return factors.length / JET;
    }
  }

  /** The number of functions. */
  public final int size;

  public final int dimension;
  public final int degree;
  final Member[] members;
  private final Map<Rule, double[]> jets = new ConcurrentHashMap<>();
  private final Map<Rule, double[]> hessians = new ConcurrentHashMap<>();
  private volatile @Nullable Moments moments;

  private Basis(int dimension, int degree, int order) {
    this.dimension = dimension;
    this.degree = degree;
    List<Member> list = new ArrayList<>();
    for (int corner = 0; corner <= dimension; corner++) {
      list.add(member(new int[] {corner}, 0, 0, 0, 0));
    }
    for (int edge = 0; degree > 1 && edge < dimension * (dimension + 1) / 2; edge++) {
      list.add(member(new int[] {Simplex.from(edge), Simplex.to(edge)}, 0, 0, 0, 0));
    }
    for (int own = 3; own <= degree; own++) {
      for (int ranks = 3; ranks < 2 << dimension; ranks++) {
        addMembers(list, corners(ranks, order), own);
      }
    }
    members = list.toArray(new Member[0]);
    size = members.length;
  }

  private static int[] corners(int ranks, int order) {
    int[] corners = new int[Integer.bitCount(ranks)];
    for (int rank = 0, next = 0; next < corners.length; rank++) {
      if ((ranks >> rank & 1) != 0) {
        corners[next++] = order >> (2 * rank) & 3;
      }
    }
    return corners;
  }

  private static void addMembers(List<Member> list, int[] corners, int degree) {
    int free = degree - corners.length;
    int index = 0;
    for (int third = 0; corners.length > 1 && third <= (corners.length > 3 ? free : 0); third++) {
      for (int second = 0;
          second <= Math.min(corners.length > 2 ? free : 0, free - third);
          second++) {
        list.add(member(corners, index++, free - second - third, second, third));
      }
    }
  }

  /** The function whose Jacobi polynomials have these degrees, scaled to a height of about 1. */
  private static Member member(int[] corners, int index, int... degrees) {
    double[] factors = new double[JET * (corners.length + degrees[0] + degrees[1] + degrees[2])];
    int support = 0;
    int next = 0;
    for (int corner : corners) {
      support |= 1 << corner;
      addCoordinate(factors, next++, corner, 1);
    }
    for (int last = 1, below = 0; last < corners.length; below += degrees[last - 1], last++) {
      for (double root :
          new JacobiPolynomial(degrees[last - 1], 2 * (below + last) - 1, 1).roots()) {
        for (int k = 0; k <= last; k++) {
          addCoordinate(factors, next, corners[k], (k == last ? 1 : -1) - root);
        }
        next++;
      }
    }
    // Its height is the same in any order of the corners, so neighbours scale alike.
    double scale = 1 / height(factors, corners);
    for (int k = 0; k < JET; k++) {
      factors[k] *= scale;
    }
    return new Member(support, index, factors);
  }

  private static void addCoordinate(double[] factors, int factor, int corner, double times) {
    factors[JET * factor + corner] += times;
    for (int other = 1; corner == 0 && other < JET; other++) {
      factors[JET * factor + other] -= times;
    }
  }

  private static double height(double[] factors, int[] corners) {
    if (factors.length == JET * corners.length) {
      return Math.pow(corners.length, -corners.length);
    }
    Rule rule = Rule.of(corners.length - 1, 2 * factors.length / JET + 2);
    double[] lambda = new double[4];
    double[] jet = new double[JET];
    double height = 0;
    for (int point = 0; point < rule.size(); point++) {
      for (int k = 0; k < corners.length; k++) {
        lambda[corners[k]] = rule.points()[4 * point + k];
      }
      multiply(factors, lambda, 0, jet, 0);
      height = Math.max(height, Math.abs(jet[0]));
    }
    return height;
  }

  /** The basis for a cell whose vertices start at {@code cells[first]}. */
  public static Basis of(int dimension, int degree, int[] cells, int first) {
    int order = degree > 2 ? 0 : ASCENDING;
    for (int corner = 1; degree > 2 && corner <= dimension; corner++) {
      int rank = 0;
      for (int other = 0; other <= dimension; other++) {
        rank += cells[first + other] < cells[first + corner] ? 1 : 0;
      }
      order |= corner << (2 * rank);
    }
    int slot = (3 * degree + dimension - 1) * ORDERS + order;
    Basis basis = KNOWN.get(slot);
    if (basis == null) {
      basis = new Basis(dimension, degree, order);
      KNOWN.set(slot, basis);
    }
    return basis;
  }

  /** The number of polynomials of a degree on a simplex. */
  public static int size(int dimension, int degree) {
    return dimension == 0 ? 1 : size(dimension - 1, degree) * (degree + dimension) / dimension;
  }

  /** A bit for each corner of a function's support. */
  public int support(int function) {
    return members[function].support;
  }

  private static void multiply(
      double[] factors, double[] lambda, int start, double[] jets, int at) {
    double value = 1;
    double first = 0;
    double second = 0;
    double third = 0;
    for (int k = 0; k < factors.length; k += JET) {
      double factor = factor(factors, k, lambda, start);
      first = first * factor + value * factors[k + 1];
      second = second * factor + value * factors[k + 2];
      third = third * factor + value * factors[k + 3];
      value *= factor;
    }
    jets[at] = value;
    jets[at + 1] = first;
    jets[at + 2] = second;
    jets[at + 3] = third;
  }

  private static double factor(double[] factors, int k, double[] lambda, int start) {
    return factors[k]
        + factors[k + 1] * lambda[start + 1]
        + factors[k + 2] * lambda[start + 2]
        + factors[k + 3] * lambda[start + 3];
  }

  /** Puts every function's jet at a point into a table. */
  void evaluate(double[] lambda, int start, double[] table, int at) {
    int first = Math.min(size, (dimension + 1) * (dimension + 2) / 2);
    System.arraycopy(CORNERS, 0, table, at, JET * (dimension + 1));
    for (int corner = 0; corner <= dimension; corner++) {
      table[at + JET * corner] = lambda[start + corner];
    }
    // Most points are of degree 2, so its edges are spelt out.
    for (int k = dimension + 1; k < first; k++) {
      int a = Simplex.from(k - dimension - 1);
      int b = Simplex.to(k - dimension - 1);
      double atA = 4 * lambda[start + a];
      double atB = 4 * lambda[start + b];
      table[at + JET * k] = atA * lambda[start + b];
      table[at + JET * k + 1] = atA * CORNERS[JET * b + 1] + atB * CORNERS[JET * a + 1];
      table[at + JET * k + 2] = atA * CORNERS[JET * b + 2] + atB * CORNERS[JET * a + 2];
      table[at + JET * k + 3] = atA * CORNERS[JET * b + 3] + atB * CORNERS[JET * a + 3];
    }
    for (int k = first; k < size; k++) {
      multiply(members[k].factors, lambda, start, table, at + JET * k);
    }
  }

  /** The same for the second derivatives. */
  void evaluateHessians(double[] lambda, int start, double[] table, int at) {
    double[] jet = new double[JET];
    Arrays.fill(table, at, at + HESSIAN * size, 0);
    for (int function = 0; function < size; function++) {
      double[] factors = members[function].factors;
      Arrays.fill(jet, 0);
      jet[0] = 1;
      for (int k = 0; k < factors.length; k += JET) {
        double factor = factor(factors, k, lambda, start);
        for (int a = 1, slot = at + HESSIAN * function; a < JET; a++) {
          for (int b = 1; b <= a; b++, slot++) {
            table[slot] = table[slot] * factor + jet[a] * factors[k + b] + jet[b] * factors[k + a];
          }
        }
        for (int a = 1; a < JET; a++) {
          jet[a] = jet[a] * factor + jet[0] * factors[k + a];
        }
        jet[0] *= factor;
      }
    }
  }

  /** The jets, or else the second derivatives, at all points of a shared rule. */
  double[] table(Rule rule, boolean second) {
    Map<Rule, double[]> known = second ? hessians : jets;
    double[] table = known.get(rule);
    if (table == null) {
      int stride = size * (second ? HESSIAN : JET);
      table = new double[rule.size() * stride];
      for (int point = 0; point < rule.size(); point++) {
        if (second) {
          evaluateHessians(rule.points(), 4 * point, table, point * stride);
        } else {
          evaluate(rule.points(), 4 * point, table, point * stride);
        }
      }
      known.put(rule, table);
    }
    return table;
  }

  /** How often an entry of the second derivatives stands in their matrix. */
  public static int multiplicity(int entry) {
    return entry == 0 || entry == 2 || entry == 5 ? 1 : 2;
  }

  /** The means that constant coefficients need. */
  public Moments moments() {
    Moments known = moments;
    if (known == null) {
      known = new Moments(this);
      moments = known;
    }
    return known;
  }
}
