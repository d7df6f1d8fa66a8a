package org.dualcell;

/**
 * The paper's Section 6: eta_nc split by cause, and an indicator for each. The term l runs from 0
 * to 3: diffusion, the weight's variation in a control volume, lumping, and upwinding.
 */
public interface Nonconformity {
  /**
   * The signed delta_l. The four add up to eta_nc less its geometry error, to within quadrature
   * error.
   */
  double delta(int term);

  /** The indicator eta_l: the root of the sum of squares of either array below. */
  double eta(int term);

  /** eta_li, for each vertex. */
  double[] perVertex(int term);

  /** eta_l shared among the cells. */
  double[] perCell(int term);
}
