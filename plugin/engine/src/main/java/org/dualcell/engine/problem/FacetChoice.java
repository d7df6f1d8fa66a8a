package org.dualcell.engine.problem;

import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntPredicate;
import org.dualcell.Mesh;
import org.dualcell.Problem;
import org.dualcell.engine.fem.Simplex;

/** The boundary facets that a test chooses by their midpoints. */
record FacetChoice(Mesh mesh, Problem.Where where) implements IntPredicate {
  /**
   * How far from a midpoint towards a corner of the domain a test must keep its answer. A test such
   * as x &gt; 0.999 reaches a little way round the corner, and is not meant to.
   */
  private static final double REACH_AT_CORNER = 0.8;

  /** The same towards any other vertex; the rest, a thousandth of an edge, allows for rounding. */
  private static final double REACH = 0.998;

  /** Facets whose normals have a lesser product, for 25 degrees, meet in a corner. */
  private static final double FLAT = 0.9;

  @Override
  public boolean test(int facet) {
    return holds(facet, 0, 0);
  }

  /** Whether the test changes within one of some facets. */
  boolean cutsAny(int[] facets) {
    BitSet corners = corners();
    for (int facet : facets) {
      for (int index = 0; index < mesh.dimension(); index++) {
        double reach = corners.get(mesh.facetVertex(facet, index)) ? REACH_AT_CORNER : REACH;
        if (holds(facet, index, reach) != test(facet)) {
          return true;
        }
      }
    }
    return false;
  }

  private boolean holds(int facet, int towards, double reach) {
    double[] point = point(mesh, facet, towards, reach);
    return where.test(point[0], point[1], point[2]);
  }

  /** The point at a share of the way from a facet's midpoint to one of its vertices. */
  static double[] point(Mesh mesh, int facet, int towards, double reach) {
    double[] point = new double[3];
    for (int axis = 0; axis < mesh.dimension(); axis++) {
      double corner = mesh.coordinate(mesh.facetVertex(facet, towards), axis);
      double shift = 0;
      for (int index = 0; index < mesh.dimension(); index++) {
        shift += mesh.coordinate(mesh.facetVertex(facet, index), axis) - corner;
      }
      point[axis] = corner + (1 - reach) * shift / mesh.dimension();
    }
    return point;
  }

  private BitSet corners() {
    BitSet corners = new BitSet();
    Map<Integer, double[]> first = new HashMap<>();
    for (int facet = 0; facet < mesh.boundaryFacetCount(); facet++) {
      double[] normal = normal(mesh, facet);
      for (int index = 0; index < mesh.dimension(); index++) {
        int vertex = mesh.facetVertex(facet, index);
        if (Simplex.dot(first.computeIfAbsent(vertex, unused -> normal), 0, normal, 0) < FLAT) {
          corners.set(vertex);
        }
      }
    }
    return corners;
  }

  /** The unit normal of a boundary facet; all point to the same side of the boundary. */
  static double[] normal(Mesh mesh, int facet) {
    if (mesh.dimension() == 1) {
      return new double[] {1 - 2 * mesh.facetCorner(facet), 0, 0};
    }
    double[][] sides = {new double[3], {0, 0, 1}};
    for (int index = 1; index < mesh.dimension(); index++) {
      for (int axis = 0; axis < mesh.dimension(); axis++) {
        sides[index - 1][axis] =
            mesh.coordinate(mesh.facetVertex(facet, index), axis)
                - mesh.coordinate(mesh.facetVertex(facet, 0), axis);
      }
    }
    double length = (mesh.dimension() - 1) * mesh.facetMeasure(facet);
    double[] normal = new double[3];
    for (int axis = 0; axis < 3; axis++) {
      int next = (axis + 1) % 3;
      int last = (axis + 2) % 3;
      normal[axis] = (sides[0][next] * sides[1][last] - sides[0][last] * sides[1][next]) / length;
    }
    return normal;
  }
}
