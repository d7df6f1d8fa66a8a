package org.dualcell.engine.volumes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.dualcell.Volumes;
import org.dualcell.engine.fem.Simplex;

/**
 * One simplex of a control volume within a cell. It spans a corner, the midpoint of an edge from
 * it, in 3D the centre of a facet on that edge, and the cell's centre. All but the first lie on the
 * face.
 *
 * @param corner the corner whose control volume it belongs to
 * @param other the edge's other end
 * @param points the barycentric coordinates of its own corners, four each
 * @param measure its signed measure
 * @param normal the integral of the unit normal over its part of the face
 */
public record Wedge(int corner, int other, double[] points, double measure, double[] normal) {
  /** The wedges that make up a cell. A Voronoi wedge may reach beyond the cell. */
  public static List<Wedge> of(Simplex simplex, Volumes kind) {
    double[] centre = centre(simplex, kind, -1);
    List<Wedge> wedges = new ArrayList<>();
    for (int corner = 0; corner < simplex.corners; corner++) {
      for (int other = 0; other < simplex.corners; other++) {
        for (int third = 0; other != corner && third < simplex.corners; third++) {
          if (third != corner && third != other) {
            wedges.add(wedge(simplex, kind, centre, corner, other, third));
          }
        }
      }
    }
    return wedges;
  }

  private static Wedge wedge(
      Simplex simplex, Volumes kind, double[] centre, int corner, int other, int third) {
    int dimension = simplex.corners - 1;
    double[] points = new double[4 * simplex.corners];
    points[corner] = 1;
    points[4 + corner] = 0.5;
    points[4 + other] = 0.5;
    System.arraycopy(centre, 0, points, 4 * dimension, 4);
    double measure = simplex.measure / 2;
    if (dimension == 3) {
      int last = 6 - corner - other - third;
      System.arraycopy(centre(simplex, kind, last), 0, points, 8, 4);
      measure *= centre[last];
    }
    measure *= points[8 + third];
    double[] normal = new double[3];
    for (int axis = 0; axis < 3; axis++) {
      double slope =
          kind == Volumes.DONALD
              ? simplex.slope[3 * other + axis] - simplex.slope[3 * corner + axis]
              : 2
                  * (simplex.offset[3 * other + axis] - simplex.offset[3 * corner + axis])
                  / simplex.squaredDistance(corner, other);
      normal[axis] = dimension * measure * slope;
    }
    return new Wedge(corner, other, points, measure, normal);
  }

  /** The centroid or circumcentre of the cell, or of its facet opposite a corner. */
  private static double[] centre(Simplex simplex, Volumes kind, int opposite) {
    double[] lambda = new double[4];
    for (int corner = 0; corner < simplex.corners; corner++) {
      lambda[corner] =
          kind == Volumes.DONALD
              ? (corner == opposite ? 0 : 1.0 / (simplex.corners - (opposite < 0 ? 0 : 1)))
              : corner == 0 ? 1 : 0;
      for (int far = 1; kind == Volumes.VORONOI && far < simplex.corners; far++) {
        lambda[corner] +=
            simplex.squaredDistance(0, far)
                / 2
                * Simplex.dot(simplex.slope, far, simplex.slope, corner);
      }
    }
    if (kind == Volumes.VORONOI && opposite >= 0) {
      double height =
          lambda[opposite] / Simplex.dot(simplex.slope, opposite, simplex.slope, opposite);
      for (int corner = 0; corner < simplex.corners; corner++) {
        lambda[corner] -= height * Simplex.dot(simplex.slope, opposite, simplex.slope, corner);
      }
    }
    return lambda;
  }

  /** The barycentric coordinates of the corners of its part of the face. */
  public double[] face() {
    return Arrays.copyOfRange(points, 4, points.length);
  }
}
