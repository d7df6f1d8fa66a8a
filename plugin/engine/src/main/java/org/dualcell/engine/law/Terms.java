package org.dualcell.engine.law;

import java.util.Arrays;
import org.dualcell.engine.fem.Simplex;
import org.jspecify.annotations.Nullable;

/**
 * The coefficients of -div(flux) = source at one point, or their derivatives by one argument:
 *
 * <pre>
 * flux   = A grad u - d u
 * source = f - c u - b.grad u
 * </pre>
 *
 * <p>A, b and d are kept apart, since upwinding needs them. On a facet, the source is what enters.
 */
public final class Terms {
  /** A, by rows of three. */
  public final double[] diffusion = new double[9];

  /** b. */
  public final double[] velocity = new double[3];

  /** d. */
  public final double[] drift = new double[3];

  /** c. */
  public double reaction;

  /** f. */
  public double source;

  /** The material whose constant diffusion it holds already, and that whose constant flow. */
  @Nullable Material diffusionOf;

  @Nullable Material flowOf;

  /** One component of the flux. */
  public double flux(int axis, double[] gradient, double u) {
    return Simplex.dot(diffusion, axis, gradient, 0) - drift[axis] * u;
  }

  /** The flux along a vector. */
  public double flux(double[] vector, double[] gradient, double u) {
    return Simplex.between(vector, 0, diffusion, gradient, 0)
        - Simplex.dot(drift, 0, vector, 0) * u;
  }

  /** f - c u. */
  public double gain(double u) {
    return source - reaction * u;
  }

  /** The source. */
  public double source(double[] gradient, double u) {
    return gain(u) - Simplex.dot(velocity, 0, gradient, 0);
  }

  /** The density of the residual, tested with a function of this value and gradient. */
  public double tested(PointState state, double test, double[] testGradient) {
    return source(state.gradient, state.u) * test - flux(testGradient, state.gradient, state.u);
  }

  /** (b + d) . v, for the vector with an index. */
  public double transport(double[] vectors, int index) {
    return Simplex.dot(velocity, 0, vectors, index) + Simplex.dot(drift, 0, vectors, index);
  }

  /** Becomes a multiple of itself plus a multiple of other terms. */
  public void combine(double keep, double factor, Terms other) {
    for (int k = 0; k < 9; k++) {
      diffusion[k] = keep * diffusion[k] + factor * other.diffusion[k];
    }
    for (int axis = 0; axis < 3; axis++) {
      velocity[axis] = keep * velocity[axis] + factor * other.velocity[axis];
      drift[axis] = keep * drift[axis] + factor * other.drift[axis];
    }
    reaction = keep * reaction + factor * other.reaction;
    source = keep * source + factor * other.source;
    diffusionOf = null;
    flowOf = null;
  }

  /** Adds max(supply, 0) (inflow - u): to c, and if asked to f. */
  void addSupply(Term supply, Term inflow, PointState state, boolean toSource) {
    double brought = Math.max(0, supply.at(0, state));
    reaction += brought;
    source += toSource && brought > 0 ? brought * inflow.at(0, state) : 0;
  }

  /** Adds its derivative by an argument. */
  void addSupplyRate(Term supply, Term inflow, PointState state, int by) {
    double brought = supply.at(0, state);
    if (brought > 0) {
      double rate = supply.rate(0, state, by);
      reaction += rate;
      source += rate * inflow.at(0, state) + brought * inflow.rate(0, state, by);
    }
  }

  /** Makes every term 0. */
  public void clear() {
    Arrays.fill(diffusion, 0);
    Arrays.fill(velocity, 0);
    Arrays.fill(drift, 0);
    reaction = 0;
    source = 0;
    diffusionOf = null;
    flowOf = null;
  }

  /** Whether the symmetric part of a matrix has no eigenvalue below minus a share of its size. */
  static boolean semidefinite(double[] a, double slack) {
    double trace = a[0] + a[4] + a[8];
    // Entries near the ends of the numbers' range would overflow in the determinant.
    double unit =
        1
            / Math.max(
                Math.abs(a[0]) + Math.abs(a[4]) + Math.abs(a[8]) + Math.abs(a[1] + a[3]),
                Double.MIN_NORMAL);
    double xx = unit * a[0];
    double yy = unit * a[4];
    double zz = unit * a[8];
    double xy = unit * (a[1] + a[3]) / 2;
    double xz = unit * (a[2] + a[6]) / 2;
    double yz = unit * (a[5] + a[7]) / 2;
    double minors = xx * yy - xy * xy + xx * zz - xz * xz + yy * zz - yz * yz;
    double determinant =
        xx * (yy * zz - yz * yz) - xy * (xy * zz - yz * xz) + xz * (xy * yz - yy * xz);
    return trace >= 0 && minors >= -slack && determinant >= -slack;
  }
}
