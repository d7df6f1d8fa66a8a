package org.dualcell.engine.equilibration;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Places;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.galerkin.FacetForm;
import org.dualcell.engine.galerkin.PointForm;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.law.BoundaryCondition;
import org.dualcell.engine.law.Material;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.problem.Model;

/**
 * Whether a linearised form holds an error's energy: whether c and a of its norm are not negative.
 */
public final class Coercivity {
  /** A gain that would take this many times as long as u needs to leave the domain is harmless. */
  private static final double SLOW = 10;

  private Coercivity() {}

  /** Hears of a place at which u gains. */
  @FunctionalInterface
  private interface Listener {
    /** Returns whether it counts. The rate is per volume, or on a facet per area. */
    boolean counts(PointForm law, double rate, boolean onFacet);
  }

  /** Says where the form is not coercive, if it is anywhere. */
  public static Optional<String> failure(WeakForm form, FeFunction u) {
    List<String> found = new ArrayList<>();
    search(
        form,
        u,
        true,
        (law, rate, onFacet) ->
            found.add(
                (onFacet
                        ? "transfer + (velocity - drift).n / 2"
                        : "reaction - div(velocity - drift) / 2")
                    + " is negative at "
                    + Places.of(form.model.grid, law.element.x, law.element.y, law.element.z)));
    return found.stream().findFirst();
  }

  /** Whether u may gain faster than diffusion or the flow takes it out of the domain. */
  public static boolean mayAmplify(WeakForm form, FeFunction u) {
    double length = form.model.grid.extent();
    return search(
        form,
        u,
        false,
        (law, rate, onFacet) -> {
          double escape = Vectors.largest(law.tangent.diffusion) / length;
          return SLOW * rate
              > (onFacet ? escape : (escape + Simplex.length(law.tangent.transport)) / length);
        });
  }

  private static boolean search(
      WeakForm form, FeFunction u, boolean everyPoint, Listener listener) {
    Model model = form.model;
    if (!model.nonlinear
        && model.materials.stream().noneMatch(own -> own.convective || own.reactive)) {
      return false;
    }
    FacetForm condition = form.onFacets(form.space, u);
    for (int facet = 0; facet < model.grid.mesh.boundaryFacetCount(); facet++) {
      BoundaryCondition own = model.boundary(facet);
      boolean closed = !own.fixed() && !own.onAxis() && own.kind() != BoundaryCondition.Kind.GLUED;
      Rule rule = form.quadrature.facet(facet);
      condition.load(facet);
      for (int point = 0; closed && point < rule.size(); point++) {
        condition.moveTo(rule, point);
        double rate = -EnergyNorm.COERCIVE.transfer(condition);
        if (rate > 0) {
          condition.inside.lineariseOnSide();
          if (listener.counts(condition.inside, rate, true)) {
            return true;
          }
        }
      }
    }
    return searchCells(form, u, everyPoint, listener);
  }

  private static boolean searchCells(
      WeakForm form, FeFunction u, boolean everyPoint, Listener listener) {
    Grid grid = form.model.grid;
    PointForm law = form.atPoints(form.space);
    Rule centroid = Rule.single(1, Rule.centroid(grid.dimension, -1));
    for (int cell = 0; cell < grid.cellCount; cell++) {
      law.load(cell, u);
      Material material = law.material();
      Rule rule =
          !material.constantOperator && (everyPoint || form.quadrature.rough(cell))
              ? form.quadrature.cell(cell, false)
              : centroid;
      double size = law.element.simplex.diameter();
      for (int point = 0; point < rule.size(); point++) {
        law.element.moveTo(rule, point);
        law.linearise();
        // The divergence of a computed flux is its own error.
        double rate =
            -(material.velocity.coupled
                ? law.tangent.decay
                : EnergyNorm.COERCIVE.reaction(law, size));
        if (rate > 0 && listener.counts(law, rate, false)) {
          return true;
        }
      }
    }
    return false;
  }
}
