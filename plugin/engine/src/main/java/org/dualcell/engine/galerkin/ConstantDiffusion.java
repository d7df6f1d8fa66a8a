package org.dualcell.engine.galerkin;

import java.util.Arrays;
import org.dualcell.engine.geometry.Basis;
import org.dualcell.engine.geometry.Element;
import org.dualcell.engine.geometry.Simplex;
import org.dualcell.engine.physics.Sample;

/** The integrals of constant diffusion over a straight cell, from the means of its basis. */
final class ConstantDiffusion {
  private final Element element;
  private final Simplex simplex;

  ConstantDiffusion(Element element) {
    this.element = element;
    simplex = element.simplex;
  }

  /** Fills a block, by rows, with the matrix of the element's basis. */
  void matrix(Sample sample, double[] block) {
    double[][] products = element.basis().integrals().products();
    Arrays.fill(block, 0);
    for (int a = 1, pair = 0; a < simplex.corners; a++) {
      for (int b = 1; b <= a; b++) {
        double metric = simplex.measure * sample.diffusionBetween(simplex.slope, a, simplex.slope, b);
        double[] means = products[pair++];
        for (int k = 0; k < block.length; k++) {
          block[k] += metric * means[k];
        }
      }
    }
  }

  /** The residuals of the element's linear function, for a constant source. */
  void residual(Sample sample, double[] vector, double[] sources) {
    double[] means = element.basis().integrals().jets();
    double load = sample.source * simplex.measure;
    double first = outflow(sample, 1);
    double second = outflow(sample, 2);
    double third = outflow(sample, 3);
    for (int k = 0, at = 0; k < vector.length; k++, at += Basis.JET) {
      vector[k] = load * means[at] - first * means[at + 1] - second * means[at + 2] - third * means[at + 3];
    }
    Arrays.fill(sources, load / simplex.corners);
  }

  private double outflow(Sample sample, int corner) {
    return simplex.measure * sample.diffusionBetween(simplex.slope, corner, element.linearGradient, 0);
  }
}
