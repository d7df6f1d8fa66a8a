package org.dualcell.engine.dwr;

import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.goal.Dual;
import org.dualcell.engine.linalg.Vectors;

/** The error eta_m of solving the simplified model, by cell; 0 where the model is accurate. */
public final class ModelError {
  private ModelError() {}

  /** The paper's -a_delta(u_T; z_T), with the simplified model's dual. */
  public static double[] firstOrder(WeakForm simplified, WeakForm accurate, Dual dual) {
    return neglected(
        simplified, accurate, simplified.solution, dual.z().in(simplified.solution.space()));
  }

  /**
   * The difference between the two models' corrected values of a quantity, which holds however far
   * apart the models are. It is localised by -a_delta(u+; z), with the accurate model's dual.
   */
  public static double[] byDifference(
      ReferenceSolution simplified, ReferenceSolution accurate, int quantity) {
    Lagrangian exact = accurate.quantities().get(quantity);
    double[] terms =
        neglected(simplified.form(), accurate.form(), simplified.improved(), exact.dual().z());
    if (Vectors.largest(terms) > 0) {
      Vectors.spread(
          exact.corrected()
              - simplified.quantities().get(quantity).corrected()
              - Vectors.sum(terms),
          terms.clone(),
          terms);
    }
    return terms;
  }

  private static double[] neglected(
      WeakForm simplified, WeakForm accurate, FeFunction u, FeFunction z) {
    double[] terms = accurate.perCell(u, z);
    Vectors.combine(simplified.model.grid.tasks, 1, terms, -1, simplified.perCell(u, z));
    return terms;
  }
}
