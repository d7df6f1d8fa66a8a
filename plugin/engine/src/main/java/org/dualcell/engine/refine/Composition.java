package org.dualcell.engine.refine;

import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.dualcell.Mesh;
import org.dualcell.Refinement;
import org.dualcell.engine.shape.Point;

/** Joins refinements, and moves their vertices. */
public final class Composition {
  /** A walk to a host starts beside it, so a longer one has lost its way. */
  private static final int LONGEST_WALK = 50;

  private Composition() {}

  /** The refinement of the first one's parent that gives the second one's mesh. */
  public static Refinement of(Refinement first, Refinement second) {
    Mesh middle = first.mesh();
    Mesh fine = second.mesh();
    Refinement both =
        build(
            first.parent(),
            fine,
            fine.coordinates(),
            vertex ->
                vertex < middle.vertexCount()
                        && Point.of(middle, vertex).distance(Point.of(fine, vertex)) == 0
                    ? first.vertexHost(vertex)
                    : walk(
                        first.parent(),
                        first.cellParent(second.vertexHost(vertex)),
                        Point.of(fine, vertex)),
            cell -> first.cellParent(second.cellParent(cell)),
            facet -> first.facetParent(second.facetParent(facet)));
    return fine.shapeSamples().map(both::withShape).orElse(both);
  }

  /** A refinement with other coordinates, which must turn no cell over. */
  static Refinement moved(Refinement refinement, double[] coordinates) {
    return build(
        refinement.parent(),
        refinement.mesh(),
        coordinates,
        refinement::vertexHost,
        refinement::cellParent,
        refinement::facetParent);
  }

  private static Refinement build(
      Mesh parent,
      Mesh fine,
      double[] coordinates,
      IntUnaryOperator hosts,
      IntUnaryOperator cellParents,
      IntUnaryOperator facetParents) {
    int dimension = fine.dimension();
    return Refinement.of(
        parent,
        coordinates,
        IntStream.range(0, fine.vertexCount()).map(hosts).toArray(),
        fine.cells(),
        IntStream.range(0, fine.cellCount()).map(cellParents).toArray(),
        IntStream.range(0, dimension * fine.facetCount())
            .map(k -> fine.facetVertex(k / dimension, k % dimension))
            .toArray(),
        IntStream.range(0, fine.facetCount()).map(facetParents).toArray());
  }

  /** The cell that holds a point, or the last on the way there from a cell near it. */
  static int walk(Mesh mesh, int start, Point point) {
    int cell = start;
    for (int step = 0; step < LONGEST_WALK; step++) {
      double[] lambda = mesh.barycentric(cell, point.toArray(mesh.dimension()));
      int exit = -1;
      for (int corner = 0; corner < lambda.length; corner++) {
        if (mesh.neighbor(cell, corner) >= 0
            && lambda[corner] < (exit < 0 ? -1e-9 : lambda[exit])) {
          exit = corner;
        }
      }
      if (exit < 0) {
        break;
      }
      cell = mesh.neighbor(cell, exit);
    }
    return cell;
  }
}
