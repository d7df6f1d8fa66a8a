package org.dualcell.engine.goal;

import org.dualcell.InputException;
import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.Places;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.law.PointState;

/** A quantity's densities at one point of an element at a time; each thread has its own. */
final class GoalPoint {
  final Element element;
  final PointState state;
  private final WeakForm form;
  private final String subject;
  private final double[] potentials;

  /** Takes the potentials of the electrodes, for the function that the element will have. */
  GoalPoint(WeakForm form, Element element, String subject, double[] potentials) {
    this.form = form;
    this.element = element;
    this.subject = subject;
    this.potentials = potentials;
    state = form.newState();
  }

  /**
   * Moves to a point of a rule in the loaded cell, and returns its weight over the straight cell's
   * measure.
   */
  double moveTo(Rule rule, int point) {
    element.moveTo(rule, point);
    state.moveTo(element);
    return rule.weights()[point] * element.stretch;
  }

  /** Moves to a point of a patch in the loaded cell, and returns its weight. */
  double moveTo(Patch patch, int point) {
    element.moveTo(patch.rule(), point);
    follow(patch);
    return patch.factor()
        * patch.rule().weights()[point]
        * (patch.opposite() < 0 ? 1 : element.facetStretch(patch.opposite()));
  }

  /** Brings the state to the element's point, which lies on a patch. */
  void follow(Patch patch) {
    if (patch.facet() < 0) {
      state.moveTo(element);
    } else {
      form.model.moveToFacet(state, element, patch.facet());
      state.potential = form.model.electrodes().pick(potentials, patch.facet());
    }
  }

  /** A density; where the function leaves its range, that for the level's solution. */
  double value(Density density) {
    double value = density.at(element, state);
    if (!Double.isFinite(value)) {
      state.argument = element.linear(form.solution);
      value = density.at(element, state);
    }
    if (!Double.isFinite(value)) {
      throw new InputException(
          subject,
          "the goal's integrand is "
              + value
              + " at "
              + Places.of(form.model.grid, element.x, element.y, element.z)
              + " for u = "
              + Places.brief(state.argument)
              + "; it must be a finite number wherever it is integrated");
    }
    return value;
  }

  /** Its derivative by an argument. */
  double rate(Density density, int by) {
    if (!density.affine()) {
      value(density);
    }
    return density.rate(element, state, by);
  }

  /** Its derivative by u, as a secant if that has a reach. */
  double byValue(Density density, double reach) {
    state.reach = reach;
    double rate = rate(density, PointState.U);
    state.reach = 0;
    return rate;
  }

  /** Its derivative by a component of the gradient. */
  double bySlope(Density density, int axis) {
    return density.readsGradient() && axis < state.grid.dimension
        ? rate(density, PointState.GRADIENT + axis)
        : 0;
  }
}
