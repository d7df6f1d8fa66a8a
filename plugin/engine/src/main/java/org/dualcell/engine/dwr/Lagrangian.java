package org.dualcell.engine.dwr;

import java.util.Map;
import org.dualcell.engine.goal.Dual;
import org.dualcell.engine.goal.GoalFunctional;
import org.dualcell.engine.goal.GoalSupport;

/**
 * One quantity's j(u+) + rho(u+; z), and what is needed to judge it.
 *
 * @param support where the quantity is measured, for the improved solution
 * @param corrected the Lagrangian's value
 * @param start the quantity for u_T, which is about the scheme's value
 * @param magnitude what the quantity would be if its terms did not cancel, whatever the level of u
 * @param unsettled how much the last Newton step changed that, if more were needed
 * @param size the sum of the sizes of the terms of j'(u+; u+), which may cancel
 * @param fluxes the size of the terms of the weighted residual, which is vast behind a barrier of
 *     drift
 * @param reactions by fixed unknown, the derivative of the quantity by its value
 */
public record Lagrangian(
    GoalSupport support,
    DualWeight weight,
    double corrected,
    double start,
    double magnitude,
    double unsettled,
    double size,
    double fluxes,
    Map<Integer, Double> reactions) {
  /** z. */
  public Dual dual() {
    return weight.dual();
  }

  /** j, with a quadrature that suits u+. */
  public GoalFunctional functional() {
    return dual().goal().functional;
  }
}
