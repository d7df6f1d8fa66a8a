package org.dualcell;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;

/**
 * The size and shape that cells should have, as a Riemannian metric in which their edges have the
 * length 1. It is constant in each cell of a mesh, and is held as the lengths of that cell's own
 * edges: an edge of length 4 should become four. So it loses no digits however thin a cell is.
 */
public final class Metric {
  /** An edge that is longer than this is nearer to 1 once it is halved. */
  static final double LONG = Math.sqrt(2);

  private final Mesh mesh;
  private final int edges;
  private final double[] lengths;

  private Metric(Mesh mesh, double[] lengths) {
    this.mesh = mesh;
    this.lengths = lengths;
    edges = edges(mesh);
    if (lengths.length != edges * mesh.cellCount()) {
      throw new InputException("a metric needs " + edges + " lengths for each cell");
    }
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      if (!simplicial(cell)) {
        throw new InputException(
            "the lengths of cell "
                + cell
                + " in a metric are "
                + Arrays.toString(Arrays.copyOfRange(lengths, cell * edges, (cell + 1) * edges))
                + "; give those of a cell that is not flat");
      }
    }
  }

  private static int edges(Mesh mesh) {
    return mesh.dimension() * (mesh.dimension() + 1) / 2;
  }

  private boolean simplicial(int cell) {
    boolean positive = pieces(cell) > 0 && pieces(cell) <= Double.MAX_VALUE;
    for (int edge = 0; edge < edges; edge++) {
      positive &= lengths[cell * edges + edge] > 0;
    }
    return positive
        && (edges < 6
            || product(cell, 1, 1) * product(cell, 2, 2) > Math.pow(product(cell, 1, 2), 2));
  }

  /**
   * The metric in which the edges have these lengths. Each cell lists those between its corners 0
   * and 1, 0 and 2, 1 and 2, 0 and 3, 1 and 3, and 2 and 3, as far as it has them.
   *
   * @throws InputException if no cell can have them
   */
  public static Metric of(Mesh mesh, double[] lengths) {
    return new Metric(mesh, lengths.clone());
  }

  /** The metric that cuts each cell into some pieces of its own shape. */
  public static Metric of(Mesh mesh, IntToDoubleFunction pieces) {
    int edges = edges(mesh);
    double[] lengths = new double[edges * mesh.cellCount()];
    Arrays.setAll(lengths, k -> Math.pow(pieces.applyAsDouble(k / edges), 1.0 / mesh.dimension()));
    return new Metric(mesh, lengths);
  }

  /**
   * The metric that cuts each cell into some slices across a direction, and keeps its size along
   * the others.
   *
   * @param slices by cell; 1 keeps it as it is
   * @param normals by cell, a vector across the slices, of any length but 0
   */
  public static Metric across(
      Mesh mesh, IntToDoubleFunction slices, IntFunction<double[]> normals) {
    int edges = edges(mesh);
    double[] lengths = new double[edges * mesh.cellCount()];
    Arrays.fill(lengths, 1);
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      double count = slices.applyAsDouble(cell);
      double[] normal = count == 1 ? new double[0] : normals.apply(cell);
      double[] rises = new double[edges];
      for (int b = 1, edge = 0; b <= mesh.dimension(); b++) {
        for (int a = 0; a < b; a++, edge++) {
          for (int axis = 0; axis < Math.min(normal.length, mesh.dimension()); axis++) {
            rises[edge] += normal[axis] * offset(mesh, cell, a, b, axis);
          }
        }
      }
      // The square of the cell's size across the slices, in which a regular one has its edge's.
      double size =
          Arrays.stream(rises).map(rise -> rise * rise).sum() * 2 / (mesh.dimension() + 1);
      for (int edge = 0; count != 1 && edge < edges; edge++) {
        lengths[cell * edges + edge] =
            Math.sqrt(1 + (count * count - 1) * rises[edge] * rises[edge] / size);
      }
    }
    return new Metric(mesh, lengths);
  }

  private static double offset(Mesh mesh, int cell, int from, int to, int axis) {
    return mesh.coordinate(mesh.vertex(cell, to), axis)
        - mesh.coordinate(mesh.vertex(cell, from), axis);
  }

  /** This metric with each cell's lengths multiplied by a factor, which keeps the shapes. */
  public Metric times(IntToDoubleFunction factors) {
    double[] scaled = new double[lengths.length];
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      double factor = factors.applyAsDouble(cell);
      for (int k = cell * edges; k < (cell + 1) * edges; k++) {
        scaled[k] = factor * lengths[k];
      }
    }
    return new Metric(mesh, scaled);
  }

  /** The mesh whose cells it refers to. */
  public Mesh mesh() {
    return mesh;
  }

  /** The length of the edge between two corners of a cell. */
  public double length(int cell, int corner, int other) {
    int high = Math.max(corner, other);
    return corner == other
        ? 0
        : lengths[cell * edges + high * (high - 1) / 2 + Math.min(corner, other)];
  }

  /** The symmetric matrix M of a cell, in which a vector v has the squared length v . M v. */
  public double[][] tensor(int cell) {
    int dimension = mesh.dimension();
    double[][] spans = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    for (int k = 0; k < dimension * dimension; k++) {
      spans[k / dimension][k % dimension] = offset(mesh, cell, 0, k / dimension + 1, k % dimension);
    }
    // The cofactors over the determinant are the gradients of the barycentric coordinates.
    double[][] cofactors = new double[3][3];
    double determinant = 0;
    for (int k = 0; k < 9; k++) {
      double[] next = spans[(k / 3 + 1) % 3];
      double[] last = spans[(k / 3 + 2) % 3];
      cofactors[k / 3][k % 3] =
          next[(k + 1) % 3] * last[(k + 2) % 3] - next[(k + 2) % 3] * last[(k + 1) % 3];
      determinant += k < 3 ? spans[0][k] * cofactors[0][k] : 0;
    }
    double[][] tensor = new double[dimension][dimension];
    for (int a = 0; a < dimension; a++) {
      for (int b = 0; b < dimension; b++) {
        double product = product(cell, a + 1, b + 1) / determinant / determinant;
        for (int k = 0; k < dimension * dimension; k++) {
          tensor[k / dimension][k % dimension] +=
              product * cofactors[a][k / dimension] * cofactors[b][k % dimension];
        }
      }
    }
    return tensor;
  }

  double longest(int cell) {
    return Arrays.stream(lengths, cell * edges, (cell + 1) * edges).max().orElseThrow();
  }

  /** The inner product of the edges from corner 0 to two others. */
  private double product(int cell, int a, int b) {
    if (Math.max(a, b) > mesh.dimension()) {
      return a == b ? 1 : 0;
    }
    double first = length(cell, 0, a);
    double second = length(cell, 0, b);
    double between = length(cell, a, b);
    return (first * first + second * second - between * between) / 2;
  }

  /** How many regular cells of size 1 a cell holds; below 1 where the metric coarsens. */
  public double pieces(int cell) {
    double xy = product(cell, 1, 2);
    double xz = product(cell, 1, 3);
    double yz = product(cell, 2, 3);
    double determinant =
        product(cell, 1, 1) * (product(cell, 2, 2) * product(cell, 3, 3) - yz * yz)
            - xy * (xy * product(cell, 3, 3) - 2 * xz * yz)
            - xz * xz * product(cell, 2, 2);
    return Math.sqrt(Math.scalb(determinant, mesh.dimension()) / (mesh.dimension() + 1));
  }
}
