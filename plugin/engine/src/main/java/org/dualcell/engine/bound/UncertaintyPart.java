package org.dualcell.engine.bound;

import java.util.Locale;

/** The causes for which a corrected value may be wrong. A result lists each under its name. */
public enum UncertaintyPart {
  /** See {@link ResidualBound}. */
  RESIDUAL(true, "what the residuals of the improved solution and of the dual leave open"),
  /** See {@link LinearisationBound}. */
  LINEARISATION(true, "what linearising the laws and the goal misses"),
  /** See {@link CouplingBound}. */
  COUPLING(true, "what linearising in the upstream fields misses"),
  /** See {@link DriftBound}. */
  DRIFT(false, "how the corrected value still moves from level to level"),
  /** See {@link Uncertainty#atLeast}. */
  FLOOR(false, "a small share of the indicators, below which no uncertainty is claimed"),
  /** See {@link CutCells}. */
  JUMPS(false, "jumps of the diffusion inside cells"),
  /** See {@link ExtremumBound}. */
  EXTREMUM(false, "other places that may hold the extreme value"),
  /** See {@link QuadratureBound}. */
  QUADRATURE(false, "what the quadrature rules miss of the data"),
  /** See {@link IterationBound}. */
  ITERATION(false, "what the iteration for the improved solution has left"),
  /** See {@link RelaxationBound}. */
  RELAXATION(false, "the relaxing of a law where the gradient vanishes"),

  /** See {@link ShapeBound}. */
  MAPPING(false, "what the curved cells miss of the known shape"),
  /** The difference between a recovery method's corrected value and that of the finite elements. */
  RECOVERY(false, "by how much the recovery method corrects less well than finite elements"),
  /** See {@link ShapeBound}. */
  SHAPE(false, "how little the mesh file tells of the true shape"),
  /** See {@link RoundingBound}. */
  ROUNDING(false, "the precision of numbers");

  /**
   * Whether it is a product of two errors that residuals imply. Those fall together, and share a
   * margin.
   */
  public final boolean product;

  /** What it stands for, as a phrase for messages. */
  public final String meaning;

  UncertaintyPart(boolean product, String meaning) {
    this.product = product;
    this.meaning = meaning;
  }

  /** Its name in results. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }
}
