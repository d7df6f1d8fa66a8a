package org.dualcell.engine.bound;

import java.util.Locale;
import org.dualcell.engine.proof.Hypercircle;

/** The causes for which a corrected value may be wrong. A result lists each under its name. */
public enum UncertaintyPart {
  /** See {@link Hypercircle}. */
  PROOF(true, "the interval that equilibrated fluxes prove"),

  /** See {@link ResidualBound}. */
  RESIDUAL(true, "what the residuals of the improved solution and of the dual leave open"),
  /** The same for the steps in time. */
  STEPS(true, "what the steps in time leave open"),
  /** See {@link TransportBound}. */
  TRANSPORT(true, "errors that travel with the flow, and meet far from their residuals"),

  /** See {@link LinearisationBound}. */
  LINEARISATION(true, "what linearising the laws and the goal misses"),
  /** See {@link CouplingBound}. */
  COUPLING(true, "what linearising in the upstream fields misses"),
  /** See {@link DriftBound}. */
  DRIFT(false, "how the corrected value still moves from level to level"),
  /** See {@link Uncertainty#atLeast}. */
  FLOOR(false, "a small share of the indicators, below which no uncertainty is claimed"),
  /** See {@link AmplificationBound}. */
  AMPLIFICATION(false, "how far a resonance, a fold or a trap may amplify the other errors"),

  /** See {@link NearFieldBound}. */
  SINGULARITY(false, "a well that is nearer to the goal's point than the cells are large"),
  /** See {@link NearFieldBound} and {@link ExtremumBound}. No mesh lessens it. */
  POLE(false, "a well, at which u is infinite"),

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

  /** Whether it is a product of two errors that residuals imply. Those fall together. */
  public final boolean product;

  /** What it stands for, as a phrase for messages. */
  public final String meaning;

  UncertaintyPart(boolean product, String meaning) {
    this.product = product;
    this.meaning = meaning;
  }

  /** The factor by which its contributions count; a theorem needs none. */
  double margin() {
    return product && this != PROOF ? Uncertainty.SAFETY : 1;
  }

  /** Its name in results. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }
}
