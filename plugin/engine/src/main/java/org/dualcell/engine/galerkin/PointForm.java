package org.dualcell.engine.galerkin;

import java.util.List;
import org.dualcell.Enclosure;
import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.fem.Space;
import org.dualcell.engine.law.Law;
import org.dualcell.engine.law.Material;
import org.dualcell.engine.law.PointState;
import org.dualcell.engine.law.Tangent;
import org.dualcell.engine.law.Term;
import org.dualcell.engine.law.Terms;
import org.dualcell.engine.linalg.Range;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.problem.Model;
import org.jspecify.annotations.Nullable;

/**
 * A function of a weak form, and the law at it, at one point of a cell at a time; each thread has
 * its own.
 */
public final class PointForm {
  public final Element element;

  /** As the law has last read it. */
  public final PointState state;

  public final Terms terms = new Terms();
  public final Tangent tangent = new Tangent();

  private final WeakForm form;
  private final Model model;
  private final PointState centroid;
  private Material material;

  /** The material whose constant tangent is held. */
  private @Nullable Material linearised;

  /** The cell's {@link #reach}; NaN until it is needed. */
  private double reach = Double.NaN;

  PointForm(WeakForm form, Space space) {
    this.form = form;
    model = form.model;
    element = form.element(space);
    state = form.newState();
    centroid = form.newState();
    material = model.material(0);
  }

  /** Moves to a cell. */
  public void load(int cell, FeFunction u) {
    element.load(cell, u);
    material = model.material(cell);
    reach = Double.NaN;
  }

  /** The cell's. */
  public Material material() {
    return material;
  }

  /** Takes some terms at the element's point. */
  public void evaluate(Law.Part part) {
    if (!material.uniform || !material.evaluate(part, state, terms)) {
      state.moveTo(element);
      evaluateAtState(part);
    }
  }

  /**
   * Where the function leaves the law's range, the level's solution stands in; and a point on a
   * pole moves off it.
   */
  private void evaluateAtState(Law.Part part) {
    state.confine();
    form.smear(state);
    if (!material.evaluate(part, state, terms)) {
      state.argument = element.linear(form.solution);
      element.linearGradient(form.solution, state.gradient);
      state.takeSide();
      state.stopAveraging();
      material.require(part, state, terms);
    }
  }

  /** Takes the terms of the operator, and the tangent. */
  public void linearise() {
    linearise(false);
  }

  /** The same for a point on a side of the cell, where the law may jump or be singular. */
  public void lineariseOnSide() {
    linearise(true);
  }

  @SuppressWarnings("ReferenceEquality")
  private void linearise(boolean onSide) {
    if (material == linearised) {
      material.evaluate(Law.Part.OPERATOR, state, terms);
      return;
    }
    state.moveTo(element);
    if (onSide) {
      state.takeSide();
    }
    evaluateAtState(material.nonlinear ? Law.Part.ALL : Law.Part.OPERATOR);
    state.reach = form.quadrature.smearing ? 0 : reach();
    if (state.reach > 0 && roughDiffusion()) {
      // Its mean over the same reach fits its secant.
      state.averageBetween(
          model.roughness().confined(state.argument - reach),
          model.roughness().confined(state.argument + reach));
      material.require(Law.Part.DIFFUSION, state, terms);
      state.stopAveraging();
    }
    tangent.take(material, Law.Part.ALL, state, terms);
    state.reach = 0;
    linearised = material.constantOperator ? material : null;
  }

  /**
   * After {@link #evaluate}, takes just the tangent's D, beta and transport, which is mostly
   * cheaper.
   */
  @SuppressWarnings("ReferenceEquality")
  public void lineariseTransport() {
    if (material.readsGradient()) {
      linearise();
    } else if (material != linearised) {
      tangent.freeze(terms);
      linearised = null;
    }
  }

  /**
   * How far derivatives by u reach in this cell: half its range of u if a law is rough within that,
   * else 0.
   */
  public double reach() {
    if (Double.isNaN(reach)) {
      reach = 0;
      for (Term term : model.roughness().any() ? material.terms(Law.Part.ALL) : List.<Term>of()) {
        reach = reach == 0 && model.roughness().has(term) ? reachOf(term, false) : reach;
      }
    }
    return reach;
  }

  /**
   * The same for any term.
   *
   * @param smoothIfUnknown what holds if it has no enclosures
   */
  public double reachOf(Term term, boolean smoothIfUnknown) {
    Range range = element.cornerRange();
    double half = Math.max(PointState.STEP * form.range, (range.most() - range.least()) / 2);
    double middle = (range.least() + range.most()) / 2;
    centroid.moveTo(element.simplex, Rule.centroid(model.grid.dimension, -1), middle);
    System.arraycopy(element.linearGradient, 0, centroid.gradient, 0, 3);
    return term.probe(centroid)
            .enclose(middle - 2 * half, middle + 2 * half)
            .map(Enclosure::smooth)
            .orElse(smoothIfUnknown)
        ? 0
        : half;
  }

  /** Whether the diffusion is rough within this cell's range of u. */
  public boolean roughDiffusion() {
    return model.roughness().has(material.diffusion) && reach() > 0;
  }

  /**
   * The streamline parameter delta = h / (2 |b|) - (p / 2) D / |b|^2 of degree p, or 0, where b is
   * the tangent's transport and h the cell's length along it over p. Strong reaction lessens it. So
   * does diffusion across a thin cell, which the inverse inequality must bound: delta is at most
   * the square of the least height over 2 p^3 D.
   */
  public double streamlineTime() {
    double[] velocity = tangent.transport;
    double rate = 0;
    double across = 0;
    double[] slope = element.simplex.slope;
    for (int corner = 0; corner < element.simplex.corners; corner++) {
      rate += Math.abs(Simplex.dot(velocity, 0, slope, corner));
      across = Math.max(across, Simplex.between(slope, corner, tangent.diffusion, slope, corner));
    }
    int degree = element.space.degree;
    double speedSquared = Simplex.dot(velocity, 0, velocity, 0);
    double time =
        1 / (degree * rate)
            - degree
                / 2.0
                * Simplex.between(velocity, 0, tangent.diffusion, velocity, 0)
                / speedSquared
                / speedSquared;
    time = Math.min(time, 1 / (2 * degree * degree * degree * across));
    return time > 0 ? time / (1 + 2 * time * Math.abs(terms.reaction)) : 0;
  }

  /** The divergence of a vector term at the element's point, by differences within the cell. */
  public double divergence(Term term) {
    double step = PointState.STEP / Vectors.largest(element.simplex.slope);
    double sum = 0;
    for (int axis = 0; !term.constant && axis < model.grid.dimension; axis++) {
      state.displace(element, axis, step);
      sum += term.at(axis, state);
      state.displace(element, axis, -2 * step);
      sum -= term.at(axis, state);
      state.displace(element, axis, step);
    }
    int radial = model.grid.radial;
    double divergence =
        sum / (2 * step)
            + (radial < 0
                ? 0
                : term.at(radial, state) * model.grid.revolution.spreading(element.x, element.y));
    return Double.isFinite(divergence) ? divergence : 0;
  }
}
