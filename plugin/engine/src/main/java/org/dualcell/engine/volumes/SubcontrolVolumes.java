package org.dualcell.engine.volumes;

import java.util.Arrays;
import org.dualcell.Volumes;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Simplex;

/**
 * What one cell at a time contributes to the control volumes of its corners; each thread has its
 * own. Voronoi measures are signed: negative where the circumcentre lies beyond a facet.
 */
public final class SubcontrolVolumes {
  /** m_i^T, by corner. */
  public final double[] volume = new double[4];

  /** By edge, the integral of the face's unit normal, which points away from the lower corner. */
  public final double[] normal = new double[18];

  /** For Voronoi volumes, m_ij^T / d_ij by edge. */
  public final double[] ratio = new double[6];

  /** By edge, the mean circumference of its face; the volumes and the ratios include theirs. */
  public final double[] circumference = {1, 1, 1, 1, 1, 1};

  private final Simplex simplex;
  private final boolean voronoi;
  private final double[] along = new double[3];

  /** The shares of whichever cell the simplex holds when {@link #compute} is called. */
  public SubcontrolVolumes(Simplex simplex, Volumes kind) {
    this.simplex = simplex;
    this.voronoi = kind == Volumes.VORONOI;
  }

  /** Fills in the fields. */
  public void compute() {
    if (simplex.corners == 2) {
      segment();
      return;
    }
    if (voronoi) {
      voronoi();
    } else {
      donald();
    }
    if (simplex.grid.revolved()) {
      revolve();
    }
  }

  /** On a line both kinds of volume are its halves. */
  private void segment() {
    Grid grid = simplex.grid;
    double middle = simplex.origin[0] + simplex.measure / 2;
    circumference[0] = grid.circumference(middle, 0);
    normal[0] = 1;
    ratio[0] = circumference[0] / simplex.measure;
    for (int corner = 0; corner < 2; corner++) {
      volume[corner] =
          simplex.measure / 2 * grid.meanCircumference(middle, simplex.coordinate(corner, 0));
    }
  }

  /**
   * By Pappus's rule each piece counts with the circumference at its centroid, so volumes on the
   * axis have their true size.
   */
  private void revolve() {
    double[] atCorners = new double[3];
    Arrays.setAll(atCorners, corner -> simplex.grid.circumference(simplex.vertex[corner]));
    double[] pyramids = new double[3];
    double centre = 0;
    for (int edge = 0; edge < 3; edge++) {
      pyramids[edge] =
          voronoi
              ? ratio[edge] * simplex.squaredDistance(Simplex.from(edge), Simplex.to(edge)) / 4
              : simplex.measure / 6;
      centre += 2 * pyramids[edge] / simplex.measure * atCorners[2 - edge];
    }
    Arrays.fill(volume, 0);
    for (int edge = 0; edge < 3; edge++) {
      double middle = (atCorners[Simplex.from(edge)] + atCorners[Simplex.to(edge)]) / 2;
      circumference[edge] = (middle + centre) / 2;
      ratio[edge] *= circumference[edge];
      volume[Simplex.from(edge)] +=
          pyramids[edge] * (atCorners[Simplex.from(edge)] + middle + centre) / 3;
      volume[Simplex.to(edge)] +=
          pyramids[edge] * (atCorners[Simplex.to(edge)] + middle + centre) / 3;
    }
  }

  private void voronoi() {
    if (simplex.corners == 3) {
      for (int edge = 0; edge < 3; edge++) {
        ratio[edge] =
            -simplex.measure
                * Simplex.dot(simplex.slope, Simplex.from(edge), simplex.slope, Simplex.to(edge));
      }
    } else {
      tetrahedronRatios();
    }
    volume[0] = 0;
    volume[1] = 0;
    volume[2] = 0;
    volume[3] = 0;
    double height = simplex.corners == 3 ? 1.0 / 4 : 1.0 / 6;
    for (int edge = 0; edge < simplex.edges; edge++) {
      simplex.edge(edge, along);
      double pyramid = height * ratio[edge] * Simplex.dot(along, 0, along, 0);
      volume[Simplex.from(edge)] += pyramid;
      volume[Simplex.to(edge)] += pyramid;
      normal[3 * edge] = ratio[edge] * along[0];
      normal[3 * edge + 1] = ratio[edge] * along[1];
      normal[3 * edge + 2] = ratio[edge] * along[2];
    }
  }

  private void donald() {
    double share = simplex.measure / simplex.corners;
    Arrays.fill(volume, share);
    for (int edge = 0; edge < simplex.edges; edge++) {
      for (int axis = 0; axis < 3; axis++) {
        normal[3 * edge + axis] =
            share
                * (simplex.slope[3 * Simplex.to(edge) + axis]
                    - simplex.slope[3 * Simplex.from(edge) + axis]);
      }
    }
  }

  /** A face consists of two right triangles: edge midpoint, facet circumcentre, circumcentre. */
  private void tetrahedronRatios() {
    double[] centre = along;
    Arrays.fill(centre, 0);
    for (int corner = 1; corner < 4; corner++) {
      double half = simplex.squaredDistance(0, corner) / 2;
      for (int axis = 0; axis < 3; axis++) {
        centre[axis] += half * simplex.slope[3 * corner + axis];
      }
    }
    Arrays.fill(ratio, 0);
    for (int opposite = 0; opposite < 4; opposite++) {
      double area = simplex.facetMeasure(opposite);
      double height =
          ((opposite == 0 ? 1 : 0) + Simplex.dot(simplex.slope, opposite, centre, 0))
              * 3
              * simplex.measure
              / area;
      for (int edge = 0; edge < 6; edge++) {
        int a = Simplex.from(edge);
        int b = Simplex.to(edge);
        if (a != opposite && b != opposite) {
          ratio[edge] += cotangent(a, b, 6 - a - b - opposite, area) * height / 4;
        }
      }
    }
  }

  /** The cotangent of the angle at {@code apex} in a triangle of the given area. */
  private double cotangent(int a, int b, int apex, double area) {
    return (simplex.squaredDistance(a, apex)
            + simplex.squaredDistance(b, apex)
            - simplex.squaredDistance(a, b))
        / (4 * area);
  }

  /** The part of the facet opposite one corner that bounds another corner's control volume. */
  public double onFacet(int opposite, int corner) {
    if (simplex.corners == 2) {
      return simplex.grid.circumference(simplex.vertex[corner]);
    }
    double area = simplex.facetMeasure(opposite);
    if (simplex.grid.revolved()) {
      return area
          * (3 * simplex.grid.circumference(simplex.vertex[corner])
              + simplex.grid.circumference(simplex.vertex[3 - opposite - corner]))
          / 8;
    }
    if (!voronoi || simplex.corners == 3) {
      return area / (simplex.corners - 1);
    }
    double share = 0;
    for (int other = 0; other < 4; other++) {
      if (other != opposite && other != corner) {
        share +=
            simplex.squaredDistance(corner, other)
                * cotangent(corner, other, 6 - corner - other - opposite, area)
                / 8;
      }
    }
    return share;
  }
}
