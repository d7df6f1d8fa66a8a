package org.dualcell.engine.bound;

import java.util.List;
import org.dualcell.engine.dwr.Lagrangian;
import org.dualcell.engine.dwr.ReferenceSolution;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.law.Environment;
import org.dualcell.engine.linalg.Vectors;

/**
 * Bounds the error of {@linkplain Environment#relaxation relaxing} a law where the gradient
 * vanishes, by what the law itself changes of each cell's weighted residual.
 */
final class RelaxationBound implements ErrorBound {
  private final ReferenceSolution reference;

  RelaxationBound(ReferenceSolution reference) {
    this.reference = reference;
  }

  @Override
  public List<Contribution> of(Lagrangian quantity) {
    WeakForm form = reference.form();
    if (!form.model.relaxable()) {
      return List.of();
    }
    FeFunction z = quantity.dual().z();
    double[] change =
        form.of(form.model.in(form.model.environment.unrelaxed())).perCell(reference.improved(), z);
    Vectors.combine(form.model.grid.tasks, 1, change, -1, form.perCell(reference.improved(), z));
    return List.of(Contribution.of(UncertaintyPart.RELAXATION, Vectors.sumOfSizes(change)));
  }
}
