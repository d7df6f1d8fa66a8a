package org.dualcell.engine.galerkin;

import java.util.List;
import java.util.function.Supplier;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.law.SolvedField;
import org.dualcell.engine.linalg.ConstrainedSystem;
import org.dualcell.engine.linalg.Constraints;
import org.dualcell.engine.linalg.Range;
import org.dualcell.engine.problem.Model;
import org.dualcell.engine.solve.DiscreteSystem;
import org.dualcell.engine.solve.Linearisation;
import org.dualcell.spi.LinearSolver;

/**
 * The stabilised finite element equations of a weak form, as Newton's method takes them.
 *
 * @param first the form for u_T, from which those for other functions are surveyed
 * @param form that for the function which this system suits
 */
public record GalerkinSystem(WeakForm first, WeakForm form, DirichletLift lift, LinearSolver solver)
    implements DiscreteSystem<GalerkinSystem> {
  /**
   * Steps are measured against how much u varies, which on a high level such as 300 K is far less
   * than the form's range. Below this share of that, rounding would keep them from settling.
   */
  private static final double LEAST_RANGE = 1e-4;

  /** The system that suits u_T. */
  public GalerkinSystem(WeakForm form, DirichletLift lift, LinearSolver solver) {
    this(form, form, lift, solver);
  }

  /** The function with these coefficients. */
  public FeFunction function(double[] u) {
    return new FeFunction(form.space, u);
  }

  @Override
  public Constraints constraints() {
    return lift.constraints;
  }

  @Override
  public GalerkinSystem relaxed(double share) {
    return new GalerkinSystem(
        first, form.of(form.model.in(form.model.environment.relaxed(share))), lift, solver);
  }

  @Override
  public GalerkinSystem suiting(double[] u) {
    return new GalerkinSystem(first, first.surveyedFor(function(u)), lift, solver);
  }

  @Override
  public double spread(double[] u) {
    Range values = function(u).range();
    return linear()
        ? form.range
        : Math.max(values.most() - values.least(), LEAST_RANGE * form.range);
  }

  @Override
  public double[] residual(double[] u) {
    return form.residual(function(u), true);
  }

  @Override
  public Linearisation linearise(double[] u) {
    return new Linearisation(jacobian(u), residual(u), new double[0]);
  }

  @Override
  public Model model() {
    return form.model;
  }

  @Override
  public double[] prescribed(double[] u) {
    return lift.applyTo(function(u)).coefficients();
  }

  /** A function of this system, as other equations read it, with the flows of its scheme. */
  public SolvedField field(double[] u, Supplier<SolvedField.Flows> flows) {
    return model().field(function(u), form.maps, form.range, flows);
  }

  /** This system, reading other fields. */
  GalerkinSystem reading(List<SolvedField> fields) {
    WeakForm other = form.of(model().reading(fields));
    return new GalerkinSystem(
        first.of(first.model.reading(fields)),
        other,
        model().tied() ? new DirichletLift(other) : lift,
        solver);
  }

  @Override
  public ConstrainedSystem jacobian(double[] u) {
    return constrained(u, false);
  }

  @Override
  public ConstrainedSystem adjoint(double[] u) {
    return constrained(u, true);
  }

  private ConstrainedSystem constrained(double[] u, boolean adjoint) {
    return new ConstrainedSystem(
        form.operator(form.space, function(u), adjoint, true),
        lift.constraints,
        form.model.selfAdjoint(),
        form.space.degree,
        solver,
        form.model.grid.tasks);
  }
}
