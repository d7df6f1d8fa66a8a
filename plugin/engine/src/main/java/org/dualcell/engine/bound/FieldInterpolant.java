package org.dualcell.engine.bound;

import org.dualcell.engine.fem.Basis;
import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.Interpolation;
import org.dualcell.engine.fem.Simplex;

/**
 * A vector field on one cell at a time, interpolated so that its divergence needs no derivative of
 * a law. It is held in the cell's own coordinates, by Piola's transform; each thread has its own.
 */
final class FieldInterpolant {
  private final Element element;

  /** By node, nothing and then the flow towards corners 1 to 3. */
  private final double[] components;

  private int nodes;

  FieldInterpolant(Element element) {
    this.element = element;
    components = new double[Basis.JET * element.size];
  }

  /** Takes the field at the element's point as that of a node. They come in their order. */
  void set(int node, double[] field) {
    for (int corner = 1; corner < Basis.JET; corner++) {
      components[Basis.JET * node + corner] =
          element.stretch * Simplex.dot(field, 0, element.slopes, corner);
    }
    nodes = node + 1;
  }

  /** The divergence times the cell's stretch, at a point of {@link Interpolation#jets}. */
  double divergence(double[] jets, int point) {
    double sum = 0;
    for (int k = 0, at = point * Basis.JET * nodes;
        k < Basis.JET * nodes;
        k += Basis.JET, at += Basis.JET) {
      sum +=
          components[k + 1] * jets[at + 1]
              + components[k + 2] * jets[at + 2]
              + components[k + 3] * jets[at + 3];
    }
    return sum;
  }

  /** The height of the cell over the side opposite a corner. */
  double height(int opposite) {
    return 1
        / Math.sqrt(Simplex.dot(element.simplex.slope, opposite, element.simplex.slope, opposite));
  }

  /**
   * What leaves through the side opposite a corner at such a point, per straight measure and
   * height.
   */
  double outflow(double[] jets, int point, int opposite) {
    double sum = 0;
    for (int k = 0, at = point * Basis.JET * nodes;
        k < Basis.JET * nodes;
        k += Basis.JET, at += Basis.JET) {
      sum +=
          jets[at]
              * (opposite == 0
                  ? components[k + 1] + components[k + 2] + components[k + 3]
                  : -components[k + opposite]);
    }
    return sum;
  }
}
