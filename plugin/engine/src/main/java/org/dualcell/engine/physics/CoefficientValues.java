package org.dualcell.engine.physics;

import org.dualcell.InputException;
import org.dualcell.engine.geometry.Grid;
import org.dualcell.engine.geometry.Places;
import org.dualcell.engine.geometry.Simplex;
import org.jspecify.annotations.Nullable;

/**
 * A material's coefficients at one point at a time; each thread has its own. A value that is not
 * finite, and diffusion that is negative, indefinite or not symmetric, throw {@link
 * InputException}.
 */
public final class CoefficientValues {

  /** A matrix may miss being definite by this share of its size, as a rounded one does. */
  private static final double ROUNDING = 1e-12;

  /** A, by rows of three. */
  public final double[] diffusion = new double[9];

  /** b. */
  public final double[] velocity = new double[3];

  /** d. */
  public final double[] drift = new double[3];

  /** b + d, which carries u. */
  public final double[] transport = new double[3];

  /** c. */
  public double reaction;

  /** f. */
  public double source;

  private final Grid grid;
  private @Nullable CoefficientTerm heldDiffusion;
  private @Nullable Material heldFlow;

  /** A sample that holds nothing yet. */
  public CoefficientValues(Grid grid) {
    this.grid = grid;
  }

  /** Takes all terms. */
  public void take(Material material, double x, double y, double z, double u) {
    takeDiffusion(material, x, y, z, u);
    takeVelocity(material, x, y, z, u);
    takeSources(material, x, y, z, u);
  }

  /** Takes c and f. */
  public void takeSources(Material material, double x, double y, double z, double u) {
    reaction = material.reactive ? material.reaction.at(grid, 0, x, y, z, u) : 0;
    source = material.source.at(grid, 0, x, y, z, u);
  }

  /** Takes b and d. */
  @SuppressWarnings("ReferenceEquality")
  public void takeVelocity(Material material, double x, double y, double z, double u) {
    if (material != heldFlow) {
      heldFlow = null;
      for (int axis = 0; axis < grid.dimension; axis++) {
        velocity[axis] = material.velocity.at(grid, axis, x, y, z, u);
        drift[axis] = material.drifting ? material.drift.at(grid, axis, x, y, z, u) : 0;
        transport[axis] = velocity[axis] + drift[axis];
      }
      heldFlow = material.velocity.constant() && material.drift.constant() ? material : null;
    }
  }

  /** One component of the flux A grad u - d u. */
  public double flux(int axis, double[] gradient, double u) {
    return Simplex.dot(diffusion, axis, gradient, 0) - drift[axis] * u;
  }

  /** That flux along a normal. */
  public double flux(double[] normal, double[] gradient, double u) {
    return diffusionBetween(normal, 0, gradient, 0) - Simplex.dot(drift, 0, normal, 0) * u;
  }

  /** Takes A. */
  public void takeDiffusion(Material material, double x, double y, double z, double u) {
    takeDiffusion(material.diffusion, x, y, z, u);
  }

  /** Takes A from any law. */
  public void takeDiffusion(CoefficientTerm law, double x, double y, double z, double u) {
    if (!takeFiniteDiffusion(law, x, y, z, u)) {
      throw law.notFinite(grid, law.blend(x, y, z, u), x, y, z, u);
    }
  }

  /** The same, but false in place of a fault if an entry is not finite. */
  @SuppressWarnings("ReferenceEquality")
  public boolean takeFiniteDiffusion(CoefficientTerm law, double x, double y, double z, double u) {
    if (law == heldDiffusion) {
      return true;
    }
    heldDiffusion = null;
    if (law.entries().length > 1) {
      if (!takeMatrix(law, x, y, z, u)) {
        return false;
      }
    } else {
      double value = law.entries()[0].at(x, y, z, u);
      if (!Double.isFinite(value)) {
        return false;
      }
      if (value < 0) {
        throw law.fault(
            grid, x, y, z, u, "negative (" + Places.brief(value) + ")", "it must be at least 0");
      }
      for (int k = 0; k < 9; k++) {
        diffusion[k] = k % 4 == 0 ? value : 0;
      }
    }
    heldDiffusion = law.constant() ? law : null;
    return true;
  }

  private boolean takeMatrix(CoefficientTerm law, double x, double y, double z, double u) {
    double[] a = diffusion;
    a[8] = 0;
    for (int row = 0; row < grid.dimension; row++) {
      for (int column = 0; column < grid.dimension; column++) {
        a[3 * row + column] = law.entries()[row * grid.dimension + column].at(x, y, z, u);
        if (!Double.isFinite(a[3 * row + column])) {
          return false;
        }
      }
    }
    double size = Math.abs(a[0]) + Math.abs(a[4]) + Math.abs(a[8]);
    if (Math.abs(a[1] - a[3]) + Math.abs(a[2] - a[6]) + Math.abs(a[5] - a[7])
        > 1e3 * ROUNDING * size) {
      throw law.fault(
          grid, x, y, z, u, "not symmetric", "give equal entries on both sides of the diagonal");
    }
    double minors =
        a[0] * a[4] - a[1] * a[1] + a[0] * a[8] - a[2] * a[2] + a[4] * a[8] - a[5] * a[5];
    double determinant =
        a[0] * (a[4] * a[8] - a[5] * a[5])
            - a[1] * (a[1] * a[8] - a[5] * a[2])
            + a[2] * (a[1] * a[5] - a[4] * a[2]);
    if (a[0] + a[4] + a[8] < 0
        || minors < -ROUNDING * size * size
        || determinant < -ROUNDING * size * size * size) {
      boolean negative = minors > 0 && a[0] + a[4] + a[8] < 0 && determinant <= 0;
      throw law.fault(
          grid,
          x,
          y,
          z,
          u,
          negative ? "negative definite" : "indefinite",
          "the matrix must have no negative eigenvalue");
    }
    return true;
  }

  /** v . A w, for the vectors with these indices. */
  public double diffusionBetween(double[] v, int i, double[] w, int j) {
    return v[3 * i] * Simplex.dot(diffusion, 0, w, j)
        + v[3 * i + 1] * Simplex.dot(diffusion, 1, w, j)
        + v[3 * i + 2] * Simplex.dot(diffusion, 2, w, j);
  }
}
