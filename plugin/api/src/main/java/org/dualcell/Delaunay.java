package org.dualcell;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Bowyer and Watson's triangulation of points in the plane or in space. Tiny random weights settle
 * the ties of gridded points, and leave every point in its place.
 */
final class Delaunay {
  /** The enclosing simplex is so many times as large as the points' box. */
  private static final double FAR = 1e4;

  /**
   * A point's greatest weight, against its squared spacing: far above rounding, far below sight.
   */
  private static final double WEIGHT = 1e-5;

  /** The domain may leave the hull by this share of a cell, as rounded coordinates make it. */
  private static final double REACH = 1e-3;

  /** A simplex is flat if its determinant is below this share of the product of its edges. */
  private static final double FLAT = 1e-12;

  private final PointTree points;
  private final int dimension;

  /** In a box of unit size; the corners of the enclosing simplex come last. */
  private final double[][] places;

  private final double[] weights;
  private final List<Cell> cells = new ArrayList<>();

  private static final class Cell {
    final int[] vertices;
    final @Nullable Cell[] neighbours;
    boolean removed;

    Cell(int[] vertices) {
      this.vertices = vertices;
      neighbours = new Cell[vertices.length];
    }
  }

  private record Side(Cell cell, int opposite) {}

  Delaunay(PointTree points, double[] spacings) {
    this.points = points;
    dimension = points.dimension;
    places = new double[points.count + dimension + 1][dimension];
    weights = new double[places.length];
    Box box =
        Box.around(
            IntStream.range(0, points.count).mapToObj(points::at).toArray(double[][]::new),
            dimension);
    SplittableRandom random = new SplittableRandom(0);
    for (int point = 0; point < points.count; point++) {
      double[] at = points.at(point);
      Arrays.setAll(places[point], axis -> (at[axis] - box.low()[axis]) / box.diagonal());
      weights[point] = WEIGHT * random.nextDouble() * Math.pow(spacings[point] / box.diagonal(), 2);
    }
    for (int corner = 0; corner <= dimension; corner++) {
      int far = corner;
      Arrays.setAll(places[points.count + corner], axis -> FAR * (axis == far ? dimension : -1));
    }
    cells.add(new Cell(IntStream.rangeClosed(points.count, points.count + dimension).toArray()));
    // Rounds of doubling size keep the cavities small, and the tree's order the walks short.
    for (int stride = Integer.highestOneBit(points.count);
        points.count > dimension && stride > 0;
        stride /= 2) {
      for (int k = stride - 1; k < points.count; k += 2 * stride) {
        insert(points.order[k]);
      }
    }
  }

  /** The determinant of a simplex, with the vertex at one corner replaced unless that is -1. */
  private double determinant(int[] vertices, int corner, int replacement) {
    int[] own = vertices.clone();
    if (corner >= 0) {
      own[corner] = replacement;
    }
    // Differences from a point of the data lose no digits to the distant corners.
    int base = 0;
    for (int k = 1; k < own.length; k++) {
      base = own[k] < own[base] ? k : base;
    }
    double[] origin = places[own[base]];
    own[base] = own[0];
    double[] e = {0, 0, 0, 0, 0, 0, 0, 0, 1};
    for (int k = 0; k < dimension * dimension; k++) {
      e[k / dimension * 3 + k % dimension] =
          places[own[k / dimension + 1]][k % dimension] - origin[k % dimension];
    }
    return (base == 0 ? 1 : -1)
        * (e[0] * (e[4] * e[8] - e[5] * e[7])
            - e[1] * (e[3] * e[8] - e[5] * e[6])
            + e[2] * (e[3] * e[7] - e[4] * e[6]));
  }

  private double[] barycentric(Cell cell, int point) {
    double whole = determinant(cell.vertices, -1, 0);
    double[] lambda = new double[dimension + 1];
    Arrays.setAll(lambda, corner -> determinant(cell.vertices, corner, point) / whole);
    return lambda;
  }

