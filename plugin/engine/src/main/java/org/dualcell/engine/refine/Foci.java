package org.dualcell.engine.refine;

import java.util.ArrayList;
import java.util.List;
import org.dualcell.Marks;
import org.dualcell.Mesh;
import org.dualcell.engine.shape.Point;

/** The places towards which a mesh is to be graded, each with the size that its cells should reach. */
public final class Foci {
  /** Cells count as small enough within this factor of their measure: half a bisection. */
  private static final double SLACK = 1.5;

  private record Focus(Point place, double measure) {}

  private final List<Focus> foci = new ArrayList<>();

  /** The rounds that are left; a refiner may never reach the sizes. */ private int rounds;

/** Those of marks on a mesh. */
  public Foci(Mesh mesh, Marks marks) {
    marks.grading(mesh).forEach(
        (vertex, halvings) -> {
          rounds = Math.max(rounds, 2 * halvings); double largest = 0;
          for (int cell : cellsAt(mesh, vertex)) {
            largest = Math.max(largest, mesh.measure(cell));
          }
          foci.add(new Focus(Point.of(mesh, vertex), Math.scalb(largest, -halvings * mesh.dimension())));
        });
  }

  /** Marks for one more halving on a later mesh; they are empty once all sizes are reached. */
  public Marks next(Mesh mesh) {
    List<Integer> cells = new ArrayList<>();
    List<Double> pieces = new ArrayList<>(); for (Focus focus : rounds-- > 0 ? foci : List.<Focus>of()) {
      for (int cell : cellsAt(mesh, nearest(mesh, focus.place))) {
        double excess = mesh.measure(cell) / focus.measure;
        if (excess > SLACK) {
          cells.add(cell);
          pieces.add(Math.min(excess, 1 << mesh.dimension()));
        }
      }
    }
    return Marks.of(
        cells.stream().mapToInt(Integer::intValue).toArray(),
        pieces.stream().mapToDouble(Double::doubleValue).toArray());
  }

  private static int nearest(Mesh mesh, Point place) {
    double[] at = place.toArray(mesh.dimension());
    int nearest = 0;
    double least = Double.POSITIVE_INFINITY;
    for (int vertex = 0; vertex < mesh.vertexCount() && least > 0; vertex++) {
      double distance = 0;
      for (int axis = 0; axis < at.length; axis++) {
        distance += Math.abs(mesh.coordinate(vertex, axis) - at[axis]);
      }
      nearest = distance < least ? vertex : nearest;
      least = Math.min(least, distance);
    }
    return nearest;
  }

  private static List<Integer> cellsAt(Mesh mesh, int vertex) {
    List<Integer> cells = new ArrayList<>();
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      for (int corner = 0; corner <= mesh.dimension(); corner++) {
        if (mesh.vertex(cell, corner) == vertex) {
          cells.add(cell);
        }
      }
    }
    return cells;
  }
}
