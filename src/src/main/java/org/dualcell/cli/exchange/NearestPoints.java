package org.dualcell.cli.exchange;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.dualcell.MeshFile;

/**
 * Finds points by position. They are sorted along a skew direction, so a search looks only at those
 * in a slab as thick as the best distance so far: few, if a point matches well.
 */
final class NearestPoints {
  /** Of length just below 1, and parallel to no plane of a regular grid. */
  private static final double[] DIRECTION = {0.7548776662, 0.5698402910, 0.3247179572};

  private final double[] points;
  private final double[] keys;
  private final int[] order;

  /** Takes x, y and z of each point. */
  NearestPoints(double[] points) {
    this.points = points;
    keys = new double[points.length / 3];
    Arrays.setAll(keys, point -> key(points, point));
    Arrays.sort(keys);
    order = new int[keys.length];
    int[] taken = new int[keys.length];
    for (int point = 0; point < keys.length; point++) {
      int slot = firstFrom(key(points, point));
      order[slot + taken[slot]++] = point;
    }
  }

  /** The points nearest to one of the places, within a radius: none, one, or several that tie. */
  List<Integer> nearest(double[] places, int place, double radius) {
    double key = key(places, place);
    List<Integer> found = new ArrayList<>(1);
    double best = radius;
    int above = firstFrom(key);
    int below = above - 1;
    while (below >= 0 || above < keys.length) {
      boolean up = below < 0 || (above < keys.length && keys[above] - key <= key - keys[below]);
      int slot = up ? above++ : below--;
      if (Math.abs(keys[slot] - key) > best) {
        break;
      }
      double distance = distance(points, order[slot], places, place);
      if (distance < best) {
        found.clear();
        best = distance;
      }
      if (distance <= best) {
        found.add(order[slot]);
      }
    }
    return found;
  }

  static double distance(double[] points, int point, double[] others, int other) {
    double square = 0;
    for (int axis = 0; axis < 3; axis++) {
      double gap = points[3 * point + axis] - others[3 * other + axis];
      square += gap * gap;
    }
    return Math.sqrt(square);
  }

  /** The x, y and z of each vertex, as the file has them. */
  static double[] positions(MeshFile file) {
    double[] positions = new double[3 * file.mesh().vertexCount()];
    Arrays.setAll(positions, k -> file.position(k / 3, k % 3));
    return positions;
  }

  private double key(double[] places, int place) {
    double key = 0;
    for (int axis = 0; axis < 3; axis++) {
      key += DIRECTION[axis] * (places[3 * place + axis] - points[axis]);
    }
    return key;
  }

  private int firstFrom(double key) {
    int low = 0;
    int high = keys.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (keys[middle] < key) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
