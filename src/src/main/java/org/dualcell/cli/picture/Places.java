package org.dualcell.cli.picture;

import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import org.dualcell.Mesh;

/** The geometry of a mesh's cells and facets. Points and directions have three coordinates. */
public final class Places {

  private Places() {}

  /** That of a vertex. */
  public static double[] ofVertex(Mesh mesh, int vertex) {
    return mean(mesh, 1, k -> vertex);
  }

  /** The middle of a cell. */
  public static double[] ofCell(Mesh mesh, int cell) {
    return mean(mesh, mesh.dimension() + 1, corner -> mesh.vertex(cell, corner));
  }

  /** The middle of a facet. */
  public static double[] ofFacet(Mesh mesh, int facet) {
    return mean(mesh, mesh.dimension(), index -> mesh.facetVertex(facet, index));
  }

  private static double[] mean(Mesh mesh, int count, IntUnaryOperator vertices) {
    double[] mean = new double[3];
    for (int k = 0; k < count; k++) {
      for (int axis = 0; axis < mesh.dimension(); axis++) {
        mean[axis] += mesh.coordinate(vertices.applyAsInt(k), axis) / count;
      }
    }
    return mean;
  }

  /** The outward unit normal of a facet. */
  public static double[] normal(Mesh mesh, int facet) {
    double[] first = ofVertex(mesh, mesh.facetVertex(facet, 0));
    double[] normal;
    if (mesh.dimension() == 1) {
      normal = between(ofCell(mesh, mesh.facetCell(facet)), first);
    } else {
      double[] a = between(first, ofVertex(mesh, mesh.facetVertex(facet, 1)));
      double[] b =
          mesh.dimension() == 2
              ? new double[] {0, 0, 1}
              : between(first, ofVertex(mesh, mesh.facetVertex(facet, 2)));
      normal =
          new double[] {
            a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]
          };
    }
    double length = Math.sqrt(dot(normal, normal));
    return new double[] {normal[0] / length, normal[1] / length, normal[2] / length};
  }

  /** The one of so many items whose place is nearest to a point. */
  public static int nearest(int count, IntFunction<double[]> places, double[] point) {
    int nearest = 0;
    double least = Double.POSITIVE_INFINITY;
    for (int item = 0; item < count; item++) {
      double[] gap = between(point, places.apply(item));
      nearest = dot(gap, gap) < least ? item : nearest;
      least = Math.min(least, dot(gap, gap));
    }
    return nearest;
  }

  private static double[] between(double[] from, double[] to) {
    return new double[] {to[0] - from[0], to[1] - from[1], to[2] - from[2]};
  }

  /** The inner product. */
  public static double dot(double[] a, double[] b) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  }
}
