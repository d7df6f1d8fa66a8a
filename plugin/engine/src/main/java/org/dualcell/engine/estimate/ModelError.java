package org.dualcell.engine.estimate;

import java.util.Arrays;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.linalg.Vectors;

/** The error eta_m of solving the simplified model, by cell; 0 where the model is accurate. */
final class ModelError {
  private ModelError() {}

  /** The paper's -a_delta(u_T; z_T), with the simplified model's dual. */
  static double[] firstOrder(WeakForm simplified, WeakForm accurate, DualWeight weight) {
    double[] u = simplified.solution;
    return neglected(simplified, accurate, u, Arrays.copyOf(weight.dual(), u.length));
  }

  /**
   * The difference between the two models' corrected values of a quantity, which holds however far
   * apart the models are. It is localised by -a_delta(u+; z), with the accurate model's dual.
   */
  static double[] byDifference(
      ReferenceSolution simplified, ReferenceSolution accurate, int quantity) {
    double[] terms =
        neglected(
            simplified.form(),
            accurate.form(),
            simplified.weights().improved(),
            accurate.weights().weights().get(quantity).dual());
    if (Vectors.largest(terms) > 0) {
      Localisation.spread(
          accurate.corrected()[quantity] - simplified.corrected()[quantity] - Vectors.sum(terms),
          terms.clone(),
          terms);
    }
    return terms;
  }

  private static double[] neglected(
      WeakForm simplified, WeakForm accurate, double[] u, double[] z) {
    double[] terms = accurate.perCell(u, z);
    Vectors.combine(simplified.model.grid.tasks, 1, terms, -1, simplified.perCell(u, z));
    return terms;
  }
}
