package org.dualcell.engine.galerkin;

/**
 * The strong form of the primal or the dual equation at a point: div(flux) + source = 0, and for
 * the dual also div(b z).
 *
 * <p>{@link ElementForm} fills in the equation's terms, and a goal adds those of its derivative.
 */
public final class Densities {
  /** The diffusive flux, such as A grad u. */
  public final double[] flux = new double[3];

  public double source;
}
