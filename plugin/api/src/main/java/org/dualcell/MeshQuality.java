package org.dualcell;

import java.util.Arrays;

/**
 * The shapes of a mesh's cells, and whether they suit the Voronoi scheme.
 *
 * @param minAngle the least angle between two facets of a cell, in degrees
 * @param maxAngle the greatest such angle
 * @param nonDelaunayFacets the number of facets that keep the mesh from being boundary-conforming
 *     Delaunay: interior ones whose two circumcentres lie in the wrong order, and those on the
 *     boundary or between regions that have a circumcentre beyond them. Rounding is allowed for.
 */
public record MeshQuality(double minAngle, double maxAngle, int nonDelaunayFacets) {
  /** Measures a mesh, in time proportional to its size. */
  public static MeshQuality of(Mesh mesh) {
    int corners = mesh.dimension() + 1;
    double[][] normals = new double[corners][mesh.dimension()];
    double[] heights = new double[mesh.cellCount() * corners];
    double[] slack = new double[mesh.cellCount()];
    double most = -1;
    double least = 1;
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      slack[cell] = circumcentreHeights(mesh, cell, normals, heights);
      for (int a = 0; a < corners; a++) {
        for (int b = 0; b < a; b++) {
          double cosine = -dot(normals[a], normals[b]);
          most = Math.max(most, cosine);
          least = Math.min(least, cosine);
        }
      }
    }
    return new MeshQuality(degrees(most), degrees(least), countFaults(mesh, heights, slack));
  }

  /** Whether the mesh is boundary-conforming Delaunay, along region interfaces too. */
  public boolean delaunay() {
    return nonDelaunayFacets == 0;
  }

  /**
   * Fills in the cell's inward unit normals and its circumcentre's height above each facet.
   *
   * @return the error that rounded coordinates may cause in those heights
   */
  private static double circumcentreHeights(
      Mesh mesh, int cell, double[][] normals, double[] heights) {
    int corners = normals.length;
    double[] centre = new double[corners - 1];
    Arrays.fill(normals[0], 0);
    for (int corner = 1; corner < corners; corner++) {
      double squared = 0;
      for (int axis = 0; axis < centre.length; axis++) {
        double offset = mesh.simplices.offset(cell, corner, axis);
        squared += offset * offset;
        normals[corner][axis] = CellTree.slope(mesh.simplices, cell, corner, axis);
        normals[0][axis] -= normals[corner][axis];
      }
      for (int axis = 0; axis < centre.length; axis++) {
        centre[axis] += squared / 2 * normals[corner][axis];
      }
    }
    double steepest = 0;
    for (int corner = 0; corner < corners; corner++) {
      double slope = Math.sqrt(dot(normals[corner], normals[corner]));
      steepest = Math.max(steepest, slope);
      heights[cell * corners + corner] =
          ((corner == 0 ? 1 : 0) + dot(normals[corner], centre)) / slope;
      for (int axis = 0; axis < centre.length; axis++) {
        normals[corner][axis] /= slope;
      }
    }
    double magnitude = 0;
    for (int axis = 0; axis < centre.length; axis++) {
      magnitude += Math.abs(mesh.coordinate(mesh.vertex(cell, 0), axis));
    }
    double radius = Math.sqrt(dot(centre, centre));
    return 1e-9 * radius + 4 * Math.ulp(magnitude) * radius * steepest;
  }

  private static int countFaults(Mesh mesh, double[] heights, double[] slack) {
    int corners = mesh.dimension() + 1;
    int faults = 0;
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      for (int corner = 0; corner < corners; corner++) {
        double height = heights[cell * corners + corner] + slack[cell];
        int other = mesh.neighbor(cell, corner);
        if (other > cell) {
          int back = 0;
          while (mesh.neighbor(other, back) != cell) {
            back++;
          }
          double across = heights[other * corners + back] + slack[other];
          height =
              mesh.cellTags(cell).equals(mesh.cellTags(other))
                  ? height + across
                  : Math.min(height, across);
        }
        faults += height < 0 && (other < 0 || other > cell) ? 1 : 0;
      }
    }
    return faults;
  }

  private static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int axis = 0; axis < a.length; axis++) {
      sum += a[axis] * b[axis];
    }
    return sum;
  }

  private static double degrees(double cosine) {
    return Math.toDegrees(Math.acos(Math.max(-1, Math.min(1, cosine))));
  }
}
