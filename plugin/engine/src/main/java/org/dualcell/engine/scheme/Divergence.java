package org.dualcell.engine.scheme;

import java.util.Arrays;
import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.law.Law;
import org.dualcell.engine.law.PointState;
import org.dualcell.engine.law.Terms;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.problem.Model;

/** Tells whether a velocity is free of divergence, as the conservative form requires. */
public final class Divergence {
  /**
   * Differences within cells leave a divergence of about this share of the velocity's variation.
   */
  private static final double SOLENOIDAL = 0.01;

  /** They reach this share of the way from a cell's centroid to its corners. */
  private static final double REACH = 0.01;

  private Divergence() {}

  /** Whether div b is small beside b and its variation. */
  public static boolean negligible(Model model, FeFunction u) {
    Grid grid = model.grid;
    Element element = new Element(grid, grid.linear());
    PointState state = model.newState();
    Terms terms = new Terms();
    double length = Math.pow(grid.mesh.measure(), 1.0 / grid.dimension);
    double divergence = 0;
    double variation = 0;
    for (int cell = 0; cell < grid.cellCount; cell++) {
      element.load(cell, u);
      double[] derivatives = new double[3];
      for (int corner = 0; corner < grid.corners; corner++) {
        double[] near = new double[4];
        Arrays.fill(near, 0, grid.corners, (1 - REACH) / grid.corners);
        near[corner] += REACH;
        element.moveTo(near, 0);
        state.moveTo(element);
        model.material(cell).require(Law.Part.FLOW, state, terms);
        for (int axis = 0; axis < 3; axis++) {
          derivatives[axis] +=
              terms.velocity[axis] * element.simplex.slope[3 * corner + axis] / REACH;
        }
      }
      if (grid.revolved()) {
        derivatives[2] =
            terms.velocity[grid.radial] * grid.revolution.spreading(element.x, element.y);
      }
      divergence += element.simplex.measure * Math.abs(Vectors.sum(derivatives));
      variation +=
          element.simplex.measure
              * (Vectors.sumOfSizes(derivatives) + Vectors.largest(terms.velocity) / length);
    }
    return divergence <= SOLENOIDAL * variation;
  }
}
