package org.dualcell.engine.estimate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.goal.Gauge;
import org.dualcell.engine.linalg.Vectors;

/**
 * The error eta_m of solving the simplified model.
 *
 * @param perCell for each quantity, eta_m by cell; 0 where the model is accurate
 * @param settled false if an iteration on the accurate model did not converge
 */
record ModelError(List<double[]> perCell, boolean settled) {
  static ModelError none(WeakForm form, int quantities) {
    return new ModelError(
        Collections.nCopies(quantities, new double[form.model.grid.cellCount]), true);
  }

  /** The paper's -a_delta(u_T; z_T), with the simplified model's dual. */
  static ModelError firstOrder(WeakForm simplified, WeakForm accurate, Weights weights) {
    double[] u = simplified.solution;
    return new ModelError(
        weights.weights().stream()
            .map(
                weight ->
                    neglected(simplified, accurate, u, Arrays.copyOf(weight.dual(), u.length)))
            .toList(),
        true);
  }

  /**
   * The difference between the two models' corrected values, which holds however far apart the
   * models are. It is localised by -a_delta(u+; z), with the accurate model's dual.
   */
  static ModelError byDifference(
      WeakForm simplified,
      WeakForm accurate,
      List<Gauge> gauges,
      List<Gauge> accurateGauges,
      Weights weights,
      QuadraticMethod accurateMethod) {
    double[] u = simplified.solution;
    double[] residual = simplified.residual(u, false);
    double[] accurateResidual = accurate.residual(u, false);
    Weights exact =
        accurateMethod.weigh(
            accurateGauges,
            accurateResidual,
            weights.improved(),
            weights.weights().stream().map(weight -> weight.dual().clone()).toList());
    List<double[]> perCell = new ArrayList<>();
    for (int k = 0; k < gauges.size(); k++) {
      double difference =
          corrected(accurateGauges.get(k), exact.weights().get(k), accurateResidual, u)
              - corrected(gauges.get(k), weights.weights().get(k), residual, u);
      double[] terms =
          neglected(simplified, accurate, weights.improved(), exact.weights().get(k).dual());
      if (Vectors.largest(terms) > 0) {
        Localisation.spread(difference - Vectors.sum(terms), terms.clone(), terms);
      }
      perCell.add(terms);
    }
    return new ModelError(perCell, exact.settled());
  }

  private static double corrected(Gauge gauge, Weight weight, double[] residual, double[] u) {
    return gauge.integrate(u)
        + Vectors.dot(weight.dual(), residual, 0, u.length)
        + Vectors.sum(weight.terms())
        + weight.rest();
  }

  private static double[] neglected(
      WeakForm simplified, WeakForm accurate, double[] u, double[] z) {
    double[] terms = accurate.perCell(u, z);
    Vectors.combine(simplified.model.grid.tasks, 1, terms, -1, simplified.perCell(u, z));
    return terms;
  }
}
