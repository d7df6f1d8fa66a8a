package org.dualcell.engine.scheme;

import java.util.Arrays;
import org.dualcell.engine.geometry.Simplex;
import org.dualcell.engine.physics.CoefficientTerm;
import org.dualcell.engine.physics.Model;

/** Where in a cell the scheme takes its coefficients, and at which u; each thread has its own. */
final class EvaluationPoint {
  /** How far it moves off a singularity, as a share of the way to the middle. */
  private static final double SIDESTEP = 0.25;

  /** The same off a side; a fitted side is nearer to its jump than this. */
  private static final double INSET = 1e-5;

  /** x, y, z and u. */
  final double[] at = new double[4];

  private final Model model;
  private final Simplex simplex;
  private final double[] values;
  private double frozen = Double.NaN;

  /** Follows a simplex, and the solution at its corners. */
  EvaluationPoint(Model model, Simplex simplex, double[] values) {
    this.model = model;
    this.simplex = simplex;
    this.values = values;
  }

  /** From now on, u has this value everywhere; NaN undoes it. */
  void freeze(double state) {
    frozen = state;
  }

  /** The value at which coefficients are taken where the solution is u. */
  double state(double u) {
    return Double.isNaN(frozen) ? u : frozen;
  }

  /** Moves halfway between two corners, which may be the same. */
  void moveBetween(int a, int b) {
    at[0] = (simplex.coordinate(a, 0) + simplex.coordinate(b, 0)) / 2;
    at[1] = (simplex.coordinate(a, 1) + simplex.coordinate(b, 1)) / 2;
    at[2] = (simplex.coordinate(a, 2) + simplex.coordinate(b, 2)) / 2;
    at[3] = state((values[a] + values[b]) / 2);
    // Data jump on the sides of a fitted mesh, and each cell takes its own.
    for (int axis = 0; model.material(simplex.cell).measured && axis < 3; axis++) {
      double centre =
          (simplex.offset[3 + axis] + simplex.offset[6 + axis] + simplex.offset[9 + axis])
              / model.grid.corners;
      at[axis] += INSET * (simplex.origin[axis] + centre - at[axis]);
    }
  }

  /**
   * Moves off a singularity of some terms, such as 1 / sqrt(r) at a corner of the domain. It stays
   * if they are finite here, if moving does not help, or if the free u is at fault; evaluation then
   * tells.
   *
   * @param opposite the corner opposite the facet to whose middle it moves; -1 for the cell's
   *     middle
   */
  void avoidSingularity(int a, int b, int opposite, CoefficientTerm... laws) {
    boolean regular = true;
    for (CoefficientTerm law : laws) {
      regular &= finite(law, at);
    }
    if (regular) {
      return;
    }
    int corners = model.grid.corners;
    double[] moved = at.clone();
    for (int corner = 0; corner < corners; corner++) {
      double share = corner == opposite ? 0 : SIDESTEP / (opposite < 0 ? corners : corners - 1);
      for (int axis = 0; axis < 4; axis++) {
        moved[axis] +=
            share
                * ((axis < 3 ? simplex.coordinate(corner, axis) : state(values[corner]))
                    - at[axis]);
      }
    }
    boolean fixed = model.fixed[simplex.vertex[a]] && model.fixed[simplex.vertex[b]];
    if (Arrays.stream(laws)
        .allMatch(law -> finite(law, at) || (finite(law, moved) && (fixed || !law.nonlinear())))) {
      System.arraycopy(moved, 0, at, 0, at.length);
    }
  }

  private static boolean finite(CoefficientTerm law, double[] point) {
    return Double.isFinite(law.blend(point[0], point[1], point[2], point[3]));
  }
}
