package org.dualcell.adapters.delaunay;

import java.util.Arrays;

/**
 * Brings a triangulation to the sizes asked for. It fills the largest empty circles first, measured
 * against the size wanted there, which spaces vertices evenly. Sweeps with a falling threshold take
 * the place of a priority queue, and stop when the mesh has as many cells as all pieces together.
 */
final class Sizing {
  /** The mean area of triangles whose circumradii are brought below 1 in this way. */
  private static final double AREA_PER_SQUARED_RADIUS = 0.8;

  /** A thin triangle counts as at most so many times its area. */
  private static final double MOST_INFLATION = 1.6;

  /** Triangles of more excess are split whatever the count of cells. */
  private static final double MOST_EXCESS = 1.35;

  /** Triangles of less excess stay whatever the count of cells. */
  private static final double LEAST_EXCESS = 0.7;

  private static final double COARSE_STEP = 0.65;
  private static final double FINE_STEP = 0.88;

  /** A sweep goes over the mesh so many times, so that one cut short favours no part of it. */
  private static final int ROUNDS = 8;

  /** The number of consecutive triangles that belong to the same round. */
  private static final int BLOCK = 16;

  /** The cells that are added later for each triangle that has yet to shrink. */
  private static final double CELLS_PER_OVERDUE = 0.7;

  /** A triangle has shrunk once it has less than this share of its parent's area. */
  private static final double SHRUNK = 0.99;

  private final Triangulation mesh;
  private final Insertion insertion;
  private final double[] pieces;

  /** For each given cell that is to be cut, its area; for the others, infinity. */
  private final double[] areas;

  /** For each settled triangle, its size over the size wanted; negated if it is overdue. */
  private float[] excesses;

  private int overdueCount;
  private double largest;

  Sizing(Triangulation mesh, Insertion insertion, double[] pieces) {
    this.mesh = mesh;
    this.insertion = insertion;
    this.pieces = pieces;
    areas = new double[pieces.length];
    for (int cell = 0; cell < areas.length; cell++) {
      areas[cell] = pieces[cell] > 1 ? mesh.given.area(cell) : Double.POSITIVE_INFINITY;
    }
    excesses = new float[mesh.apexes.length / 4];
  }

  /** Refines to about so many cells. No triangle may have been settled before. */
  void refine(double cells) {
    sweep(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
    double threshold = largest;
    while (threshold > MOST_EXCESS) {
      threshold = Math.max(MOST_EXCESS, COARSE_STEP * Math.min(threshold, largest));
      sweep(threshold, Double.POSITIVE_INFINITY);
    }
    while (threshold > LEAST_EXCESS && mesh.count + CELLS_PER_OVERDUE * overdueCount < cells) {
      threshold *= FINE_STEP;
      sweep(threshold, cells - CELLS_PER_OVERDUE * overdueCount);
    }
  }

  /** Whether a settled triangle lies in a cell that is to be cut, and is no smaller than it. */
  boolean overdue(int triangle) {
    return tooLargeFor(triangle, mesh.parent(triangle));
  }

  /** Whether a given cell is to be cut, and a triangle is no smaller than it. */
  boolean tooLargeFor(int triangle, int cell) {
    return mesh.area(triangle) > SHRUNK * areas[cell];
  }

  private void sweep(double threshold, double mostCells) {
    overdueCount = 0;
    largest = 0;
    int rounds = mostCells == Double.POSITIVE_INFINITY ? 1 : ROUNDS;
    for (int round = 0; round < rounds; round++) {
      for (int first = BLOCK * round; first < mesh.count; first += BLOCK * rounds) {
        sweepBlock(first, threshold, mostCells);
      }
    }
  }

  private void sweepBlock(int first, double threshold, double mostCells) {
    for (int triangle = first; triangle < first + BLOCK && triangle < mesh.count; triangle++) {
      if (!mesh.settled(triangle) || Math.abs(excesses[triangle]) > threshold) {
        reduce(triangle, threshold, mostCells);
      }
      float excess = excesses[triangle];
      overdueCount += excess < 0 ? 1 : 0;
      largest = Math.abs(excess) > largest ? Math.abs(excess) : largest;
    }
  }

  private void reduce(int triangle, double threshold, double mostCells) {
    while (true) {
      if (!mesh.settled(triangle)) {
        measure(triangle);
      }
      if (Math.abs(excesses[triangle]) <= threshold || mesh.count >= mostCells) {
        return;
      }
      if (!insertion.shrink(triangle)) {
        excesses[triangle] = 0;
      }
    }
  }

  private void measure(int triangle) {
    if (triangle >= excesses.length) {
      excesses = Arrays.copyOf(excesses, mesh.apexes.length / 4);
    }
    mesh.settle(triangle);
    int parent = mesh.parent(triangle);
    int a = mesh.apexes[4 * triangle];
    int b = mesh.apexes[4 * triangle + 1];
    int c = mesh.apexes[4 * triangle + 2];
    Points points = mesh.points;
    double area = mesh.area(triangle);
    double squaredRadius =
        points.squaredDistance(a, b)
            * points.squaredDistance(b, c)
            / (16 * area * area)
            * points.squaredDistance(c, a);
    double size = Math.min(AREA_PER_SQUARED_RADIUS * squaredRadius, MOST_INFLATION * area);
    double excess = size * pieces[parent] / areas[parent];
    excesses[triangle] = (float) (area > SHRUNK * areas[parent] ? -excess : excess);
  }
}
