package org.dualcell.engine.fem;

import java.util.Arrays;

/**
 * The geometry of one cell at a time; each thread has its own. Positions are relative to the cell's
 * first corner, so a mesh far from the origin loses no digits.
 */
public final class Simplex {
  /** A mesher's cells are seldom so many times as long as thick. */
  private static final double THIN = 10;

  private static final int[] FROM = {0, 0, 1, 0, 1, 2};
  private static final int[] TO = {1, 2, 2, 3, 3, 3};

  public final Grid grid;
  public final int corners;
  public final int edges;
  public final int[] vertex = new int[4];
  public final double[] origin = new double[3];

  /** Each corner's position less the origin. */
  public final double[] offset = new double[12];

  /** The gradient of each corner's barycentric coordinate. */
  public final double[] slope = new double[12];

  public int cell;
  public double measure;

  /** A simplex with no cell loaded yet. */
  public Simplex(Grid grid) {
    this.grid = grid;
    corners = grid.corners;
    edges = corners * grid.dimension / 2;
  }

  /** The lower corner of an edge. A triangle's edges are the first three of a tetrahedron's. */
  public static int from(int edge) {
    return FROM[edge];
  }

  /** The higher corner of an edge. */
  public static int to(int edge) {
    return TO[edge];
  }

  /** The edge between the two corners whose bits are set. */
  static int edgeOf(int corners) {
    int high = 31 - Integer.numberOfLeadingZeros(corners);
    return high * (high - 1) / 2 + Integer.numberOfTrailingZeros(corners);
  }

  /** The inner product of the vectors with these indices. */
  public static double dot(double[] a, int i, double[] b, int j) {
    return a[3 * i] * b[3 * j] + a[3 * i + 1] * b[3 * j + 1] + a[3 * i + 2] * b[3 * j + 2];
  }

  /** v . M w, for a matrix by rows of three and the vectors with these indices. */
  public static double between(double[] v, int i, double[] matrix, double[] w, int j) {
    return v[3 * i] * dot(matrix, 0, w, j)
        + v[3 * i + 1] * dot(matrix, 1, w, j)
        + v[3 * i + 2] * dot(matrix, 2, w, j);
  }

  /** One component of the transpose of such a matrix times the vector with an index. */
  public static double transposed(double[] matrix, int axis, double[] w, int j) {
    return matrix[axis] * w[3 * j]
        + matrix[3 + axis] * w[3 * j + 1]
        + matrix[6 + axis] * w[3 * j + 2];
  }

  /** The length of a vector. */
  public static double length(double[] v) {
    return Math.sqrt(dot(v, 0, v, 0));
  }

  /** Moves to a cell. */
  public void load(int index) {
    cell = index;
    if (corners == 3) {
      loadTriangle(grid.cells, 3 * index, grid.coordinates);
    } else if (corners == 4) {
      loadTetrahedron(grid.cells, 4 * index, grid.coordinates);
    } else {
      loadSegment(grid.cells, 2 * index, grid.coordinates);
    }
  }

  private void loadSegment(int[] cells, int first, double[] coordinates) {
    vertex[0] = cells[first];
    vertex[1] = cells[first + 1];
    origin[0] = coordinates[vertex[0]];
    measure = coordinates[vertex[1]] - origin[0];
    offset[3] = measure;
    slope[3] = 1 / measure;
    slope[0] = -slope[3];
  }

  private void loadTriangle(int[] cells, int first, double[] coordinates) {
    int o = cells[first];
    vertex[0] = o;
    int a = cells[first + 1];
    vertex[1] = a;
    int b = cells[first + 2];
    vertex[2] = b;
    double x = coordinates[2 * o];
    origin[0] = x;
    double y = coordinates[2 * o + 1];
    origin[1] = y;
    double ax = coordinates[2 * a] - x;
    offset[3] = ax;
    double ay = coordinates[2 * a + 1] - y;
    offset[4] = ay;
    double bx = coordinates[2 * b] - x;
    offset[6] = bx;
    double by = coordinates[2 * b + 1] - y;
    offset[7] = by;
    measure = (ax * by - ay * bx) / 2;
    double inverse = 0.5 / measure;
    slope[3] = by * inverse;
    slope[4] = -bx * inverse;
    slope[6] = -ay * inverse;
    slope[7] = ax * inverse;
    slope[0] = -slope[3] - slope[6];
    slope[1] = -slope[4] - slope[7];
  }

