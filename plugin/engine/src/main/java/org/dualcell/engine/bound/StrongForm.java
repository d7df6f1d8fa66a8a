package org.dualcell.engine.bound;

import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Interpolation;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.galerkin.PointForm;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.goal.Dual;
import org.dualcell.engine.goal.LinearisedGoal;
import org.dualcell.engine.law.Law;
import org.dualcell.engine.law.Material;
import org.dualcell.engine.law.PointState;
import org.dualcell.engine.law.Tangent;
import org.dualcell.engine.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * The primal or a dual equation as -div(flux) = source, on one cell at a time; each thread has its
 * own. A divergence is that of the flux's interpolant, so no law needs a derivative in space.
 */
final class StrongForm {
  /**
   * The nodes lie so far inside a cell, lest a law that jumps or is singular at its side be
   * misread.
   */
  private static final double INSET = 1e-6;

  /** The same in a curved cell, whose side only nearly follows the jump. */
  private static final double CURVED_INSET = 2e-3;

  final PointForm law;

  /** u+, and the function whose equation this is. */
  final Element element;

  final Element weight;
  final FieldInterpolant flux;

  /** The densities of a dual's goal. */
  final LinearisedGoal.@Nullable AtPoints goal;

  /** The interpolation that suits the cell's flux. */
  Interpolation interpolation;

  /** The last residual's mean square over the square of its mean size: 1 if it fills its cell. */
  double concentration = 1;

  private final WeakForm form;
  private final FeFunction improved;
  private final @Nullable Dual dual;
  private final FieldInterpolant velocity;
  private final Interpolation lower;
  private final Interpolation straight;
  private final Interpolation curved;
  private final double[] vector = new double[3];
  private final boolean goalHasFlux;
  private final boolean uniformGoal;

  /** Whether a dual needs the divergence of the cell's velocity. */
  private boolean varyingFlow;

  /** That of the improved solution, or of a dual that is linearised there. */
  StrongForm(WeakForm form, PointForm law, FeFunction improved, @Nullable Dual dual) {
    this.form = form;
    this.law = law;
    this.improved = improved;
    this.dual = dual;
    element = law.element;
    weight = dual == null ? element : form.element();
    goal = dual == null ? null : dual.goal().at(element);
    goalHasFlux = dual != null && dual.goal().functional.readsGradientInCells();
    uniformGoal = dual != null && dual.goal().functional.uniform();
    flux = new FieldInterpolant(element);
    velocity = new FieldInterpolant(element);
    int dimension = form.model.grid.dimension;
    lower = Interpolation.of(dimension, form.space.degree - 1, INSET);
    straight = Interpolation.of(dimension, form.space.degree, INSET);
    curved = Interpolation.of(dimension, form.space.degree, CURVED_INSET);
    interpolation = lower;
  }

  /** Moves to a cell, and interpolates its flux. */
  void load(int cell) {
    law.load(cell, improved);
    if (dual != null) {
      weight.load(cell, dual.z());
    }
    Material material = law.material();
    varyingFlow =
        dual != null
            && material.convective
            && (!material.velocity.constant || material.readsGradient());
    boolean polynomial =
        material.diffusion.constant
            && !material.drifting
            && element.affine()
            && !varyingFlow
            && !goalHasFlux;
    interpolation = polynomial ? lower : element.curved() ? curved : straight;
    interpolate(Double.NaN);
  }

  /** Interpolates the flux, with a value in place of u unless that is NaN. */
  private void interpolate(double frozen) {
    for (int node = 0; node < interpolation.nodes.size(); node++) {
      element.moveTo(interpolation.nodes, node);
      element.value = Double.isNaN(frozen) ? element.value : frozen;
      law.evaluate(Law.Part.TRANSPORT);
      if (goal == null) {
        for (int axis = 0; axis < 3; axis++) {
          vector[axis] = law.terms.flux(axis, element.gradient, element.value);
        }
      } else {
        takeDualFlux(node, goal);
      }
      flux.set(node, vector);
    }
  }

  /** D^T grad z, less the goal's derivative by the gradient. */
  private void takeDualFlux(int node, LinearisedGoal.AtPoints densities) {
    weight.moveTo(interpolation.nodes, node);
    law.lineariseTransport();
    for (int axis = 0; axis < 3; axis++) {
      vector[axis] =
          Simplex.transposed(law.tangent.diffusion, axis, weight.gradient, 0)
              - (goalHasFlux && axis < form.model.grid.dimension
                  ? densities.rate(PointState.GRADIENT + axis)
                  : 0);
    }
    if (varyingFlow) {
      velocity.set(node, law.tangent.velocity);
    }
  }

  /** The mean square of the residual in the cell. It may spend the flux. */
  double meanSquare(boolean maximumNorm) {
    Material material = law.material();
    int cell = element.simplex.cell;
    if (dual != null && law.roughDiffusion()) {
      // The change of A along grad u cancels against p, so both are left out.
      interpolate(
          Vectors.sum(form.model.grid.atCorners(improved.coefficients(), cell))
              / element.simplex.corners);
    }
    if (form.space.degree == 2
        && material.plain
        && interpolation.equals(lower)
        && (dual == null ? material.uniform : uniformGoal)) {
      // The residual is constant, so one point tells it.
      concentration = 1;
      return Math.pow(source(lower.nodes, 0) + flux.divergence(lower.atNodes(), 0), 2);
    }
    Rule rule =
        form.quadrature.cell(
            cell,
            !(material.reactive
                || material.nonlinear
                || form.quadrature.rough(cell)
                || (material.convective && !material.constantOperator)));
    double[] jets = interpolation.jets(rule);
    double sizes = 0;
    double squares = 0;
    for (int point = 0; point < rule.size(); point++) {
      double residual =
          source(rule, point) * element.stretch
              + flux.divergence(jets, point)
              + (varyingFlow ? weight.value * velocity.divergence(jets, point) : 0);

      sizes += rule.weights()[point] * Math.abs(residual);
      squares += rule.weights()[point] * residual * residual;
    }
    concentration = sizes > 0 ? squares / sizes / sizes : 1;
    // From afar a narrow peak acts by its integral, but the error within it knows its height.
    return maximumNorm ? squares : Math.min(squares, element.size * sizes * sizes);
  }

  /** For a dual, it is j_u + (beta - p) . grad z - q z, and lacks z div beta. */
  private double source(Rule rule, int point) {
    element.moveTo(rule, point);
    if (dual == null || goal == null) {
      law.evaluate(Law.Part.ALL);
      return law.terms.source(element.gradient, element.value);
    }
    double source = goal.rate(PointState.U) - dual.sink();
    if (law.material().plain) {
      return source;
    }
    weight.moveTo(rule, point);
    law.linearise();
    Tangent tangent = law.tangent;
    return source
        - tangent.decay * weight.value
        + (law.roughDiffusion()
            ? Simplex.dot(tangent.transport, 0, weight.gradient, 0)
            : Simplex.dot(tangent.velocity, 0, weight.gradient, 0)
                - Simplex.dot(tangent.fluxByValue, 0, weight.gradient, 0));
  }

  /** Takes beta and d near a point of a facet, where the nodes would lie. */
  void takeFlow(Rule rule, int point) {
    element.moveTo(interpolation.drawnIn(rule, point), 0);
    law.evaluate(Law.Part.TRANSPORT);
    law.lineariseTransport();
  }
}
