package org.dualcell.engine.galerkin;

import org.dualcell.engine.fem.Basis;
import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.Moments;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.law.Tangent;
import org.dualcell.engine.linalg.Dense;
import org.jspecify.annotations.Nullable;

/**
 * Builds a cell's matrix of the linearised form, or of its adjoint, point by point or in closed
 * form. All is taken in the cell's own coordinates, in which the basis is tabulated.
 */
final class CellMatrix {
  /** The terms of as many points as fit in so many numbers are multiplied out at once. */
  private static final int BATCH = 192;

  private final Element element;
  private final Tangent tangent;
  private final int size;
  private final int corners;

  /**
   * The symmetric part of grad lambda_a . D grad lambda_b, in the order of {@link Basis#HESSIAN}.
   */
  private final double[] metric = new double[Basis.HESSIAN];

  /** Its other part, for a above b. */
  private final double[] skew = new double[Basis.HESSIAN];

  /**
   * What multiplies each entry of a test function's jet times each of a trial function's, by rows.
   */
  private final double[] factors = new double[Basis.JET * Basis.JET];

  /** The same for D : the trial function's second derivatives. */
  private final double[] lags = new double[Basis.JET];

  /** For each basis function, D : its second derivatives. */
  private final double[] diffused;

  private final double[][] terms = new double[3][0];
  private final double[] termFactors = new double[3];
  private int waiting;

  private @Nullable Batch batch;

  /** By function, its jets at the points so far, and what multiplies those of a test function. */
  private static final class Batch {
    final double[][] tests;
    final double[][] trials;
    int length;
    boolean symmetric = true;

    Batch(int size) {
      tests = new double[size][BATCH];
      trials = new double[size][BATCH];
    }
  }

  CellMatrix(Element element, Tangent tangent) {
    this.element = element;
    this.tangent = tangent;
    size = element.size;
    corners = element.simplex.corners;
    diffused = new double[size];
  }

  /** D : the second derivatives of the element's function. */
  double diffusion() {
    takeMetric(false);
    element.contractHessians(metric, diffused);
    return element.combine(diffused);
  }

  private void takeMetric(boolean symmetric) {
    for (int a = 1, pair = 0; a < corners; a++) {
      for (int b = 1; b <= a; b++, pair++) {
        metric[pair] = Simplex.between(element.slopes, a, tangent.diffusion, element.slopes, b);
        skew[pair] =
            symmetric || a == b
                ? 0
                : (metric[pair]
                        - Simplex.between(element.slopes, b, tangent.diffusion, element.slopes, a))
                    / 2;
        metric[pair] -= skew[pair];
      }
    }
  }

  /**
   * Takes the tangent at the element's point.
   *
   * @param time the streamline parameter
   * @param compression div d, which the primal strong form has
   * @param symmetric whether D is known to be
   */
  void take(double weight, boolean adjoint, double time, double compression, boolean symmetric) {
    takeMetric(symmetric);
    double decay = tangent.decay;
    factors[0] = weight * decay;
    for (int a = 1, pair = 0; a < corners; a++) {
      double speed = Simplex.dot(tangent.velocity, 0, element.slopes, a);
      double drift = Simplex.dot(tangent.fluxByValue, 0, element.slopes, a);
      factors[a] = weight * (adjoint ? drift : speed);
      double carried = Simplex.dot(tangent.transport, 0, element.slopes, a);
      factors[Basis.JET * a] =
          weight
              * (adjoint
                  ? speed - carried * time * decay
                  : carried * time * (decay + compression) + drift);
      lags[a] = weight * carried * (adjoint ? time : -time);
      for (int b = 1; b <= a; b++) {
        double along =
            time == 0 ? 0 : time * carried * Simplex.dot(tangent.transport, 0, element.slopes, b);
        double twist = adjoint ? -skew[pair] : skew[pair];
        factors[Basis.JET * a + b] = weight * (metric[pair] + along + twist);
        factors[Basis.JET * b + a] = weight * (metric[pair++] + along - twist);
      }
    }
  }

