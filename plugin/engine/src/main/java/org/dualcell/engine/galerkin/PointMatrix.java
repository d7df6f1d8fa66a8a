package org.dualcell.engine.galerkin;

import org.dualcell.engine.geometry.Basis;
import org.dualcell.engine.geometry.Element;
import org.dualcell.engine.geometry.Simplex;
import org.dualcell.engine.physics.Sample;

/**
 * What one quadrature point adds to a cell's matrix of the linearised form, or of its adjoint. All is
 * taken in the cell's own coordinates, in which the basis is tabulated.
 */
final class PointMatrix {
  private final Element element;
  private final Sample sample;
  private final int size;

  /** grad lambda_a . A grad lambda_b, in the order of {@link Basis#HESSIAN}. */
  private final double[] metric = new double[Basis.HESSIAN];

  /** For each basis function, A : its second derivatives; 0 unless they were asked for. */
  private final double[] diffused;

  /** For each basis function, what multiplies the jet of a test function. */
  private final double[] columns;

  PointMatrix(Element element, Sample sample) {
    this.element = element;
    this.sample = sample;
    size = element.size;
    diffused = new double[size];
    columns = new double[Basis.JET * size];
  }

  /**
   * The streamline parameter delta = h / (2 |b|) - (p / 2) A / |b|^2 of degree p, or 0, where h is the
   * cell's length along b over p. Strong reaction lessens it.
   */
  double streamlineTime(Simplex simplex) {
    double[] velocity = sample.velocity;
    double rate = 0;
    for (int corner = 0; corner < simplex.corners; corner++) {
      rate += Math.abs(Simplex.dot(velocity, 0, simplex.slope, corner));
    }
    int degree = element.space.degree;
    double speedSquared = Simplex.dot(velocity, 0, velocity, 0);
    double time =
        1 / (degree * rate)
            - degree / 2.0 * sample.diffusionBetween(velocity, 0, velocity, 0) / speedSquared / speedSquared;
    return time > 0 ? time / (1 + 2 * time * Math.abs(sample.reaction)) : 0;
  }

  /** Whether the stabilisation needs diffusion in its residual, to keep up with the degree. */
  private boolean consistent(double time) {
    return time > 0 && element.space.degree > 2;
  }

  /** A : the second derivatives of the element's function, as far as the stabilisation needs it. */
  double diffusion(double time) {
    if (!consistent(time)) {
      return 0;
    }
    takeMetric();
    element.contractHessians(metric, diffused);
    return element.combine(diffused);
  }

  private void takeMetric() {
    for (int a = 1, pair = 0; a < element.simplex.corners; a++) {
      for (int b = 1; b <= a; b++) {
        metric[pair++] = sample.diffusionBetween(element.slopes, a, element.slopes, b);
      }
    }
  }

  /**
   * Adds the element's point to a block.
   *
   * @param derivative p, then q, as {@link ElementForm} defines them
   * @param time the streamline parameter
   */
  void addTo(double[] block, double weight, double[] derivative, boolean adjoint, double time) {
    takeMetric();
    if (consistent(time)) {
      element.contractHessians(metric, diffused);
    }
    double[] jets = element.jets();
    int first = element.firstJet();
    columns(jets, first, derivative, adjoint, time);
    for (int i = 0; i < size; i++) {
      int at = first + Basis.JET * i;
      addRow(block, i * size, weight * jets[at], weight * jets[at + 1], weight * jets[at + 2], weight * jets[at + 3]);
    }
  }

  private void addRow(double[] block, int row, double value, double d1, double d2, double d3) {
    double[] own = columns;
    for (int at = 0, k = row; at + 3 < own.length; at += Basis.JET, k++) {
      block[k] += (value * own[at] + d1 * own[at + 1]) + (d2 * own[at + 2] + d3 * own[at + 3]);
    }
  }

  private void columns(double[] jets, int first, double[] derivative, boolean adjoint, double time) {
    double[] slopes = element.slopes;
    double b1 = Simplex.dot(sample.velocity, 0, slopes, 1);
    double b2 = Simplex.dot(sample.velocity, 0, slopes, 2);
    double b3 = Simplex.dot(sample.velocity, 0, slopes, 3);
    double p1 = Simplex.dot(derivative, 0, slopes, 1);
    double p2 = Simplex.dot(derivative, 0, slopes, 2);
    double p3 = Simplex.dot(derivative, 0, slopes, 3);
    double lag = consistent(time) ? time : 0;
    for (int j = 0, at = 0; j < size; j++, at += Basis.JET) {
      double value = jets[first + at];
      double d1 = jets[first + at + 1];
      double d2 = jets[first + at + 2];
      double d3 = jets[first + at + 3];
      double along = b1 * d1 + b2 * d2 + b3 * d3;
      double decay = derivative[3] * value;
      double carried =
          adjoint
              ? value + time * (along - decay) + lag * diffused[j]
              : time * (along + decay) - lag * diffused[j];
      double drifted = adjoint ? 0 : value;
      columns[at] = decay + (adjoint ? p1 * d1 + p2 * d2 + p3 * d3 : along);
      columns[at + 1] = metric[0] * d1 + metric[1] * d2 + metric[3] * d3 + carried * b1 + drifted * p1;
      columns[at + 2] = metric[1] * d1 + metric[2] * d2 + metric[4] * d3 + carried * b2 + drifted * p2;
      columns[at + 3] = metric[3] * d1 + metric[4] * d2 + metric[5] * d3 + carried * b3 + drifted * p3;
    }
  }
}
