package org.dualcell;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Checked, positively oriented cells with their neighbours: a mesh without its tags. */
final class Simplices {
  /** A cell is flat if its determinant is below this share of the product of its edge lengths. */
  private static final double FLAT = 1e-14;

  final int dimension;
  final int corners;
  final double[] coordinates;
  final int[] cells;

  /** For each side (cell * corners + opposite corner), the cell across it, or -1. */
  final int[] neighbors;

  private final IntFunction<String> cellName;

  /** Takes over both arrays. */
  Simplices(int dimension, double[] coordinates, int[] cells, IntFunction<String> cellName) {
    if (dimension < 1 || dimension > 3) {
      throw new InputException("a mesh has dimension 1, 2 or 3, not " + dimension);
    }
    this.dimension = dimension;
    this.corners = dimension + 1;
    this.coordinates = coordinates;
    this.cells = cells;
    this.cellName = cellName;
    checkVertices();
    orient();
    neighbors = new int[cells.length];
    connect();
  }

  private void checkVertices() {
    if (cells.length == 0 || cells.length % corners != 0 || coordinates.length % dimension != 0) {
      throw new InputException(
          "a "
              + dimension
              + "D mesh needs "
              + dimension
              + " coordinates per vertex and "
              + corners
              + " vertices per cell, and at least one cell; got "
              + coordinates.length
              + " coordinates and "
              + cells.length
              + " indices");
    }
    boolean[] used = new boolean[coordinates.length / dimension];
    for (int k = 0; k < cells.length; k++) {
      if (cells[k] < 0 || cells[k] >= used.length) {
        throw new InputException(
            cellName.apply(k / corners)
                + " uses vertex "
                + cells[k]
                + "; number the vertices from 0 to "
                + (used.length - 1));
      }
      used[cells[k]] = true;
    }
    for (int k = 0; k < coordinates.length; k++) {
      if (!Double.isFinite(coordinates[k])) {
        throw new InputException(
            "vertex "
                + k / dimension
                + " has the coordinate "
                + coordinates[k]
                + "; coordinates must be finite");
      }
    }
    for (int vertex = 0; vertex < used.length; vertex++) {
      if (!used[vertex]) {
        throw new InputException("vertex " + vertex + " belongs to no cell; leave it out");
      }
    }
  }

  private void orient() {
    for (int cell = 0; cell < cells.length / corners; cell++) {
      double determinant = determinant(cell);
      double scale = 1;
      for (int corner = 1; corner < corners; corner++) {
        double length = 0;
        for (int axis = 0; axis < dimension; axis++) {
          length += Math.abs(offset(cell, corner, axis));
        }
        scale *= length;
      }
      if (!(Math.abs(determinant) > FLAT * scale)) {
        throw new InputException(
            cellName.apply(cell)
                + " is degenerate: it has no "
                + List.of("length", "area", "volume").get(dimension - 1)
                + "; remove it or mesh again");
      }
      if (determinant < 0) {
        int last = cell * corners + dimension;
        int vertex = cells[last];
        cells[last] = cells[last - 1];
        cells[last - 1] = vertex;
      }
    }
  }

  /** The position of a corner relative to the cell's first. */
  double offset(int cell, int corner, int axis) {
    return coordinates[cells[cell * corners + corner] * dimension + axis]
        - coordinates[cells[cell * corners] * dimension + axis];
  }

  double determinant(int cell) {
    double ax = offset(cell, 1, 0);
    if (dimension == 1) {
      return ax;
    }
    double ay = offset(cell, 1, 1);
    double bx = offset(cell, 2, 0);
    double by = offset(cell, 2, 1);
    if (dimension == 2) {
      return ax * by - ay * bx;
    }
    double az = offset(cell, 1, 2);
    double bz = offset(cell, 2, 2);
    return (ay * bz - az * by) * offset(cell, 3, 0)
        + (az * bx - ax * bz) * offset(cell, 3, 1)
        + (ax * by - ay * bx) * offset(cell, 3, 2);
  }

  /** Pairs equal sides. Sides are grouped by their lowest vertex, then matched by the others. */
  private void connect() {
    int vertices = coordinates.length / dimension;
    int[] start = new int[vertices + 2];
    for (int first = 0; first < cells.length; first += corners) {
      for (int corner = 0; corner < corners; corner++) {
        neighbors[first + corner] = lowest(first, corner);
        start[neighbors[first + corner] + 2]++;
      }
    }
    for (int vertex = 0; vertex < vertices; vertex++) {
      start[vertex + 2] += start[vertex + 1];
    }
    int[] sides = new int[cells.length];
    for (int side = 0; side < cells.length; side++) {
      sides[start[neighbors[side] + 1]++] = side;
    }
    Arrays.fill(neighbors, -1);
    long[] keys = new long[0];
    int[] slots = new int[0];
    for (int vertex = 0; vertex < vertices; vertex++) {
      int count = start[vertex + 1] - start[vertex];
      int mask = Integer.highestOneBit(2 * count + 1) * 2 - 1;
      if (mask >= keys.length) {
        keys = new long[mask + 1];
        slots = new int[mask + 1];
      }
      Arrays.fill(slots, 0, mask + 1, -1);
      for (int k = start[vertex]; k < start[vertex + 1]; k++) {
        long key = key(sides[k], vertex);
        int slot = (int) ((key * 0x9E3779B97F4A7C15L) >>> 33) & mask;
        while (slots[slot] >= 0 && keys[slot] != key) {
          slot = (slot + 1) & mask;
        }
        if (slots[slot] < 0) {
          keys[slot] = key;
          slots[slot] = sides[k];
        } else {
          join(slots[slot], sides[k]);
        }
      }
    }
  }

