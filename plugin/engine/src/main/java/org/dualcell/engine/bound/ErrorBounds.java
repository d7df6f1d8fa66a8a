package org.dualcell.engine.bound;

import java.util.List;
import org.dualcell.TargetValue;
import org.dualcell.engine.dwr.Lagrangian;
import org.dualcell.engine.dwr.ReferenceSolution;

/** How wrong the corrected values of one equation may be, as far as one level can tell. */
public final class ErrorBounds implements ErrorBound {
  /** Those of the improved solution and of the duals. */
  public final ImpliedErrors errors;

  private final List<ErrorBound> bounds;

  /** For a solution, and the number that its tolerances are for. */
  public ErrorBounds(ReferenceSolution reference, TargetValue target) {
    errors = new ImpliedErrors(reference.form(), reference.improved());
    ErrorBound residual = new ResidualBound(errors);
    bounds =
        List.of(
            residual,
            new LinearisationBound(errors),
            errors.cutCells,
            new ExtremumBound(errors),
            new QuadratureBound(reference, target, errors.cutCells, residual),
            new IterationBound(),
            new RelaxationBound(reference),
            new ShapeBound(reference.form(), target),
            new RoundingBound());
  }

  @Override
  public List<Contribution> of(Lagrangian quantity) {
    return bounds.stream().flatMap(bound -> bound.of(quantity).stream()).toList();
  }
}
