package org.dualcell.engine.goal;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import org.dualcell.InputException;
import org.dualcell.Integrand;
import org.dualcell.engine.galerkin.ElementForm;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.geometry.Element;
import org.dualcell.engine.geometry.Grid;
import org.dualcell.engine.geometry.Rule;
import org.dualcell.engine.geometry.Simplex;
import org.dualcell.engine.geometry.Space;
import org.dualcell.engine.parallel.Blocks;
import org.dualcell.engine.physics.Differences;
import org.jspecify.annotations.Nullable;

/**
 * A quantity on one level: j(u) = the integrals over its patches + rho(u; essential).
 *
 * <p>Integrals and point values have patches alone. A flux through fixed facets is the residual
 * tested with minus the part's indicator function, which so becomes the dual's boundary data.
 */
public final class Gauge {
  /** An integral over a cell, a facet or a point of it. */
  record Patch(int cell, Rule rule, double factor, Integrand integrand) {}

  /** An integral over the cells that pass a test. */
  record Bulk(IntPredicate cells, double factor, Integrand integrand) {}

  private interface PatchVisitor {
    void visit(Element element, Rule rule, double factor, Integrand integrand);
  }

  private final WeakForm form;
  private final Grid grid;
  private final String subject;
  private final @Nullable Bulk bulk;
  private final List<Patch> patches;
  private final double[] essential;
  private final OptionalDouble balanced;

  /**
   * A gauge of a quantity.
   *
   * @param essential the dual's values at the fixed vertices; empty if they are 0
   * @param balanced the value that the scheme's balance gives, for a flux
   */
  Gauge(
      WeakForm form,
      String subject,
      @Nullable Bulk bulk,
      List<Patch> patches,
      double[] essential,
      OptionalDouble balanced) {
    this.form = form;
    this.grid = form.model.grid;
    this.subject = subject;
    this.bulk = bulk;
    this.patches = patches;
    this.essential = essential;
    this.balanced = balanced;
  }

  /** Whether j is known to be affine. */
  public boolean linear() {
    return (bulk == null || bulk.integrand.linear())
        && patches.stream().allMatch(patch -> patch.integrand.linear());
  }

  /** The value to report for u_T, given the integrals over the patches. */
  public double value(double integrals) {
    return balanced.orElse(integrals);
  }

  /** Sets the dual's boundary values in its coefficients. */
  public void prescribe(double[] dual, boolean[] fixed) {
    for (int unknown = 0; unknown < dual.length; unknown++) {
      if (fixed[unknown]) {
        dual[unknown] = unknown < essential.length ? essential[unknown] : 0;
      }
    }
  }

  /** The integrals over the patches, by cell. */
  public double[] perCell(double[] u) {
    double[] integrals = new double[grid.cellCount];
    sweep(
        u.length > grid.vertexCount ? grid.quadratic() : grid.linear(),
        u,
        () ->
            (element, rule, factor, integrand) -> {
              double sum = 0;
              for (int point = 0; point < rule.size(); point++) {
                element.moveTo(rule, point);
                sum += rule.weights()[point] * evaluate(element, integrand);
              }
              integrals[element.simplex.cell] += factor * sum;
            });
    return integrals;
  }

  /** The sum of {@link #perCell}. */
  public double integrate(double[] u) {
    double[] integrals = perCell(u);
    return Blocks.sum(
        grid.tasks, integrals.length, (from, to) -> Arrays.stream(integrals, from, to).sum());
  }

  /** The integrand; where the function leaves its range, that for the level's solution. */
  private double evaluate(Element element, Integrand integrand) {
    double value = at(element, integrand, 0, 0);
    if (!Double.isFinite(value)) {
      element.value = element.linear(form.solution);
      value = at(element, integrand, 0, 0);
    }
    if (!Double.isFinite(value)) {
      throw new InputException(
          subject,
          "the goal's integrand is "
              + value
              + " at "
              + grid.place(element.x, element.y, element.z)
              + " for u = "
              + Grid.brief(element.value)
              + "; it must be a finite number wherever it is integrated");
    }
    return value;
  }

