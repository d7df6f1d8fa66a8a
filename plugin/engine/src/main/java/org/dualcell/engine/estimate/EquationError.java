package org.dualcell.engine.estimate;

import java.util.Optional;
import org.dualcell.Estimator;
import org.dualcell.Study;
import org.dualcell.engine.bound.ErrorBounds;
import org.dualcell.engine.bound.Scrutiny;
import org.dualcell.engine.bound.UncertaintyPart;
import org.dualcell.engine.dwr.DualWeight;
import org.dualcell.engine.dwr.Lagrangian;
import org.dualcell.engine.dwr.LinearDual;
import org.dualcell.engine.dwr.ModelError;
import org.dualcell.engine.dwr.ReferenceSolution;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.goal.GoalFunctional;
import org.dualcell.engine.paper.RecoveryMethod;

/** One equation's part of the quantities' errors: estimated, bounded and shared among the cells. */
final class EquationError {
  final ErrorBounds bounds;
  final Localisation localisation;
  private final boolean simplified;
  private final ImprovedEquation equation;
  private final ReferenceSolution solved;
  private final ReferenceSolution accurate;
  private final Optional<RecoveryMethod> recovery;
  private final Scrutiny scrutiny;

  /** Takes the Lagrangians of the model that the scheme has, and of the accurate one. */
  EquationError(
      Candidate candidate,
      ImprovedEquation equation,
      ReferenceSolution solved,
      ReferenceSolution accurate,
      Estimator method,
      Scrutiny scrutiny) {
    simplified = candidate.simplified();
    this.equation = equation;
    this.solved = solved;
    this.accurate = accurate;
    this.scrutiny = scrutiny;
    WeakForm form = equation.form();
    recovery =
        method == Estimator.QUADRATIC
            ? Optional.empty()
            : Optional.of(
                new RecoveryMethod(
                    form,
                    equation.lift(),
                    method == Estimator.RECOVERY_FV
                        ? LinearDual.transposed(form, equation.system())
                        : LinearDual.galerkin(form, equation.system().solver()),
                    equation.residuals().residual));
    bounds = new ErrorBounds(accurate, scrutiny);
    localisation = new Localisation(equation, candidate.satisfiesScheme(), scrutiny.target());
  }

  /** That of a quantity of a target, without what others have {@linkplain Duals#moved moved}. */
  LocalisedError of(int quantity, double moved, Study.Target target, ProofPolicy proofs) {
    WeakForm form = equation.form();
    Lagrangian own = solved.quantities().get(quantity);
    GoalFunctional functional =
        solved.form().surveyedAs(form)
            ? own.functional()
            : own.support().functional(form, equation.residuals().fluxBalance);
    DualWeight weight = recovery.map(paper -> paper.weigh(functional)).orElse(own.weight());
    double[] model =
        !simplified
            ? new double[form.model.grid.cellCount]
            : recovery.isEmpty()
                ? ModelError.byDifference(solved, accurate, quantity)
                : ModelError.firstOrder(form, accurate.form(), weight.dual());
    return localisation.localise(
        new Localisation.Weighted(own.support(), functional, weight, model, moved),
        accurate.quantities().get(quantity),
        proofs.judge(target, accurate, quantity, bounds, scrutiny),
        recovery.isEmpty() ? UncertaintyPart.ITERATION : UncertaintyPart.RECOVERY);
  }
}
