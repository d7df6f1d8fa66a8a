package org.dualcell.engine.quadrature;

import java.util.function.IntFunction;
import org.dualcell.Equation;
import org.dualcell.engine.law.PointState;
import org.dualcell.engine.law.Term;
import org.jspecify.annotations.Nullable;

/**
 * A term whose integral must be resolved: one of the laws, or a goal's integrand.
 *
 * @param terms by cell or by facet; null where it is absent
 * @param factor positive
 * @param law the term of the equation that it acts like; null for an integrand
 * @param followsSolution whether it depends on u in a way that a rule must follow
 * @param inverse whether it is the sum of the inverses of the term's entries
 */
public record Datum(
    IntFunction<@Nullable Term> terms,
    double factor,
    Equation.@Nullable Term law,
    boolean followsSolution,
    boolean inverse) {
  /** A term as it is. */
  public Datum(
      IntFunction<@Nullable Term> terms,
      double factor,
      Equation.@Nullable Term law,
      boolean followsSolution) {
    this(terms, factor, law, followsSolution, false);
  }

  /** Its value at a state; not checked. */
  double at(PointState state, int item) {
    Term term = terms.apply(item);
    state.argument = law == null ? state.u : state.roughness.confined(state.u);
    return term == null ? 0 : factor * (inverse ? term.inverses(state) : term.blend(state));
  }

  /**
   * How far jumps and peaks may take it from its samples on a simplex; NaN if that is not known.
   */
  double rough(PointState[] corners, int item) {
    Term term = terms.apply(item);
    for (int corner = 0; law != null && corner < corners.length; corner++) {
      corners[corner].confine();
    }
    return term == null || term.constant
        ? 0
        : factor
            * (inverse
                ? term.roughnessOfInverses(corners)
                : corners[0].roughness.height(term, corners));
  }

  /** Whether all that its enclosures show is continuous: no jumps, and no noise of measurements. */
  boolean continuous(int item) {
    Term term = terms.apply(item);
    return law != null
        && term != null
        && !term.measured
        && term.functions().allMatch(entry -> entry.switches().isEmpty());
  }
}
