package org.dualcell.engine.equilibration;

import java.util.List;
import java.util.Optional;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.galerkin.FacetForm;
import org.dualcell.engine.galerkin.Nitsche;
import org.dualcell.engine.galerkin.PointForm;
import org.dualcell.engine.goal.LinearisedGoal;

/**
 * The residual of a function in the form v -&gt; (F, v) + (H, grad v) + &lt;G, v&gt;, and any point
 * masses beside that.
 */
public interface Residual {
  /** F, H and G wherever a law is; each thread has its own. */
  interface Densities {
    /** Follows the law to its cell. */
    void load(int cell);

    /** Whether F and H are of a degree below that of the functions in that cell. */
    default boolean polynomial() {
      return false;
    }

    /**
     * Returns F at the law's point, which is one of a rule, and fills in H. The tangent is taken.
     */
    double inCell(Rule rule, int point, double[] flux);

    /** G at the point of a boundary facet to which a form around the law has moved. */
    double onFacet(FacetForm condition, int facet);
  }

  /** What Nitsche's method adds at the point of a mortar. */
  interface Coupling {
    /** G on one side, with the flux that the method passes. */
    double onSide(int side);

    /** The flux of a contact's own law falls short of that by its transfer times this. */
    double defect();
  }

  /** The densities that follow a law. */
  Densities at(PointForm law);

  /** A rule for a cell, or for its side opposite a corner, if the densities have a pole near it. */
  default Optional<Rule> rule(int cell, int opposite) {
    return Optional.empty();
  }

  /** The greatest that any of some residuals asks for. */
  static Optional<Rule> rule(List<Residual> residuals, int cell, int opposite) {
    Optional<Rule> found = Optional.empty();
    for (Residual residual : residuals) {
      Optional<Rule> own = residual.rule(cell, opposite);
      found =
          own.isPresent() && (found.isEmpty() || own.get().size() > found.get().size())
              ? own
              : found;
    }
    return found;
  }

  /** The terms on a mortar, which is linearised. */
  Coupling at(Nitsche mortar);

  /** Visits what the densities leave out: loads at points, on inner facets, and on gradients. */
  default void forEachMass(LinearisedGoal.MassListener listener) {}
}
