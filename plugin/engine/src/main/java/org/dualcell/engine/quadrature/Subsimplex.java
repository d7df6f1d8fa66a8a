package org.dualcell.engine.quadrature;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dualcell.engine.fem.Simplex;

/**
 * A simplex within a cell, which can be cut into slabs along one of its faces. A face is a set of
 * corners, as bits: a corner, an edge or a facet.
 *
 * @param corners four barycentric coordinates each
 * @param share of the first simplex's measure
 */
record Subsimplex(double[] corners, double share) {
  /** Of edges that are equal but for rounding the first is cut, whatever the units. */
  private static final double CLEARLY_LONGER = 1.0001;

  /** Its longest edge within a cell. */
  int longestEdge(Simplex cell) {
    int longest = 0;
    double most = 0;
    // Data vary across a thin cell as much as along it, or it would not have been made so.
    boolean thin = cell.thin();
    for (int edge = 0; edge < corners.length / 4 * (corners.length / 4 - 1) / 2; edge++) {
      double squared =
          thin ? 0 : cell.squaredDistance(corners, Simplex.from(edge), corners, Simplex.to(edge));
      for (int k = 0; thin && k < 4; k++) {
        squared +=
            Math.pow(corners[4 * Simplex.from(edge) + k] - corners[4 * Simplex.to(edge) + k], 2);
      }
      if (squared > CLEARLY_LONGER * most) {
        most = squared;
        longest = edge;
      }
    }
    return longest;
  }

  /** The face with all corners. */
  int whole() {
    return (1 << (corners.length / 4)) - 1;
  }

  private static int[] members(int face) {
    return IntStream.range(0, 4).filter(corner -> (face >> corner & 1) != 0).toArray();
  }

  /** The point at a share of the way from the centre of a face to that of the other corners. */
  double[] above(int face, double depth) {
    double[] lambda = new double[4];
    int count = Integer.bitCount(face);
    int others = Integer.bitCount(whole() & ~face);
    for (int k = 0; k < corners.length; k++) {
      lambda[k % 4] +=
          corners[k] * ((face >> (k / 4) & 1) != 0 ? (1 - depth) / count : depth / others);
    }
    return lambda;
  }

  /** The half in which one corner has moved to the middle of its edge to another. */
  Subsimplex half(int moved, int kept) {
    double[] placed = corners.clone();
    for (int k = 0; k < 4; k++) {
      placed[4 * moved + k] = (corners[4 * moved + k] + corners[4 * kept + k]) / 2;
    }
    return new Subsimplex(placed, share / 2);
  }

  /** Slabs along a face, between rising depths from 0 to 1, each cut into simplices. */
  List<Subsimplex> towards(int face, double... depths) {
    int[] near = members(face);
    int[] far = members(whole() & ~face);
    List<int[][]> sections = new ArrayList<>();
    addStaircases(near, far, List.of(), sections);
    List<Subsimplex> parts = new ArrayList<>();
    for (int slab = 0; slab < depths.length - 1; slab++) {
      for (int[][] section : sections) {
        addPrism(section, depths[slab], depths[slab + 1], parts);
      }
    }
    return parts;
  }

  /**
   * A cross-section is the product of the face and the opposite one. Its simplices are the monotone
   * paths through the table of edges that join the two.
   */
  private static void addStaircases(int[] near, int[] far, List<int[]> path, List<int[][]> found) {
    List<int[]> longer = new ArrayList<>(path);
    longer.add(new int[] {near[0], far[0]});
    if (near.length > 1) {
      addStaircases(Arrays.copyOfRange(near, 1, near.length), far, longer, found);
    }
    if (far.length > 1) {
      addStaircases(near, Arrays.copyOfRange(far, 1, far.length), longer, found);
    }
    if (near.length == 1 && far.length == 1) {
      found.add(longer.toArray(int[][]::new));
    }
  }

  /** Adds the simplices between two depths along some edges, but for those without a measure. */
  private void addPrism(int[][] edges, double inner, double outer, List<Subsimplex> parts) {
    for (int step = 0; step < edges.length; step++) {
      double[][] local = new double[edges.length + 1][edges.length + 1];
      double[] placed = new double[corners.length];
      for (int corner = 0; corner < local.length; corner++) {
        int[] edge = edges[corner <= step ? corner : corner - 1];
        double depth = corner <= step ? inner : outer;
        local[corner][edge[0]] = 1 - depth;
        local[corner][edge[1]] = depth;
        for (int k = 0; k < 4; k++) {
          placed[4 * corner + k] =
              (1 - depth) * corners[4 * edge[0] + k] + depth * corners[4 * edge[1] + k];
        }
      }
      double measure = Math.abs(minor(local, 0, whole()));
      if (measure > 0) {
        parts.add(new Subsimplex(placed, share * measure));
      }
    }
  }

  /** The determinant of the rows from one on, in a set of columns. */
  private static double minor(double[][] rows, int row, int columns) {
    double sum = columns == 0 ? 1 : 0;
    int sign = 1;
    for (int column = 0; column < rows.length; column++) {
      if ((columns >> column & 1) != 0) {
        sum += sign * rows[row][column] * minor(rows, row + 1, columns & ~(1 << column));
        sign = -sign;
      }
    }
    return sum;
  }
}
