package org.dualcell.engine.scheme;

import java.util.List;
import java.util.Optional;
import org.dualcell.SolverException;
import org.dualcell.engine.fem.CellMaps;
import org.dualcell.engine.fem.Places;
import org.dualcell.engine.law.SolvedField;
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
  @Override
  public Model model() {
    return scheme.model;
  }

  /** This system, reading other fields. */
  public SchemeSystem reading(List<SolvedField> fields) {
    return of(model().reading(fields));
  }

  /** The range of its boundary values and ambient values; none if it has none. */
  public Optional<Range> dataRange() {
    return InitialGuess.givenRange(model());
  }

  /**
   * This system with laws that are evaluated only where they are finite, around a range that u has.
   */
  public SchemeSystem confinedAround(Range reached) {
    return of(
        model()
            .with(model().roughness().confinedTo(AdmissibleRange.finiteAround(model(), reached))));
  }

  /** A function of this system, as other equations read it. */
  public SolvedField field(double[] u) {
    return model()
        .field(
            model().grid.linear(u),
            CellMaps.NONE,
            Range.scaleOf(u),
            new FaceFlows(() -> scheme, u));
  }

  /** This system for its model in another environment. */
  public SchemeSystem of(Model other) {
    return new SchemeSystem(scheme.of(other), solver);
  }

  @Override
  public Constraints constraints() {
    return scheme.model.constraints;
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
    return new Linearisation(determined(assembly, u), assembly.residual(), diagonal);
  }

  ConstrainedSystem determined(Scheme.Assembly assembly, double[] u) {
    int isolated = assembly.isolatedVertex(model().fixed, true);
    if (isolated >= 0) {
      throw new SolverException(
          "the equation degenerates at "
              + Places.of(model().grid, isolated)
              + ", where diffusion vanishes for u = "
              + Places.brief(u[isolated]));
    }
    return constrained(assembly.operator(), scheme.symmetric());
  }

  @Override
  public double[] prescribed(double[] u) {
    double[] copy = u.clone();
    model().prescribe(copy);
    return copy;
  }

  @Override
  public ConstrainedSystem jacobian(double[] u) {
    return determined(scheme.assemble(u, true), u);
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
