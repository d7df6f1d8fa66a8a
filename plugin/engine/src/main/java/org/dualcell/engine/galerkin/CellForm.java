package org.dualcell.engine.galerkin;

import java.util.Arrays;
import org.dualcell.engine.fem.BarycentricPoint;
import org.dualcell.engine.fem.Basis;
import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.fem.Space;
import org.dualcell.engine.law.Law;
import org.dualcell.engine.law.Material;
import org.dualcell.engine.law.Tangent;
import org.dualcell.engine.law.Terms;

/**
 * The weak form on one cell or well at a time; each thread has its own. Its residual is (source, v)
 * - (flux, grad v), and its linearisation that of the {@link Tangent}.
 */
public final class CellForm {
  /** The residual for each basis function, after a call for residuals. */
  public final double[] vector;

  /** The part of each corner's residual that comes from f - c u. */
  public final double[] sources = new double[4];

  private final WeakForm form;
  private final PointForm at;
  private final Element element;
  private final Terms terms;
  private final CellMatrix matrix;
  private final double[] flux = new double[3];

  CellForm(WeakForm form, Space space) {
    this.form = form;
    at = form.atPoints(space);
    element = at.element;
    terms = at.terms;
    vector = new double[element.size];
    matrix = new CellMatrix(element, at.tangent);
  }

  /** rho(u; v) on a cell, for each basis function v. */
  public void residual(int cell, FeFunction u, boolean stabilised) {
    at.load(cell, u);
    Material material = at.material();
    boolean polynomial = material.uniform && element.affine();
    boolean linear = u.space().degree == 1;
    if (polynomial && linear && material.plain) {
      constantResidual();
    } else {
      integrate(
          form.quadrature.cell(
              cell, polynomial && (material.plain || (linear && !material.reactive))),
          stabilised && material.convective);
    }
  }

  /** That of a linear function, for constant diffusion and a constant source on a straight cell. */
  private void constantResidual() {
    at.evaluate(Law.Part.ALL);
    Simplex simplex = element.simplex;
    double[] means = element.basis().moments().jets;
    double load = terms.source * simplex.measure;
    for (int corner = 1; corner < 4; corner++) {
      flux[corner - 1] =
          simplex.measure
              * Simplex.between(simplex.slope, corner, terms.diffusion, element.linearGradient, 0);
    }
    for (int k = 0, jet = 0; k < vector.length; k++, jet += Basis.JET) {
      vector[k] =
          load * means[jet]
              - flux[0] * means[jet + 1]
              - flux[1] * means[jet + 2]
              - flux[2] * means[jet + 3];
    }
    Arrays.fill(sources, load / simplex.corners);
  }

  private void integrate(Rule rule, boolean stabilised) {
    Material material = at.material();
    Arrays.fill(vector, 0);
    Arrays.fill(sources, 0);
    double time = 0;
    for (int point = 0; point < rule.size(); point++) {
      element.moveTo(rule, point);
      if (point == 0 || !material.uniform) {
        at.evaluate(Law.Part.ALL);
      }
      double weight = rule.weights()[point] * element.simplex.measure * element.stretch;
      double gain = weight * terms.gain(element.value);
      double source = terms.source(element.gradient, element.value);
      for (int axis = 0; axis < 3; axis++) {
        flux[axis] = -terms.flux(axis, element.gradient, element.value);
      }
      if (stabilised && (point == 0 || !material.constantOperator)) {
        at.lineariseTransport();
        time = at.streamlineTime();
      }
      if (time > 0) {
        stabilise(time, source);
      }
      element.addTested(weight, source, flux, vector);
      for (int corner = 0; corner < element.simplex.corners; corner++) {
        sources[corner] += gain * element.lambda[corner];
      }
    }
  }

  /** Adds the strong residual, tested along the streamline. */
  private void stabilise(double time, double source) {
    double drifted =
        at.material().drifting
            ? Simplex.dot(terms.drift, 0, element.gradient, 0)
                + at.divergence(at.material().drift) * element.value
            : 0;
    double lag = time * (source + matrix.diffusion() - drifted);
    for (int axis = 0; axis < 3; axis++) {
      flux[axis] += lag * at.tangent.transport[axis];
    }
  }

  /** A function at a point. */
  public double valueAt(BarycentricPoint location, FeFunction u) {
    element.load(location.cell(), u);
    element.moveTo(location.lambda(), 0);
    return element.value;
  }

  /** rho(u; v) of a well. */
  public void well(BarycentricPoint location, double rate) {
    element.load(location.cell());
    element.moveTo(location.lambda(), 0);
    Arrays.setAll(vector, k -> rate * element.basisValue(k));
  }

  /**
   * Fills a block, by rows, with a'(u) on a cell or its adjoint, each stabilised along its own flow
   * if asked.
   */
  void matrix(int cell, FeFunction u, boolean adjoint, boolean stabilised, double[] block) {
    Material material = form.model.material(cell);
    Arrays.fill(block, 0);
    at.load(cell, material.constantOperator ? form.solution : u);
    boolean closed = material.constantOperator && element.affine();
    // A rough source needs a composite rule, but has no part in a linear operator.
    Rule rule =
        material.constantOperator ? form.quadrature.standard() : form.quadrature.cell(cell, false);
    double time = 0;
    for (int point = 0; point < rule.size(); point++) {
      element.moveTo(rule, point);
      if (point == 0 || !material.constantOperator) {
        at.linearise();
        time = stabilised && material.convective ? at.streamlineTime() : 0;
      }
      if (closed) {
        matrix.take(element.simplex.measure, adjoint, time, 0, material.symmetric);
        matrix.addClosedForm(block);
        return;
      }
      matrix.take(
          rule.weights()[point] * element.simplex.measure * element.stretch,
          adjoint,
          time,
          time > 0 && !adjoint ? at.divergence(material.drift) : 0,
          material.symmetric);
      matrix.addPoint(block);
    }
    matrix.finish(block);
  }
}
