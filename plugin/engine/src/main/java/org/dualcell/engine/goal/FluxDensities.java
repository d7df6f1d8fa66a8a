package org.dualcell.engine.goal;

import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.law.BoundaryCondition;
import org.dualcell.engine.law.Law;
import org.dualcell.engine.law.Material;
import org.dualcell.engine.law.PointState;
import org.dualcell.engine.law.Term;
import org.dualcell.engine.law.Terms;

/**
 * What a flux integrates on facets. They share scratch space, so only one thread may evaluate them.
 */
final class FluxDensities {
  private final Terms terms = new Terms();
  private final Terms rates = new Terms();

  /** What a condition lets in. */
  Density inflow(BoundaryCondition condition) {
    return new OfLaw(condition, Law.Part.SOURCES) {
      @Override
      double of(Terms own, PointState state) {
        return own.gain(state.u);
      }

      @Override
      double direct(PointState state, int by) {
        return by == PointState.U ? -terms.reaction : 0;
      }

      @Override
      public boolean readsGradient() {
        return false;
      }
    };
  }

  /** A material's flux along the normal. */
  Density conormal(Material material) {
    return new OfLaw(material, Law.Part.TRANSPORT) {
      @Override
      double of(Terms own, PointState state) {
        return own.flux(state.normal, state.gradient, state.u);
      }

      @Override
      double direct(PointState state, int by) {
        return by == PointState.U
            ? -Simplex.dot(terms.drift, 0, state.normal, 0)
            : by < PointState.JUMP
                ? Simplex.transposed(terms.diffusion, by - PointState.GRADIENT, state.normal, 0)
                : 0;
      }

      @Override
      public boolean readsGradient() {
        return true;
      }
    };
  }

  /** A density that is linear in the terms of a law. */
  private abstract class OfLaw implements Density {
    private final Law law;
    private final Law.Part part;

    OfLaw(Law law, Law.Part part) {
      this.law = law;
      this.part = part;
    }

    abstract double of(Terms own, PointState state);

    /** Its derivative with the terms held. */
    abstract double direct(PointState state, int by);

    @Override
    public double at(Element element, PointState state) {
      return law.evaluate(part, state, terms) ? of(terms, state) : Double.NaN;
    }

    @Override
    public double rate(Element element, PointState state, int by) {
      law.require(part, state, terms);
      law.differentiate(part, state, by, rates);
      return of(rates, state) + direct(state, by);
    }

    @Override
    public boolean affine() {
      return law.terms(part).stream().noneMatch(Term::nonlinear);
    }

    @Override
    public boolean coupled() {
      return law.terms(part).stream().anyMatch(term -> term.coupled);
    }
  }
}
