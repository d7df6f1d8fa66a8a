package org.dualcell.engine.scheme;

import org.dualcell.SolverException;
import org.dualcell.engine.fem.Places;
import org.dualcell.engine.linalg.ConstrainedSystem;
import org.dualcell.engine.linalg.Constraints;
import org.dualcell.engine.linalg.Operator;
import org.dualcell.engine.linalg.Range;
import org.dualcell.engine.problem.Model;
import org.dualcell.engine.solve.DiscreteSystem;
import org.dualcell.engine.solve.Linearisation;
import org.dualcell.spi.LinearSolver;

/** A scheme with its linear solver, as Newton's method takes it. */
public record SchemeSystem(Scheme scheme, LinearSolver solver)
    implements DiscreteSystem<SchemeSystem> {
  /** Its model. */
  public Model model() {
    return scheme.model;
  }

  /** This system for its model in another environment. */
  SchemeSystem of(Model other) {
    return new SchemeSystem(scheme.of(other), solver);
  }

  @Override
  public Constraints constraints() {
    return scheme.model.constraints;
  }

  @Override
  public boolean linear() {
    return !scheme.model.nonlinear;
  }

  @Override
  public double relaxation() {
    return model().relaxable() ? model().environment.relaxation() : 0;
  }

  @Override
  public SchemeSystem relaxed(double share) {
    return of(model().in(model().environment.relaxed(share)));
  }

  @Override
  public SchemeSystem suiting(double[] u) {
    return of(model().surveyedOver(Range.of(u, u.length)));
  }

  @Override
  public double spread(double[] u) {
    return Range.scaleOf(u);
  }

  @Override
  public double[] residual(double[] u) {
    return scheme.residual(u);
  }

  @Override
  public Linearisation linearise(double[] u) {
    return prepare(scheme.assemble(u, true), u);
  }

  /** Hands an operator at u over to the solver. */
  Linearisation prepare(Scheme.Assembly assembly, double[] u) {
    double[] diagonal = assembly.diagonal();
    int isolated = assembly.isolatedVertex(model().fixed, true);
    if (isolated >= 0) {
      throw new SolverException(
          "the equation degenerates at "
              + Places.of(model().grid, isolated)
              + ", where diffusion vanishes for u = "
              + Places.brief(u[isolated]));
    }
    return new Linearisation(
        constrained(assembly.operator(), scheme.symmetric()), assembly.residual(), diagonal);
  }

  @Override
  public ConstrainedSystem adjoint(double[] u) {
    return constrained(
        scheme.assemble(u, true).operator().transpose(model().grid.tasks), scheme.symmetric());
  }

  ConstrainedSystem constrained(Operator operator, boolean symmetric) {
    return new ConstrainedSystem(operator, constraints(), symmetric, 1, solver, model().grid.tasks);
  }
}
