package org.dualcell.engine.equilibration;

import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.galerkin.FacetForm;
import org.dualcell.engine.galerkin.PointForm;
import org.dualcell.engine.law.Material;

/**
 * The norm in which errors are measured: |v|^2 = (A grad v, grad v) + (c v, v) + &lt;a v, v&gt;,
 * with the symmetric part of the tangent's D for A. Without a flow, the first two are the same.
 */
public enum EnergyNorm {
  /** No more than a(v, v) itself, as a proof needs: c - div(b - d) / 2, and a + (b - d).n / 2. */
  COERCIVE,

  /**
   * That of a stabilised method, in which the flow carries an error out of its cell: c + 2 |b| / h,
   * a + |b.n|, and the diffusion of upwinding.
   */
  STREAMLINE,

  /**
   * The same with the reaction pi^2 A / diameter^2, which keeps an error near the cell that makes
   * it. A function that spans many orders of magnitude is then judged in each place by its own
   * size.
   */
  LOCAL;

  /** A divergence below this share of the speed over the cell's size is a quotient's rounding. */
  private static final double SOLENOIDAL = 1e-8;

  /**
   * c at the point of a law whose tangent is taken, in a cell of a diameter; it may be negative.
   */
  public double reaction(PointForm law, double diameter) {
    if (this != COERCIVE) {
      return Math.max(0, law.tangent.decay)
          + 2 * law.element.space.degree * Simplex.length(law.tangent.transport) / diameter
          + (this == LOCAL
              ? Math.PI * Math.PI * law.tangent.diffusion[0] / diameter / diameter
              : 0);
    }
    if (!law.material().convective) {
      return law.tangent.decay;
    }
    Material material = law.material();
    double reaction =
        law.tangent.decay
            - (law.divergence(material.velocity) - law.divergence(material.drift)) / 2;
    double speed = Simplex.length(law.terms.velocity) + Simplex.length(law.terms.drift);
    return Math.abs(reaction) < SOLENOIDAL * speed / diameter ? 0 : reaction;
  }

  /** a at the point of a free facet; it may be negative. */
  public double transfer(FacetForm condition) {
    double transfer = condition.transfer();
    PointForm law = condition.inside;
    if (!law.material().convective) {
      return transfer;
    }
    law.lineariseOnSide();
    double[] normal = condition.normal();
    double leaving =
        Simplex.dot(law.terms.velocity, 0, normal, 0) - Simplex.dot(law.terms.drift, 0, normal, 0);
    return this != COERCIVE
        ? Math.max(0, transfer) + Math.abs(leaving)
        : Math.abs(leaving) < SOLENOIDAL * Simplex.length(law.tangent.transport)
            ? transfer
            : transfer + leaving / 2;
  }

  /** The factor of A in a cell with this Péclet number |b| h / A. */
  double diffusion(double peclet) {
    return this != COERCIVE ? 1 + peclet / 2 : 1;
  }
}