  /** The integrand with one argument shifted: u for 0, else a component of the gradient. */
  private static double at(Element element, Integrand integrand, int argument, double shift) {
    double[] slope = element.gradient;
    return integrand.at(
        element.x,
        element.y,
        element.z,
        element.value + (argument == 0 ? shift : 0),
        slope[0] + (argument == 1 ? shift : 0),
        slope[1] + (argument == 2 ? shift : 0),
        slope[2] + (argument == 3 ? shift : 0));
  }

  /** A partial derivative of the integrand, one-sided at the edge of its range. */
  private double partial(Element element, Integrand integrand, int argument, double step) {
    double above = at(element, integrand, argument, step);
    double below = at(element, integrand, argument, -step);
    if (Double.isFinite(above - below)) {
      return (above - below) / (2 * step);
    }
    double centre = evaluate(element, integrand);
    double oneSided = (Double.isFinite(above) ? above - centre : centre - below) / step;
    return Double.isFinite(oneSided) ? oneSided : 0;
  }

  /** j'(u; w) for each basis function w of a space; if stabilised, for w - delta b.grad w. */
  public double[] derivative(Space space, double[] u, boolean stabilised) {
    double[] derivative = new double[space.size];
    double scale = Differences.scale(form.solution, grid.vertexCount);
    double slopeScale = scale / Math.pow(grid.mesh.measure(), 1.0 / grid.dimension);
    sweep(
        space,
        u,
        () -> {
          ElementForm flow = form.onElements(space);
          double[] local = new double[10];
          double[] bySlope = new double[3];
          return (element, rule, factor, integrand) -> {
            Arrays.fill(local, 0);
            // A wide step is exact for a linear integrand, and loses no digits.
            double step = integrand.linear() ? 1 : Differences.STEP;
            boolean shifted = stabilised && bulk != null && form.model.convective;
            for (int point = 0; point < rule.size(); point++) {
              element.moveTo(rule, point);
              double byValue = partial(element, integrand, 0, step * scale);
              if (shifted && byValue != 0) {
                flow.streamlineShift(element, bySlope);
              }
              for (int axis = 0; axis < grid.dimension; axis++) {
                bySlope[axis] = shifted ? -byValue * bySlope[axis] : 0;
                if (integrand.dependsOnGradient()) {
                  bySlope[axis] +=
                      partial(
                          element,
                          integrand,
                          axis + 1,
                          step * (slopeScale + Math.abs(element.gradient[axis])));
                }
              }
              double weight = factor * rule.weights()[point];
              for (int k = 0; k < element.size; k++) {
                local[k] +=
                    weight
                        * (byValue * element.basis[k]
                            + Simplex.dot(bySlope, 0, element.gradients, k));
              }
            }
            space.scatter(element.simplex.cell, local, derivative);
          };
        });
    return derivative;
  }

  private void sweep(Space space, double[] u, Supplier<PatchVisitor> visitors) {
    Bulk whole = bulk;
    if (whole != null) {
      boolean polynomial =
          whole.integrand.linear()
              && !whole.integrand.dependsOnPosition()
              && !form.model.convective;
      grid.assemble(
          (from, to) -> {
            Element element = new Element(grid, space);
            PatchVisitor visitor = visitors.get();
            for (int cell = from; cell < to; cell++) {
              if (whole.cells.test(cell)) {
                element.load(cell, u);
                visitor.visit(
                    element,
                    form.quadrature.cell(cell, polynomial),
                    whole.factor * element.simplex.measure,
                    whole.integrand);
              }
            }
          });
    }
    Element element = new Element(grid, space);
    PatchVisitor visitor = visitors.get();
    for (Patch patch : patches) {
      element.load(patch.cell, u);
      visitor.visit(element, patch.rule, patch.factor, patch.integrand);
    }
  }
}
