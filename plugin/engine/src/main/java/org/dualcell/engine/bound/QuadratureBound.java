package org.dualcell.engine.bound;

import java.util.List;
import org.dualcell.TargetValue;
import org.dualcell.engine.dwr.Lagrangian;
import org.dualcell.engine.dwr.ReferenceSolution;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.problem.Model;

/**
 * Bounds what the rules miss of the laws and of a goal's integrand: by what their samples suggest,
 * and by finer rules.
 */
public final class QuadratureBound implements ErrorBound {
  /** A sum of independent errors stays within so many of its standard deviations. */
  private static final double DEVIATIONS = 3;

  /** Samples that happen to fit a parabola can suggest this much less than a rule's error. */
  private static final double SHORTFALL = 30;

  /** No finite volume value is good to this share of itself. */
  private static final double NEGLIGIBLE = 1e-9;

  private final ReferenceSolution reference;
  private final WeakForm form;
  private final Grid grid;
  private final boolean forValue;

  private final ErrorBound residual;

  /**
   * The estimate of the value needs finer rules only for data, for laws that may be rough, and
   * where the residual's bound is too small to cover them.
   */
  QuadratureBound(ReferenceSolution reference, TargetValue target, ErrorBound residual) {
    this.reference = reference;

    this.residual = residual;
    forValue = target == TargetValue.VALUE;
    form = reference.form();
    grid = form.model.grid;
  }

  @Override
  public List<Contribution> of(Lagrangian quantity) {
    double[] byCell = new double[grid.cellCount];
    double suggested =
        new Leftovers(form, reference.improved(), forValue)
            .of(quantity.support(), quantity.dual().z(), byCell);
    Model model = form.model;
    boolean check =
        !forValue
            || model.roughness().any()
            || model.relaxable()
            || model.materials.stream().anyMatch(material -> material.measured)
            || (suggested > 0
                && SHORTFALL * suggested
                    > residual.of(quantity).get(0).total()
                        + NEGLIGIBLE * Math.abs(quantity.corrected()));
    return List.of(
        new Contribution(
            UncertaintyPart.QUADRATURE,
            byCell,
            suggested + (check ? byFinerRules(quantity, byCell) : 0)));
  }

  /**
   * Adds to each cell how much finer rules change its part of the corrected value. In the noise of
   * data the changes have either sign, so there their sum and their scatter count.
   */
  private double byFinerRules(Lagrangian quantity, double[] byCell) {
    FeFunction u = reference.improved();
    WeakForm finer = form.finer();
    double[] change = finer.inexactPerCell(u, quantity.dual().z());
    Vectors.combine(grid.tasks, 1, change, -1, form.inexactPerCell(u, quantity.dual().z()));
    Vectors.combine(
        grid.tasks,
        1,
        change,
        1,
        quantity.support().functional(finer, reference.fluxBalance()).perCell(u));
    Vectors.combine(grid.tasks, 1, change, -1, quantity.functional().perCell(u));
    double sizes = 0;
    double sum = 0;
    double squares = 0;
    for (int cell = 0; cell < change.length; cell++) {
      byCell[cell] += Math.abs(change[cell]);

      if (form.model.material(cell).measured && form.quadrature.noisy(cell)) {
        sum += change[cell];
        squares += change[cell] * change[cell];
      } else {
        sizes += Math.abs(change[cell]);
      }
    }
    return sizes / shown(form.space.degree) + Math.abs(sum) + DEVIATIONS * Math.sqrt(squares);
  }

  /**
   * At a cusp a rule's error falls only like the square of its n points, and n + 1 show this share
   * of it.
   */
  public static double shown(int degree) {
    return 1 - Math.pow((degree + 1.0) / (degree + 2), 2);
  }
}