  /** Adds the whole of a straight cell, if what was taken holds everywhere in it. */
  void addClosedForm(double[] block) {
    Moments moments = element.basis().moments();
    for (int a = 0; a < corners; a++) {
      for (int b = 0; b < corners; b++) {
        double own = factors[Basis.JET * a + b];
        double mirrored = factors[Basis.JET * b + a];
        // Two derivatives have their means by sum and difference, and the latter mostly has no
        // factor.
        add(
            a == 0 || b == 0 ? own : (b <= a ? own + mirrored : own - mirrored) / 2,
            moments,
            a,
            b,
            block);
      }
      for (int pair = 0; lags[a] != 0 && pair < element.simplex.edges; pair++) {
        add(lags[a] * Basis.multiplicity(pair) * metric[pair], moments, a, Basis.JET + pair, block);
      }
    }
    if (waiting > 0) {
      addTerms(block);
    }
  }

  /** Terms are added three at a time, which saves most passes over the block. */
  private void add(double factor, Moments moments, int test, int trial, double[] block) {
    if (factor != 0) {
      terms[waiting] = moments.products(test, trial);
      termFactors[waiting++] = factor;
    }
    if (waiting == terms.length) {
      addTerms(block);
    }
  }

  private void addTerms(double[] block) {
    double[] first = terms[0];
    double[] second = terms[Math.min(1, waiting - 1)];
    double[] third = terms[waiting - 1];
    double a = termFactors[0];
    double b = waiting > 1 ? termFactors[1] : 0;
    double c = waiting > 2 ? termFactors[2] : 0;
    for (int k = 0; k < block.length; k++) {
      block[k] += a * first[k] + b * second[k] + c * third[k];
    }
    waiting = 0;
  }

  /** Adds the element's point with what was taken there, at the latest in {@link #finish}. */
  void addPoint(double[] block) {
    Batch held = batch == null ? new Batch(size) : batch;
    batch = held;
    if (held.length + Basis.JET > BATCH) {
      finish(block);
    }
    boolean lagging = lags[1] != 0 || lags[2] != 0 || lags[3] != 0;
    if (lagging) {
      element.contractHessians(metric, diffused);
    }
    double[] jets = element.jets();
    double[] f = factors;
    // Without a flow or a reaction the values play no part, and go where the next point's will.
    boolean valued = f[0] != 0 || f[1] != 0 || f[2] != 0 || f[3] != 0;
    valued |= f[4] != 0 || f[8] != 0 || f[12] != 0;
    int own = valued ? 0 : Basis.JET - 1;
    int slopes = valued ? 0 : -1;
    held.symmetric &= !lagging && f[1] == f[4] && f[2] == f[8] && f[3] == f[12];
    held.symmetric &= f[6] == f[9] && f[7] == f[13] && f[11] == f[14];
    for (int j = 0, at = element.firstJet(), v = held.length + own, m = held.length + slopes;
        j < size;
        j++, at += Basis.JET) {
      double value = jets[at];
      double d1 = jets[at + 1];
      double d2 = jets[at + 2];
      double d3 = jets[at + 3];
      double[] test = held.tests[j];
      double[] trial = held.trials[j];
      test[v] = value;
      test[m + 1] = d1;
      test[m + 2] = d2;
      test[m + 3] = d3;
      trial[v] = f[0] * value + f[1] * d1 + f[2] * d2 + f[3] * d3;
      trial[m + 1] = f[4] * value + f[5] * d1 + f[6] * d2 + f[7] * d3 + lags[1] * diffused[j];
      trial[m + 2] = f[8] * value + f[9] * d1 + f[10] * d2 + f[11] * d3 + lags[2] * diffused[j];
      trial[m + 3] = f[12] * value + f[13] * d1 + f[14] * d2 + f[15] * d3 + lags[3] * diffused[j];
    }
    held.length += corners + slopes;
  }

  /** Adds the points that are still held. */
  void finish(double[] block) {
    Batch held = batch;
    if (held != null) {
      Dense.addProducts(held.tests, held.trials, held.length, held.symmetric, block);
      held.length = 0;
      held.symmetric = true;
    }
  }
}
