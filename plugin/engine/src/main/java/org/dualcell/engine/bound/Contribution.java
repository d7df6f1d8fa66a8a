package org.dualcell.engine.bound;

import org.dualcell.engine.linalg.Vectors;

/**
 * What one cause adds to the uncertainty of a quantity.
 *
 * @param byCell where refining lessens it; empty if nowhere
 * @param total may be less than their sum, where errors are independent
 * @param bounded false if the level gives no bound at all; the figures then only guide the marking
 */
public record Contribution(UncertaintyPart part, double[] byCell, double total, boolean bounded) {
  /** One that is bounded. */
  public Contribution(UncertaintyPart part, double[] byCell, double total) {
    this(part, byCell, total, true);
  }

  /** One whose cells add up. */
  public static Contribution of(UncertaintyPart part, double[] byCell) {
    return new Contribution(part, byCell, Vectors.sum(byCell));
  }

  /** One that has no place. */
  public static Contribution of(UncertaintyPart part, double total) {
    return new Contribution(part, new double[0], total);
  }
}
