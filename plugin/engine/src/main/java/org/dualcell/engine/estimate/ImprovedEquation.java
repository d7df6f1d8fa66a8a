package org.dualcell.engine.estimate;

import java.util.List;
import org.dualcell.engine.dwr.Improvement;
import org.dualcell.engine.dwr.Residuals;
import org.dualcell.engine.galerkin.DirichletLift;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.goal.GoalSupport;
import org.dualcell.engine.law.SolvedField;
import org.dualcell.engine.scheme.SchemeSystem;

/**
 * One equation of a level, with its residuals and its improved solution.
 *
 * @param system the scheme, with its laws surveyed for u_T
 * @param form the weak form for u_T. It reads the improved fields, which the scheme does not.
 * @param solved u+ of the model that the scheme has
 * @param accurate u+ of the accurate model; the same if every cell uses that
 */
record ImprovedEquation(
    SchemeSystem system,
    WeakForm form,
    Residuals residuals,
    DirichletLift lift,
    Improvement solved,
    Improvement accurate) {

  /** The improved solution, as other equations read it. */
  SolvedField field() {
    return form.model.field(
        accurate.function(),
        form.maps,
        accurate.form().range,
        system.field(form.solution.coefficients()).flows());
  }

  /** A quantity of the improved solution, with no dual to correct it. */
  double value(GoalSupport support) {
    return accurate.value(
        support
            .at(accurate.form(), accurate.function())
            .functional(accurate.form(), residuals.fluxBalance));
  }

  /** The checks of its solution, which hold on to little of it. */
  Audit audit(List<GoalSupport> supports) {
    return new Audit(
        accurate.form().model,
        supports,
        List.of(form.solution, accurate.function()),
        new SourceBalance(solved.excess(), residuals.fluxBalance));
  }
}