  private int lowest(int first, int without) {
    int lowest = Integer.MAX_VALUE;
    for (int corner = 0; corner < corners; corner++) {
      lowest = Math.min(lowest, corner == without ? Integer.MAX_VALUE : cells[first + corner]);
    }
    return lowest;
  }

  private int cellOf(int side) {
    return dimension == 2 ? side / 3 : dimension == 3 ? side / 4 : side / 2;
  }

  /** Identifies a side among those with the same lowest vertex. */
  private long key(int side, int lowest) {
    int first = cellOf(side) * corners;
    int highest = 0;
    long sum = 0;
    for (int k = first; k < first + corners; k++) {
      int vertex = k == side ? 0 : cells[k];
      highest = Math.max(highest, vertex);
      sum += vertex;
    }
    return ((sum - lowest - highest) << 32) | highest;
  }

  private void join(int side, int other) {
    int cell = cellOf(side);
    int across = cellOf(other);
    if (neighbors[side] >= 0) {
      throw new InputException(
          cellName.apply(cell)
              + ", "
              + cellName.apply(neighbors[side])
              + " and "
              + cellName.apply(across)
              + " share one facet, so the mesh is not a manifold; remove the extra cell");
    }
    if (cells[side] == cells[other]) {
      throw new InputException(
          cellName.apply(cell)
              + " and "
              + cellName.apply(across)
              + " have the same vertices; remove one");
    }
    neighbors[side] = across;
    neighbors[other] = cell;
  }

  /**
   * For each facet, given by its vertices, the side of the lowest-numbered cell that has it, or -1.
   */
  int[] sidesOf(int[] facets) {
    boolean[] listed = new boolean[coordinates.length / dimension];
    Map<List<Integer>, Integer> sides = new HashMap<>();
    for (int vertex : facets) {
      if (vertex >= 0 && vertex < listed.length) {
        listed[vertex] = true;
      }
    }
    int[] facet = new int[dimension];
    for (int first = 0; first < cells.length; first += corners) {
      int count = 0;
      for (int corner = 0; corner < corners; corner++) {
        count += listed[cells[first + corner]] ? 1 : 0;
      }
      for (int corner = 0; count >= dimension && corner < corners; corner++) {
        if (count == corners || !listed[cells[first + corner]]) {
          for (int k = 0; k < dimension; k++) {
            facet[k] = cells[first + (corner + 1 + k) % corners];
          }
          sides.putIfAbsent(sorted(facet, 0), first + corner);
        }
      }
    }
    int[] found = new int[facets.length / dimension];
    Arrays.setAll(found, f -> sides.getOrDefault(sorted(facets, f * dimension), -1));
    return found;
  }

  private List<Integer> sorted(int[] vertices, int from) {
    int[] facet = Arrays.copyOfRange(vertices, from, from + dimension);
    Arrays.sort(facet);
    return List.of(facet[0], facet[dimension / 2], facet[dimension - 1]);
  }

  /** All boundary sides, then the distinct interior ones among {@code listed}; both ascending. */
  int[] facetSides(int[] listed) {
    IntStream.Builder sides = IntStream.builder();
    for (int side = 0; side < neighbors.length; side++) {
      if (neighbors[side] < 0) {
        sides.add(side);
      }
    }
    int[] sorted = listed.clone();
    Arrays.sort(sorted);
    for (int k = 0; k < sorted.length; k++) {
      if (sorted[k] >= 0 && neighbors[sorted[k]] >= 0 && (k == 0 || sorted[k] != sorted[k - 1])) {
        sides.add(sorted[k]);
      }
    }
    return sides.build().toArray();
  }

  int boundaryCount(int[] facetSides) {
    int count = facetSides.length;
    while (count > 0 && neighbors[facetSides[count - 1]] >= 0) {
      count--;
    }
    return count;
  }

  /** The position in {@code facetSides} of each of the sides. */
  int[] facetsOf(int[] sides, int[] facetSides) {
    int boundary = boundaryCount(facetSides);
    int[] facets = new int[sides.length];
    Arrays.setAll(
        facets,
        k ->
            neighbors[sides[k]] < 0
                ? Arrays.binarySearch(facetSides, 0, boundary, sides[k])
                : Arrays.binarySearch(facetSides, boundary, facetSides.length, sides[k]));
    return facets;
  }
}
