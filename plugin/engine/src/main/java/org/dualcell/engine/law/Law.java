package org.dualcell.engine.law;

import java.util.List;
import java.util.Optional;
import org.dualcell.InputException;

/**
 * Gives the {@link Terms} at a point's state. A {@link Material} does so in cells, and a {@link
 * BoundaryCondition} on facets. All derivatives of the equation follow from {@link #differentiate};
 * see {@link Tangent}.
 */
public sealed interface Law permits Material, BoundaryCondition {
  /** Which terms are wanted; the scheme takes each at points of its own. */
  enum Part {
    /** A. */
    DIFFUSION(true, false, false, false),
    /** b and d. */
    FLOW(false, true, false, false),
    /** All that crosses a face: A, b and d. */
    TRANSPORT(true, true, false, false),
    /** All but f. */
    OPERATOR(true, true, true, false),
    /** c and f. */
    SOURCES(false, false, true, true),
    /** Every term. */
    ALL(true, true, true, true);

    final boolean diffusion;
    final boolean flow;
    final boolean reaction;
    final boolean source;

    Part(boolean diffusion, boolean flow, boolean reaction, boolean source) {
      this.diffusion = diffusion;
      this.flow = flow;
      this.reaction = reaction;
      this.source = source;
    }
  }

  /** Fills in some terms, and returns whether all are finite and of an admissible sign. */
  boolean evaluate(Part part, PointState state, Terms terms);

  /** Fills in the derivatives of some terms by an argument, such as {@link PointState#U}. */
  void differentiate(Part part, PointState state, int by, Terms rates);

  /** Why an evaluation has failed. */
  InputException fault(Part part, PointState state);

  /** The functions from which some terms come. */
  List<Term> terms(Part part);

  /** Whether any of them reads u. */
  boolean readsValue();

  /** Whether any reads the gradient of u. */
  boolean readsGradient();

  /** Fills in some terms, or throws the {@link #fault}. */
  default void require(Part part, PointState state, Terms terms) {
    if (!evaluate(part, state, terms)) {
      throw fault(part, state);
    }
  }

  /** The first of some terms that is not finite at a state. */
  default Optional<Term> singular(Part part, PointState state) {
    return terms(part).stream().filter(term -> !Double.isFinite(term.blend(state))).findFirst();
  }
}
