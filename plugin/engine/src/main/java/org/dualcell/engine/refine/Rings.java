package org.dualcell.engine.refine;

import java.util.Map;
import java.util.TreeMap;
import org.dualcell.Mesh;
import org.dualcell.Refinement;
import org.dualcell.engine.shape.Point;

/**
 * Grades a mesh geometrically towards vertices. Each halving cuts all edges at the vertex, and so
 * leaves a ring of cells that is similar to the one before: the fewest cells, and no loss of shape.
 */
public final class Rings {
  private Rings() {}

  /**
   * Goes on from a refinement until the cells at some of its parent's vertices are halved so often.
   */
  public static Refinement around(Refinement start, Map<Integer, Integer> halvings) {
    if (halvings.isEmpty()) {
      return start;
    }
    Map<Integer, Integer> left = new TreeMap<>();
    double[] before = measuresAtVertices(start.parent());
    double[] after = measuresAtVertices(start.mesh());
    halvings.forEach(
        (vertex, wanted) -> {
          int own = nearest(start, vertex);
          double shrunk = before[vertex] / after[own];
          long done = Math.round(Math.log(shrunk) / Math.log(2) / start.mesh().dimension());
          left.put(own, (int) Math.max(0, wanted - done));
        });
    return Composition.of(start, Bisection.rings(start.mesh(), left));
  }

  /** A refiner may number the vertices anew. */
  private static int nearest(Refinement refinement, int vertex) {
    Mesh mesh = refinement.mesh();
    Point place = Point.of(refinement.parent(), vertex);
    int nearest = Math.min(vertex, mesh.vertexCount() - 1);
    double least = place.distance(Point.of(mesh, nearest));
    for (int other = 0; other < mesh.vertexCount() && least > 0; other++) {
      double distance = place.distance(Point.of(mesh, other));
      nearest = distance < least ? other : nearest;
      least = Math.min(least, distance);
    }
    return nearest;
  }

  /** That of all cells at each vertex. */
  private static double[] measuresAtVertices(Mesh mesh) {
    double[] measures = new double[mesh.vertexCount()];
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      double measure = mesh.measure(cell);
      for (int corner = 0; corner <= mesh.dimension(); corner++) {
        measures[mesh.vertex(cell, corner)] += measure;
      }
    }
    return measures;
  }
}
