package org.dualcell.engine.bound;

import java.util.Arrays;
import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.galerkin.PointForm;
import org.dualcell.engine.law.Law;
import org.dualcell.engine.law.PointState;
import org.dualcell.engine.law.Tangent;
import org.dualcell.engine.law.Terms;
import org.dualcell.engine.linalg.Vectors;

/**
 * The density of what a material's {@link Tangent} misses at one point, tested with a dual; each
 * thread has its own.
 */
final class LawRemainder {
  /** The search for a gradient's error ends within this factor of the flux's. */
  private static final double NEAR = 2;

  /** Each trial changes the error by this factor until it is bracketed. */
  private static final double STRIDE = 4;

  /** Enough for the thirteen digits that a law spans down to its relaxation. */
  private static final int MOST_TRIALS = 24;

  private final PointForm at;
  private final PointState state;
  private final Element dual;
  private final Terms terms = new Terms();
  private final double[] change = new double[3];

  /** Follows the law and the dual. */
  LawRemainder(PointForm at, Element dual) {
    this.at = at;
    this.dual = dual;
    state = at.state;
  }

  /**
   * If u and its gradient are off by so much, through the law's dependence on u. That of a rough
   * diffusion is, by Kirchhoff's transform, of the size of the residuals' product.
   */
  double byValue(double error, double slopeError) {
    at.evaluate(Law.Part.ALL);
    boolean secant = at.reach() > 0;
    double reach = Math.max(at.reach(), error);
    double argument = state.argument;
    double slope = at.roughDiffusion() ? 0 : Simplex.length(dual.gradient);
    double[] tested = new double[3];
    double[] mixed = new double[3];
    for (int k = 0; k < 3; k++) {
      state.u = at.element.value + (k - 1) * reach;
      state.argument = state.roughness.confined(state.u);
      Terms shifted = at.material().evaluate(Law.Part.ALL, state, terms) ? terms : at.terms;
      tested[k] =
          shifted.tested(state, dual.value, dual.gradient)
              + (at.roughDiffusion()
                  ? Simplex.between(dual.gradient, 0, shifted.diffusion, state.gradient, 0)
                  : 0);
      mixed[k] =
          slope * Vectors.largest(shifted.diffusion)
              + Math.abs(dual.value) * Vectors.largest(shifted.velocity);
    }
    state.u = at.element.value;
    state.argument = argument;
    // A secant may be wrong by as much as it is.
    double curved =
        Math.abs(tested[0] - 2 * tested[1] + tested[2])
            + (secant ? Math.abs(tested[2] - tested[0]) : 0);
    return (reach > 0 ? curved / 2 * error / reach : 0)
        + Math.abs(mixed[2] - mixed[0]) / 2 * slopeError;
  }

  /**
   * Through its dependence on the gradient, along that and across it. Residuals tell the error of
   * the flux. Where the law degenerates, the tangent is a poor guide from that to the error of the
   * gradient, so the law itself is solved for it.
   *
   * @param slopeError what the tangent makes of the flux's error
   */
  double byGradient(double slopeError, double fluxError) {
    at.linearise();
    double[] gradient = state.gradient.clone();
    double length = Simplex.length(gradient);
    double[] along =
        length > 0
            ? Arrays.stream(gradient).map(component -> component / length).toArray()
            : new double[] {1, 0, 0};
    double level = Math.hypot(along[0], along[1]);
    double[] across =
        level > 0 ? new double[] {-along[1] / level, along[0] / level, 0} : new double[] {1, 0, 0};
    double forward = remainder(gradient, along, slopeError, fluxError);
    double backward = remainder(gradient, along, -slopeError, fluxError);
    double remainder =
        Math.max((forward + backward) / 2, remainder(gradient, across, slopeError, fluxError));
    System.arraycopy(gradient, 0, state.gradient, 0, 3);
    return remainder;
  }

  private double remainder(double[] gradient, double[] direction, double guess, double fluxError) {
    // A law that saturates is followed no further than the steepest gradient that the solution's
    // range allows.
    double longest =
        Math.max(Math.abs(guess), state.range * Vectors.largest(at.element.simplex.slope));
    double step = guess;
    double tooShort = 0;
    double tooLong = Double.POSITIVE_INFINITY;
    double moved = move(gradient, direction, step);
    for (int trial = 0;
        trial < MOST_TRIALS
            && !(moved <= NEAR * fluxError
                && (NEAR * moved >= fluxError || Math.abs(step) >= longest));
        trial++) {
      tooShort = moved < fluxError ? Math.abs(step) : tooShort;
      tooLong = moved < fluxError ? tooLong : Math.abs(step);
      step =
          Math.copySign(
              tooShort == 0
                  ? tooLong / STRIDE
                  : Double.isInfinite(tooLong) ? tooShort * STRIDE : (tooShort + tooLong) / 2,
              guess);
      moved = move(gradient, direction, step);
    }
    Tangent tangent = at.tangent;
    double source =
        terms.source(state.gradient, state.u)
            - at.terms.source(gradient, state.u)
            + step * Simplex.dot(tangent.velocity, 0, direction, 0);
    for (int axis = 0; axis < 3; axis++) {
      change[axis] -= step * Simplex.dot(tangent.diffusion, axis, direction, 0);
    }
    return Double.isNaN(moved)
        ? 0
        : Simplex.length(change) * Simplex.length(dual.gradient) + Math.abs(source * dual.value);
  }

  /**
   * Takes the law at a changed gradient, and returns by how much the flux changes; NaN if it has no
   * value.
   */
  private double move(double[] gradient, double[] direction, double step) {
    Arrays.setAll(state.gradient, axis -> gradient[axis] + step * direction[axis]);
    boolean defined = at.material().evaluate(Law.Part.ALL, state, terms);
    Arrays.setAll(
        change,
        axis -> terms.flux(axis, state.gradient, state.u) - at.terms.flux(axis, gradient, state.u));
    return defined ? Simplex.length(change) : Double.NaN;
  }
}
