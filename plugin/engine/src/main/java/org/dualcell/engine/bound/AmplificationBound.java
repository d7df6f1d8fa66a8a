package org.dualcell.engine.bound;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.engine.dwr.Lagrangian;
import org.dualcell.engine.dwr.ReferenceSolution;
import org.dualcell.engine.equilibration.Coercivity;
import org.dualcell.engine.equilibration.EnergyNorm;
import org.dualcell.engine.equilibration.Equilibration;
import org.dualcell.engine.equilibration.LineNorms;
import org.dualcell.engine.equilibration.ModeResidual;
import org.dualcell.engine.equilibration.Residual;
import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.linalg.ConstrainedSystem;
import org.dualcell.engine.linalg.Vectors;

/**
 * Bounds how far an operator amplifies the error that residuals show, as it does near resonance,
 * near a fold, or where a drift traps u.
 *
 * <p>Inverse iteration finds the slowest mode of the linearised operator and of its adjoint. The
 * product of their residuals is the error of that eigenvalue; call its share of the discrete one
 * theta. The true operator may then amplify by 1 / (1 - theta) more than the discrete one, and from
 * theta = 1 on it may be singular, so that the level says nothing. Coupled fields add the theta of
 * their system.
 */
final class AmplificationBound implements ErrorBound {
  /** Near resonance one step finds the mode, and the second makes it the source. */
  private static final int STEPS = 3;

  /** The modes' residuals must not be the solver's. */
  private static final double TOLERANCE = 1e-8;

  /** Beyond this theta the factor is too sensitive to theta's own error. */
  private static final double MOST = 0.5;

  private final ErrorBound products;
  private final double[] byCell;
  private final double theta;

  /** For the bound that holds if nothing is amplified. */
  AmplificationBound(ReferenceSolution reference, ErrorBound products, boolean slender) {
    this.products = products;
    byCell =
        Coercivity.mayAmplify(reference.form(), reference.improved())
            ? shares(reference, slender)
            : new double[reference.resonance().length];
    Arrays.setAll(
        byCell,
        cell ->
            byCell[cell] + (reference.resonance().length == 0 ? 0 : reference.resonance()[cell]));
    theta = Uncertainty.SAFETY * Vectors.sum(byCell);
  }

  /** By cell, its part of theta. */
  private static double[] shares(ReferenceSolution reference, boolean slender) {
    WeakForm form = reference.form();
    Grid grid = form.model.grid;
    double[] u = reference.improved().coefficients();
    ModeResidual left = mode(form, reference.system().adjoint(u), true);
    ModeResidual right =
        form.model.selfAdjoint() ? left : mode(form, reference.system().jacobian(u), false);
    List<IntToDoubleFunction> norms =
        norms(reference, Stream.<Residual>of(left, right).distinct().toList(), slender);
    double[] load = load(form, right.source());
    double pairing =
        IntStream.range(0, grid.vertexCount)
            .mapToDouble(k -> Math.abs(load[k] * left.function().coefficients()[k]))
            .sum();
    double[] shares = new double[grid.cellCount];
    Arrays.setAll(
        shares,
        cell ->
            norms.get(0).applyAsDouble(cell)
                * norms.get(norms.size() - 1).applyAsDouble(cell)
                / Math.max(pairing, Double.MIN_NORMAL));
    return shares;
  }

  /** Of each residual, by cell. */
  private static List<IntToDoubleFunction> norms(
      ReferenceSolution reference, List<Residual> residuals, boolean slender) {
    WeakForm form = reference.form();
    if (form.model.grid.dimension == 1) {
      return residuals.stream()
          .map(residual -> LineNorms.of(form, reference.improved(), residual))
          .<IntToDoubleFunction>map(norms -> cell -> norms[cell])
          .toList();
    }
    Equilibration.Effort effort =
        slender ? Equilibration.Effort.ACROSS : Equilibration.Effort.SHARP;
    return new Equilibration(form, reference.improved(), residuals, EnergyNorm.LOCAL, effort)
        .representations.stream().<IntToDoubleFunction>map(own -> own::norm).toList();
  }

  /**
   * It starts from a positive source, which fills any trap, and a rough one, which has every mode.
   */
  private static ModeResidual mode(WeakForm form, ConstrainedSystem operator, boolean adjoint) {
    Grid grid = form.model.grid;
    double[] function = new SplittableRandom(0).doubles(grid.vertexCount).toArray();
    FeFunction source = grid.linear(function);
    for (int step = 0; step < STEPS; step++) {
      double[] values = Arrays.copyOf(function, grid.vertexCount);
      Vectors.combine(
          grid.tasks, 0, values, 1 / Math.max(Vectors.largest(values), Double.MIN_NORMAL), values);
      source = grid.linear(values);
      function = new double[form.space.size];
      operator.solve(load(form, source), function, TOLERANCE);
    }
    return new ModeResidual(
        form, source, operator.multiplier(), new FeFunction(form.space, function), adjoint);
  }

  private static double[] load(WeakForm form, FeFunction source) {
    double[] load = new double[form.space.size];
    Rule rule = form.quadrature.standard();
    form.model.grid.assemble(
        (from, to) -> {
          Element element = form.element();
          double[] none = new double[3];
          for (int cell = from; cell < to; cell++) {
            double[] local = new double[element.size];
            element.load(cell, source);
            for (int point = 0; point < rule.size(); point++) {
              element.moveTo(rule, point);
              element.addTested(
                  rule.weights()[point] * element.simplex.measure * element.stretch,
                  element.value,
                  none,
                  local);
            }
            form.space.scatter(cell, local, load);
          }
        });
    return load;
  }

  @Override
  public List<Contribution> of(Lagrangian quantity) {
    if (theta == 0) {
      return List.of();
    }
    double unamplified = Uncertainty.NONE.plus(products.of(quantity)).total();
    boolean bounded = theta < MOST;
    double total = bounded ? unamplified * theta / (1 - theta) : unamplified + quantity.size();
    double[] spread = new double[byCell.length];
    Vectors.spread(total, byCell, spread);
    return List.of(new Contribution(UncertaintyPart.AMPLIFICATION, spread, total, bounded));
  }
}
