package org.dualcell.engine.equilibration;

import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.galerkin.PointForm;
import org.dualcell.engine.galerkin.WeakForm;

/**
 * What stands for an {@link Equilibration} on a line. There a residual that vanishes on the linear
 * functions falls apart into the cells' bubbles, whose slopes are Legendre's polynomials and so
 * orthogonal.
 */
public final class LineNorms {

  /** The bubbles reach so many degrees beyond the space. */
  private static final int BEYOND = 3;

  private LineNorms() {}

  /** By cell, the energy norm of the error that a residual implies for the law at a function. */
  public static double[] of(WeakForm form, FeFunction u, Residual residual) {
    int highest = form.space.degree + BEYOND;
    Rule rule = Rule.of(1, 2 * highest);
    PointForm law = form.atPoints(form.space);
    Element element = law.element;
    Residual.Densities densities = residual.at(law);
    double[] flux = new double[3];
    double[] norms = new double[form.model.grid.cellCount];
    for (int cell = 0; cell < norms.length; cell++) {
      law.load(cell, u);
      densities.load(cell);
      double[] tested = new double[highest + 1];
      double[] energies = new double[highest + 1];
      for (int point = 0; point < rule.size(); point++) {
        element.moveTo(rule, point);
        law.linearise();
        double source = densities.inCell(rule, point, flux);
        double weight = rule.weights()[point] * element.simplex.measure * element.stretch;
        double place = 2 * element.lambda[1] - 1;
        double before = 1;
        double legendre = place;
        for (int degree = 2; degree <= highest; degree++) {
          double next = ((2 * degree - 1) * place * legendre - (degree - 1) * before) / degree;
          double slope = 2 * element.slopes[3] * legendre;
          tested[degree] +=
              weight * (source * (next - before) / (2 * degree - 1) + flux[0] * slope);
          energies[degree] += weight * law.tangent.diffusion[0] * slope * slope;
          before = legendre;
          legendre = next;
        }
      }
      for (int degree = 2; degree <= highest; degree++) {
        double norm = energies[degree] > 0 ? tested[degree] / Math.sqrt(energies[degree]) : 0;
        norms[cell] = Math.hypot(norms[cell], norm);
      }
    }
    return norms;
  }
}
