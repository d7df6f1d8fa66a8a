package org.dualcell.engine.problem;

import java.util.Arrays;
import java.util.function.IntFunction;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.law.Law;
import org.dualcell.engine.law.Material;
import org.dualcell.engine.law.PointState;
import org.dualcell.engine.law.Terms;

/**
 * The vertex that a solver holds where only the mean fixes the level of u.
 *
 * <p>The null vectors of the operator and its adjoint have the product exp(psi), with grad psi = (d
 * - b) / A. Holding a vertex where psi is 30 below its top would cost 13 digits, so the top is
 * held.
 */
final class Anchor {
  private Anchor() {}

  /** Integrates psi from cell to cell, with the laws at one value of u. */
  static int of(PointState state, IntFunction<Material> materials, double u) {
    Grid grid = state.grid;
    Simplex simplex = new Simplex(grid);
    double[] potential = new double[grid.cellCount];
    Arrays.fill(potential, Double.NaN);
    int[] queue = new int[grid.cellCount];
    int top = 0;
    for (int seed = 0, head = 0, tail = 0; seed < grid.cellCount; seed++) {
      if (Double.isNaN(potential[seed])) {
        potential[seed] = 0;
        queue[tail++] = seed;
      }
      while (head < tail) {
        int cell = queue[head++];
        top = potential[cell] > potential[top] ? cell : top;
        double[] from = centroid(grid, cell);
        simplex.load(cell);
        state.moveTo(simplex, Rule.centroid(grid.dimension, -1), u);
        double[] slope = slope(materials.apply(cell), state);
        for (int corner = 0; corner < grid.corners; corner++) {
          int twin = grid.twin(cell * grid.corners + corner);
          int next = twin / grid.corners;
          if (twin >= 0 && Double.isNaN(potential[next])) {
            double[] to = centroid(grid, next);
            potential[next] = potential[cell];
            for (int axis = 0; axis < grid.dimension; axis++) {
              potential[next] += slope[axis] * (to[axis] - from[axis]);
            }
            queue[tail++] = next;
          }
        }
      }
    }
    return grid.cells[top * grid.corners];
  }

  private static double[] centroid(Grid grid, int cell) {
    double[] centroid = new double[3];
    for (int k = cell * grid.corners; k < (cell + 1) * grid.corners; k++) {
      for (int axis = 0; axis < grid.dimension; axis++) {
        centroid[axis] += grid.coordinate(grid.cells[k], axis) / grid.corners;
      }
    }
    return centroid;
  }

  /** A matrix counts by its diagonal, and a law without a value as no slope. */
  private static double[] slope(Material material, PointState state) {
    double[] slope = new double[3];
    Terms terms = new Terms();
    if (material.convective && material.evaluate(Law.Part.TRANSPORT, state, terms)) {
      for (int axis = 0; axis < state.grid.dimension; axis++) {
        double ratio = (terms.drift[axis] - terms.velocity[axis]) / terms.diffusion[4 * axis];
        slope[axis] = Double.isFinite(ratio) ? ratio : 0;
      }
    }
    return slope;
  }
}
