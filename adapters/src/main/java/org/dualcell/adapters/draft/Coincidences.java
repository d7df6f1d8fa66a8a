package org.dualcell.adapters.draft;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/** Finds points that lie at one place. */
final class Coincidences {
  /** A unit direction across which the points of no usual mesh line up. */
  private static final Vector3 SWEEP = new Vector3(1, Math.sqrt(2), Math.PI / 4).unit();

  private static final double STEPS = Integer.MAX_VALUE;

  private Coincidences() {}

  /**
   * For each point, the lowest one that coincides with it.
   *
   * @param positions x, y and z of each
   * @param reach two coincide if each is within the other's reach; a point of reach 0 takes no part
   */
  static int[] representatives(double[] positions, double[] reach) {
    int[] parent = IntStream.range(0, reach.length).toArray();
    int[] chosen = Arrays.stream(parent).filter(point -> reach[point] > 0).toArray();
    double[] depths =
        Arrays.stream(chosen)
            .mapToDouble(
                point ->
                    Vector3.at(positions, point).minus(Vector3.at(positions, chosen[0])).dot(SWEEP))
            .toArray();
    DoubleSummaryStatistics range = Arrays.stream(depths).summaryStatistics();
    double step = (range.getMax() - range.getMin()) / STEPS;
    // A key holds the depth in steps, and below that the point.
    long[] keys = new long[chosen.length];
    Arrays.setAll(keys, k -> ((long) ((depths[k] - range.getMin()) / step) << 32) | chosen[k]);
    Arrays.sort(keys);
    for (int k = 0; k < keys.length; k++) {
      int own = (int) keys[k];
      for (int next = k + 1;
          next < keys.length && ((keys[next] >> 32) - (keys[k] >> 32) - 1) * step <= reach[own];
          next++) {
        int other = (int) keys[next];
        if (Vector3.at(positions, own).minus(Vector3.at(positions, other)).length()
            <= Math.min(reach[own], reach[other])) {
          join(parent, own, other);
          break;
        }
      }
    }
    Arrays.setAll(parent, point -> root(parent, point));
    return parent;
  }

  /** Joins two classes under the lower root; false if they were one. */
  static boolean join(int[] parent, int one, int other) {
    int first = root(parent, one);
    int second = root(parent, other);
    parent[Math.max(first, second)] = Math.min(first, second);
    return first != second;
  }

  static int root(int[] parent, int start) {
    int point = start;
    while (parent[point] != point) {
      parent[point] = parent[parent[point]];
      point = parent[point];
    }
    return point;
  }

  /** Of the nodes of some cells, with a reach that is a share of the least distance in a cell. */
  static int[] ofNodes(List<Elements> lists, double[] positions, double share) {
    double[] reach = new double[positions.length / 3];
    lists.forEach(cells -> limit(reach, cells, positions, share));
    return representatives(positions, reach);
  }

  private static void limit(double[] reach, Elements cells, double[] positions, double share) {
    for (int cell = 0; cell < cells.count(); cell++) {
      double least = Double.POSITIVE_INFINITY;
      for (int one = cells.start()[cell]; one < cells.start()[cell + 1]; one++) {
        for (int other = cells.start()[cell]; other < one; other++) {
          double length =
              Vector3.at(positions, cells.corners()[one])
                  .minus(Vector3.at(positions, cells.corners()[other]))
                  .length();
          least = length > 0 ? Math.min(least, share * length) : least;
        }
      }
      for (int k = cells.start()[cell];
          k < cells.start()[cell + 1] && Double.isFinite(least);
          k++) {
        int node = cells.corners()[k];
        reach[node] = reach[node] == 0 ? least : Math.min(reach[node], least);
      }
    }
  }
}
