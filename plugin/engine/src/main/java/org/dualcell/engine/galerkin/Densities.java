package org.dualcell.engine.galerkin;

/**
 * The strong form of the primal or the dual equation at a point: div(flux + carried) + source = 0.
 *
 * <p>{@link ElementForm} fills in the equation's terms, and a goal adds those of its derivative.
 */
public final class Densities {
  /** The diffusive flux, such as A grad u. */
  public final double[] flux = new double[3];

  /** For the dual, b z. */
  public final double[] carried = new double[3];

  public double source;
}
