package org.dualcell.engine.galerkin;

import org.dualcell.Refinement;
import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.fem.Space;
import org.dualcell.engine.parallel.Blocks;

/** Carries a function to a refined grid, as a start for its solvers. */
public final class Transfer {
  private Transfer() {}

  /** The function on the fine grid, up to degree 2; that part is exact if the grids are nested. */
  public static FeFunction of(Grid coarse, Grid fine, Refinement refinement, FeFunction function) {
    boolean quadratic = function.space().degree > 1;
    Space from = quadratic ? coarse.quadratic() : coarse.linear();
    Space to = quadratic ? fine.quadratic() : fine.linear();
    double[] result = new double[to.size];
    Blocks.forEach(
        fine.tasks,
        fine.vertexCount,
        (first, end) -> {
          Element host = new Element(coarse, from);
          double[] lambda = new double[4];
          for (int vertex = first; vertex < end; vertex++) {
            host.load(coarse.ownCell[refinement.vertexHost(fine.meshVertex[vertex])], function);
            host.simplex.barycentric(
                fine.coordinate(vertex, 0),
                fine.coordinate(vertex, 1),
                fine.coordinate(vertex, 2),
                lambda);
            // A vertex that has moved onto a curved part may lie far outside a thin host.
            double sum = 0;
            for (int corner = 0; corner < fine.corners; corner++) {
              lambda[corner] = Math.max(0, lambda[corner]);
              sum += lambda[corner];
            }
            for (int corner = 0; corner < fine.corners; corner++) {
              lambda[corner] /= sum;
            }
            host.moveTo(lambda, 0);
            result[vertex] = host.value;
          }
        });
    if (quadratic) {
      fine.assemble(
          (first, end) -> {
            Element parent = new Element(coarse, from);
            double[] increments = new double[4];
            for (int cell = first; cell < end; cell++) {
              parent.load(coarse.ownCell[refinement.cellParent(fine.meshCell[cell])], function);
              bend(parent, fine, cell, increments, result);
            }
          });
    }
    return new FeFunction(to, result);
  }

  /** Gives a cell's edges the curvature of its parent. */
  private static void bend(
      Element parent, Grid fine, int cell, double[] increments, double[] result) {
    int[] unknowns = fine.quadratic().unknowns;
    int first = cell * parent.size;
    for (int edge = 0; edge < parent.simplex.edges; edge++) {
      int a = unknowns[first + Simplex.from(edge)];
      int b = unknowns[first + Simplex.to(edge)];
      double dx = fine.coordinate(b, 0) - fine.coordinate(a, 0);
      double dy = fine.coordinate(b, 1) - fine.coordinate(a, 1);
      double dz = fine.coordinate(b, 2) - fine.coordinate(a, 2);
      double[] slope = parent.simplex.slope;
      for (int corner = 0; corner < fine.corners; corner++) {
        increments[corner] =
            slope[3 * corner] * dx + slope[3 * corner + 1] * dy + slope[3 * corner + 2] * dz;
      }
      result[unknowns[first + fine.corners + edge]] = parent.bulge(increments);
    }
  }
}