  private void loadTetrahedron(int[] cells, int first, double[] coordinates) {
    for (int corner = 0; corner < 4; corner++) {
      vertex[corner] = cells[first + corner];
    }
    for (int axis = 0; axis < 3; axis++) {
      origin[axis] = coordinates[3 * vertex[0] + axis];
      offset[3 + axis] = coordinates[3 * vertex[1] + axis] - origin[axis];
      offset[6 + axis] = coordinates[3 * vertex[2] + axis] - origin[axis];
      offset[9 + axis] = coordinates[3 * vertex[3] + axis] - origin[axis];
    }
    cross(1, 2, 3);
    cross(2, 3, 1);
    cross(3, 1, 2);
    double determinant = dot(slope, 1, offset, 1);
    measure = determinant / 6;
    double inverse = 1 / determinant;
    for (int axis = 0; axis < 3; axis++) {
      slope[3 + axis] *= inverse;
      slope[6 + axis] *= inverse;
      slope[9 + axis] *= inverse;
      slope[axis] = -slope[3 + axis] - slope[6 + axis] - slope[9 + axis];
    }
  }

  private void cross(int into, int a, int b) {
    slope[3 * into] = offset[3 * a + 1] * offset[3 * b + 2] - offset[3 * a + 2] * offset[3 * b + 1];
    slope[3 * into + 1] = offset[3 * a + 2] * offset[3 * b] - offset[3 * a] * offset[3 * b + 2];
    slope[3 * into + 2] = offset[3 * a] * offset[3 * b + 1] - offset[3 * a + 1] * offset[3 * b];
  }

  /** A coordinate of a corner, exactly as the mesh has it. */
  public double coordinate(int corner, int axis) {
    return grid.coordinate(vertex[corner], axis);
  }

  /** Puts the vector along an edge, from its lower corner, into {@code along}. */
  public void edge(int edge, double[] along) {
    int from = 3 * FROM[edge];
    int to = 3 * TO[edge];
    along[0] = offset[to] - offset[from];
    along[1] = offset[to + 1] - offset[from + 1];
    along[2] = offset[to + 2] - offset[from + 2];
  }

  /** The squared distance of two corners. */
  public double squaredDistance(int a, int b) {
    double x = offset[3 * a] - offset[3 * b];
    double y = offset[3 * a + 1] - offset[3 * b + 1];
    double z = offset[3 * a + 2] - offset[3 * b + 2];
    return x * x + y * y + z * z;
  }

  /** That of the points with these indices among some barycentric coordinates, four each. */
  public double squaredDistance(double[] one, int i, double[] other, int j) {
    double squared = 0;
    for (int axis = 0; axis < 3; axis++) {
      double extent = 0;
      for (int k = 0; k < 4; k++) {
        extent += (one[4 * i + k] - other[4 * j + k]) * offset[3 * k + axis];
      }
      squared += extent * extent;
    }
    return squared;
  }

  /** The length of the longest edge. */
  public double diameter() {
    double squared = 0;
    for (int edge = 0; edge < edges; edge++) {
      squared = Math.max(squared, squaredDistance(FROM[edge], TO[edge]));
    }
    return Math.sqrt(squared);
  }

  /** The least height. */
  public double thickness() {
    double squared = 0;
    for (int corner = 0; corner < corners; corner++) {
      squared = Math.max(squared, dot(slope, corner, slope, corner));
    }
    return 1 / Math.sqrt(squared);
  }

  /** Whether it is so much longer than thick that it belongs to a layer. */
  public boolean thin() {
    return diameter() > THIN * thickness();
  }

  /** Lists the corners by ascending vertex, an order in which neighbouring cells agree. */
  public void rank(int[] ranked) {
    for (int corner = 0; corner < corners; corner++) {
      int rank = 0;
      for (int other = 0; other < corners; other++) {
        rank += vertex[other] < vertex[corner] ? 1 : 0;
      }
      ranked[rank] = corner;
    }
  }

  /** The same for the side opposite a corner. */
  public int[] rankedWithout(int opposite) {
    int[] ranked = new int[corners];
    rank(ranked);
    return Arrays.stream(ranked).filter(corner -> corner != opposite).toArray();
  }

  /** The measure of the facet opposite a corner. */
  public double facetMeasure(int corner) {
    return (corners - 1) * measure * Math.sqrt(dot(slope, corner, slope, corner));
  }

  /** The outward unit normal of the facet opposite a corner. */
  public double[] normal(int corner) {
    return normal(slope, corner);
  }

  static double[] normal(double[] slope, int corner) {
    double length = -Math.sqrt(dot(slope, corner, slope, corner));
    return new double[] {
      slope[3 * corner] / length, slope[3 * corner + 1] / length, slope[3 * corner + 2] / length
    };
  }

  /** Puts the barycentric coordinates of a point into {@code lambda}. */
  public void barycentric(double x, double y, double z, double[] lambda) {
    for (int corner = 0; corner < corners; corner++) {
      lambda[corner] =
          (corner == 0 ? 1 : 0)
              + slope[3 * corner] * (x - origin[0])
              + slope[3 * corner + 1] * (y - origin[1])
              + slope[3 * corner + 2] * (z - origin[2]);
    }
  }
}
