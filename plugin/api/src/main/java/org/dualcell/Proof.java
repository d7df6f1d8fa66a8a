package org.dualcell;

/** When a goal's error bar is {@linkplain Estimate#proved() proved}. */
public enum Proof {
  /**
   * Where that is cheap and sharp: for integrals, means and fluxes of a linear equation without a
   * flow.
   */
  AUTO,
  /** Always. A study outside the theorem's hypotheses is refused, with the one that fails. */
  REQUIRED,
  /** Never. */
  OFF
}
