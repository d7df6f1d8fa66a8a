package org.dualcell.engine.refine;

import java.util.List;
import java.util.Map;
import org.dualcell.Mesh;
import org.dualcell.Metric;
import org.dualcell.engine.shape.Point;
import org.dualcell.engine.shape.Spot;
import org.jspecify.annotations.Nullable;

/** The old mesh with its metric, in which the cells of a new one are located and measured. */
final class Background {
  /** A walk starts beside its goal, so a longer one is going round in circles. */
  private static final int LONGEST_WALK = 100;

  /**
   * A cell of the old mesh.
   *
   * @param slopes the gradients of the barycentric coordinates of the corners from 1 on
   * @param rows those of the map that makes the metric Euclid's
   * @param determinant that map's
   */
  private record Frame(Point origin, Point[] slopes, Point[] rows, double determinant) {
    double squaredLength(Point vector) {
      double sum = 0;
      for (Point row : rows) {
        double component = row.dot(vector);
        sum += component * component;
      }
      return sum;
    }
  }

  private final Mesh mesh;
  private final Metric metric;
  private final Faces faces;
  private final @Nullable Frame[] frames;

  /** By cell, what adds to the metric. */
  private final Map<Integer, Spot> spots;

  Background(Metric metric, Map<Integer, Spot> spots, Faces faces) {
    this.spots = spots;
    mesh = metric.mesh();
    this.metric = metric;
    this.faces = faces;
    frames = new Frame[mesh.cellCount()];
  }

  private Frame frame(int cell) {
    Frame known = frames[cell];
    if (known == null) {
      known = measure(cell);
      frames[cell] = known;
    }
    return known;
  }

  /** The rows are the slopes times Cholesky's factor of the edges' inner products. */
  private Frame measure(int cell) {
    int dimension = mesh.dimension();
    Point origin = Point.of(mesh, mesh.vertex(cell, 0));
    Point[] edges = {Point.ZERO, Point.ZERO, new Point(0, 0, 1)};
    for (int k = 0; k < dimension; k++) {
      edges[k] = Point.of(mesh, mesh.vertex(cell, k + 1)).minus(origin);
    }
    double volume = edges[0].cross(edges[1]).dot(edges[2]);
    Point[] slopes = new Point[dimension];
    for (int k = 0; k < dimension; k++) {
      slopes[k] = edges[(k + 1) % 3].cross(edges[(k + 2) % 3]).times(1 / volume);
    }
    double[][] factor = new double[dimension][dimension];
    Point[] rows = new Point[dimension];
    double determinant = 1 / volume;
    for (int i = 0; i < dimension; i++) {
      rows[i] = Point.ZERO;
      for (int j = i; j < dimension; j++) {
        double product =
            (square(cell, 0, i + 1) + square(cell, 0, j + 1) - square(cell, i + 1, j + 1)) / 2;
        for (int k = 0; k < i; k++) {
          product -= factor[k][i] * factor[k][j];
        }
        factor[i][j] = i == j ? Math.sqrt(product) : product / factor[i][i];
        rows[i] = rows[i].plus(factor[i][j], slopes[j]);
      }
      determinant *= factor[i][i];
    }
    return new Frame(origin, slopes, rows, determinant);
  }

  private double square(int cell, int corner, int other) {
    double length = metric.length(cell, corner, other);
    return length * length;
  }

  /** Whether the metric varies within a cell. */
  boolean spotted(int cell) {
    return spot(cell) != null;
  }

  private @Nullable Spot spot(int cell) {
    return spots.isEmpty() ? null : spots.get(cell);
  }

  /** That of an edge in an old cell's metric. */
  double length(int cell, Point from, Point to) {
    Spot spot = spot(cell);
    return Math.sqrt(
        frame(cell).squaredLength(to.minus(from))
            + (spot == null ? 0 : spot.squaredLength(from, to)));
  }

  /** The cell that holds a point, or the last on the way there, without crossing a face. */
  int locate(int start, Point point) {
    int cell = start;
    for (int step = 0, before = -1; step < LONGEST_WALK; step++) {
      Frame frame = frame(cell);
      Point offset = point.minus(frame.origin);
      int next = -1;
      double least = -1e-9;
      double rest = 1;
      for (int corner = mesh.dimension(); corner >= 0; corner--) {
        double lambda = corner == 0 ? rest : frame.slopes[corner - 1].dot(offset);
        rest -= lambda;
        int across = lambda < least ? faces.neighbor(cell, corner) : -1;
        if (across >= 0 && across != before) {
          least = lambda;
          next = across;
        }
      }
      if (next < 0) {
        break;
      }
      before = cell;
      cell = next;
    }
    return cell;
  }

  /**
   * The mean ratio of a simplex in an old cell's metric: 1 if it is regular, 0 if it is flat, and
   * negative if it is turned over.
   */
  double quality(int cell, Point[] corners) {
    Frame frame = frame(cell);
    Spot spot = spot(cell);
    Point middle = spot == null ? Point.ZERO : Point.centroid(List.of(corners));
    double squares = 0;
    for (int b = 1; b < corners.length; b++) {
      for (int a = 0; a < b; a++) {
        squares += frame.squaredLength(corners[b].minus(corners[a]));
        squares += spot == null ? 0 : spot.squaredLength(middle, corners[a], corners[b]);
      }
    }
    double measure =
        (spot == null ? frame.determinant : spot.density(middle, frame.rows, frame.determinant))
            * Point.measure(corners);
    return corners.length == 3
        ? 4 * Math.sqrt(3) * measure / squares
        : Math.copySign(12 * Math.cbrt(9 * measure * measure) / squares, measure);
  }
}