  /** Whether the point lies within the cell's weighted circumsphere. */
  private boolean conflicts(Cell cell, int point) {
    double[] lambda = barycentric(cell, point);
    double height = 0;
    for (int corner = 0; corner <= dimension; corner++) {
      double lifted = weights[cell.vertices[corner]];
      for (int axis = 0; axis < dimension; axis++) {
        lifted += Math.pow(places[cell.vertices[corner]][axis] - places[point][axis], 2);
      }
      height += lambda[corner] * lifted;
    }
    return height > weights[point];
  }

  private Cell locate(int point) {
    Cell cell = cells.get(cells.size() - 1);
    for (int step = 0; step < cells.size() && !conflicts(cell, point); step++) {
      double[] lambda = barycentric(cell, point);
      int exit = 0;
      for (int corner = 1; corner <= dimension; corner++) {
        exit = lambda[corner] < lambda[exit] ? corner : exit;
      }
      cell = Objects.requireNonNullElse(cell.neighbours[exit], cell);
    }
    return cell;
  }

  private void insert(int point) {
    List<Cell> cavity = new ArrayList<>(List.of(locate(point)));
    cavity.get(0).removed = true;
    Map<Long, Side> open = new HashMap<>();
    for (int k = 0; k < cavity.size(); k++) {
      Cell cell = cavity.get(k);
      for (int corner = 0; corner <= dimension; corner++) {
        Cell across = cell.neighbours[corner];
        if (across != null && !across.removed && conflicts(across, point)) {
          across.removed = true;
          cavity.add(across);
        } else if (across == null || !across.removed) {
          fill(cell, corner, point, open);
        }
      }
    }
  }

  /** Joins the point to a side of the cavity. */
  private void fill(Cell old, int corner, int point, Map<Long, Side> open) {
    Cell cell = new Cell(old.vertices.clone());
    cell.vertices[corner] = point;
    Cell across = old.neighbours[corner];
    cell.neighbours[corner] = across;
    if (across != null) {
      across.neighbours[Arrays.asList(across.neighbours).indexOf(old)] = cell;
    }
    for (int opposite = 0; opposite <= dimension; opposite++) {
      long low = Integer.MAX_VALUE;
      long high = 0;
      for (int k = 0; k <= dimension; k++) {
        if (k != corner && k != opposite) {
          low = Math.min(low, cell.vertices[k]);
          high = Math.max(high, cell.vertices[k]);
        }
      }
      Side other =
          opposite == corner ? null : open.putIfAbsent(low << 32 | high, new Side(cell, opposite));
      if (other != null) {
        cell.neighbours[opposite] = other.cell;
        other.cell.neighbours[other.opposite] = cell;
      }
    }
    cells.add(cell);
  }

  private boolean kept(Cell cell) {
    if (cell.removed || Arrays.stream(cell.vertices).anyMatch(vertex -> vertex >= points.count)) {
      return false;
    }
    double size =
        Box.around(
                Arrays.stream(cell.vertices)
                    .mapToObj(vertex -> places[vertex])
                    .toArray(double[][]::new),
                dimension)
            .diagonal();
    return Math.abs(determinant(cell.vertices, -1, 0)) > FLAT * Math.pow(size, dimension);
  }

  /** The function that is linear in each cell, with these values at the points. */
  Field interpolate(String name, double[] values) {
    int[] corners =
        cells.stream()
            .filter(this::kept)
            .flatMapToInt(cell -> Arrays.stream(cell.vertices))
            .toArray();
    if (corners.length == 0) {
      throw new InputException(
          name
              + ": the points lie in one "
              + (dimension == 2 ? "line" : "plane")
              + ", so they enclose nothing; add points, or choose the interpolation \"nearest\"");
    }
    int[] used = Arrays.stream(corners).distinct().sorted().toArray();
    Mesh mesh =
        Mesh.builder(
                dimension,
                Arrays.stream(used).mapToObj(points::at).flatMapToDouble(Arrays::stream).toArray(),
                Arrays.stream(corners).map(point -> Arrays.binarySearch(used, point)).toArray())
            .naming(cell -> name + ": a cell between the points")
            .build();
    return new MeshData(
        name,
        mesh,
        Arrays.stream(used).mapToDouble(point -> values[point]).toArray(),
        false,
        REACH,
        "linear data end at the hull of their points, so add points around the mesh, or choose the"
            + " interpolation \"nearest\"");
  }
}
