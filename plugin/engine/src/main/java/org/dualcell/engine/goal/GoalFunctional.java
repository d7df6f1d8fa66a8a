package org.dualcell.engine.goal;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.dualcell.Enclosure;
import org.dualcell.InputException;
import org.dualcell.Integrand;
import org.dualcell.engine.galerkin.Densities;
import org.dualcell.engine.galerkin.ElementForm;
import org.dualcell.engine.galerkin.Nitsche;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.geometry.CellMaps;
import org.dualcell.engine.geometry.Element;
import org.dualcell.engine.geometry.Grid;
import org.dualcell.engine.geometry.Places;
import org.dualcell.engine.geometry.Rule;
import org.dualcell.engine.geometry.Space;
import org.dualcell.engine.linalg.Constraints;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.parallel.Blocks;
import org.dualcell.engine.physics.Differences;
import org.jspecify.annotations.Nullable;

/**
 * A quantity on one level: j(u) = the integrals over its patches + rho(u; essential).
 *
 * <p>Integrals and point values have patches alone. A flux through fixed facets is the residual
 * tested with minus the part's indicator function, which so becomes the dual's boundary data.
 */
public final class GoalFunctional {
  /**
   * An integral over a facet of a cell, or a point of it.
   *
   * @param opposite the corner opposite the facet; -1 for a point
   * @param factor of the rule's weights, on the straight cell
   * @param integrand given the element on which it is evaluated
   */
  record Patch(
      int cell, int opposite, Rule rule, double factor, Function<Element, Integrand> integrand) {}

  /** An integral over the cells that pass a test; in each, the integrand has its inputs. */
  record Bulk(IntPredicate cells, Integrand integrand, IntFunction<Integrand> inCell) {
    Integrand on(Element element) {
      return inCell.apply(element.simplex.cell);
    }
  }

  private interface Density {
    double at(Element element, Integrand integrand);
  }

  private interface PatchVisitor {
    /** Visits a patch, or a whole cell if {@code opposite} is -1 and the functional has a bulk. */
    void visit(Element element, int opposite, Rule rule, double factor, Integrand integrand);
  }

  private final WeakForm form;
  private final Grid grid;
  private final String subject;
  private final @Nullable Bulk bulk;
  private final List<Patch> patches;
  private final double[] essential;
  private final OptionalDouble balanced;
  private final boolean mean;
  private final Map<Integer, List<Patch>> byCell;
  private final double length;

  /** By cell, the step in u of the last {@link #derivative}, which the strong form takes too. */
  private final double[] steps;

  /** The factor of all integrals: for a mean, one over the measure. */
  private final double scale;

  /** The facets into which it counts what crosses seams; null for none. */
  private @Nullable IntPredicate entered;

  private boolean inputs;

  /**
   * The functional of a quantity.
   *
   * @param essential the dual's values at the fixed vertices; empty if they are 0
   * @param balanced the value that the scheme's balance gives, for a flux
   * @param mean whether the integrals are divided by their measure
   */
  GoalFunctional(
      WeakForm form,
      String subject,
      @Nullable Bulk bulk,
      List<Patch> patches,
      double[] essential,
      OptionalDouble balanced,
      boolean mean) {
    this.form = form;
    this.grid = form.model.grid;
    this.subject = subject;
    this.bulk = bulk;
    this.patches = patches;
    this.essential = essential;
    this.balanced = balanced;
    this.mean = mean;
    length = grid.extent();
    steps = new double[bulk == null ? 0 : grid.cellCount];
    byCell = patches.stream().collect(Collectors.groupingBy(Patch::cell));
    scale = mean ? 1 / Vectors.sum(integrals(form.solution, GoalFunctional::one)) : 1;
  }

  /** Makes it count what crosses seams into some facets. */
  GoalFunctional entering(IntPredicate facets) {
    entered = facets;
    return this;
  }

  /** How often j counts the flux into side 0 at a seam's point. */
  public double crossing(Nitsche seam) {
    return entered == null
        ? 0
        : (entered.test(seam.facets[0]) ? 1 : 0) - (entered.test(seam.facets[1]) ? 1 : 0);
  }

  /** Whether j is known to be affine. */
  public boolean linear() {
    if (entered != null && form.model.nonlinear) {
      return false;
    }
    Element probe = form.element(grid.linear());
    return (bulk == null || bulk.integrand.linear())
        && patches.stream().allMatch(patch -> patch.integrand.apply(probe).linear());
  }

  /** Whether the derivative of the integrand over cells is the same throughout each. */
  public boolean uniform() {
    return bulk == null
        || (bulk.integrand.linear()
            && !bulk.integrand.dependsOnPosition()
            && bulk.integrand.inputs().isEmpty());
  }

  /** Whether j takes u or its gradient at a point. */
  public boolean pointwise() {
    return patches.stream().anyMatch(patch -> patch.opposite < 0);
  }

  /** The value to report for u_T, given the integrals over the patches. */
  public double value(double integrals) {
    return balanced.orElse(integrals);
  }

  /**
   * Sets the dual's boundary values in its coefficients, and makes its mean 0 if that of u is
   * given.
   */
  public void prescribe(double[] dual, Constraints constraints) {
    boolean[] fixed = constraints.fixed();
    for (int unknown = 0; unknown < dual.length; unknown++) {
      if (fixed[unknown]) {
        dual[unknown] = unknown < essential.length ? essential[unknown] : 0;
      }
    }
    constraints.center(dual, 0);
  }

  /** The integrals over the patches, by cell. */
  public double[] perCell(double[] u) {
    double[] integrals = integrals(u, this::evaluate);
    Arrays.setAll(integrals, cell -> scale * integrals[cell]);
    if (entered != null) {
      Nitsche seam = new Nitsche(form, grid.spaceOf(u));
      seam.sweep(
          u,
          () ->
              integrals[seam.sides[0].simplex.cell] +=
                  crossing(seam) * seam.weight * seam.terms[4]);
    }
    return integrals;
  }

  private static double one(Element element, Integrand integrand) {
    return 1;
  }

  private double[] integrals(double[] u, Density density) {
    double[] integrals = new double[grid.cellCount];
    sweep(
        grid.spaceOf(u),
        u,
        () ->
            (element, opposite, rule, factor, integrand) ->
                integrals[element.simplex.cell] +=
                    factor * sum(element, opposite, rule, integrand, density));
    return integrals;
  }

  private double sum(
      Element element, int opposite, Rule rule, Integrand integrand, Density density) {
    double sum = 0;
    for (int point = 0; point < rule.size(); point++) {
      element.moveTo(rule, point);
      sum += rule.weights()[point] * stretch(element, opposite) * density.at(element, integrand);
    }
    return sum;
  }

  private double stretch(Element element, int opposite) {
    return opposite >= 0 ? element.facetStretch(opposite) : bulk != null ? element.stretch : 1;
  }

  /**
   * What a cell adds to j(u_T) under whichever map it has at the call. For a mean, it is the
   * difference from the mean that counts, since the measure changes too.
   */
  public IntToDoubleFunction shareOfCell(CellMaps maps) {
    double level = mean ? integrate(form.solution) : 0;
    Density density = (element, integrand) -> evaluate(element, integrand) - level;

    Element element = new Element(grid, grid.linear(), maps);
    return cell -> {
      element.load(cell, form.solution);
      double sum = 0;
      if (bulk != null && bulk.cells.test(cell)) {
        sum =
            element.simplex.measure
                * sum(element, -1, form.quadrature.cell(cell, false), bulk.on(element), density);
      }
      for (Patch patch : byCell.getOrDefault(cell, List.of())) {
        sum +=
            patch.factor
                * sum(element, patch.opposite, patch.rule, patch.integrand.apply(element), density);
      }
      return scale * sum;
    };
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
              + Places.of(grid, element.x, element.y, element.z)
              + " for u = "
              + Places.brief(element.value)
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

  /**
   * The step of a derivative by u; over the cell's range of u if the integrand is rough within
   * that.
   */
  private double valueStep(Element element, Integrand integrand) {
    if (integrand.linear()) {
      return form.range; // A wide step is exact, and loses no digits.
    }
    double reach = Math.max(form.step, element.halfRange());
    return element.smooth(
            corners -> integrand.enclose(corners).or(() -> sampled(element)), 2 * reach)
        ? form.step
        : reach;
  }

  /** An integrand without enclosures is rough where its quadrature had to be refined. */
  private Optional<Enclosure> sampled(Element element) {
    return Optional.of(Enclosure.smooth(0, 0))
        .filter(smooth -> !form.quadrature.rough(element.simplex.cell));
  }

  private double slopeStep(Element element, Integrand integrand, int axis) {
    return (integrand.linear() ? 1 : Differences.STEP)
        * (form.range / length + Math.abs(element.gradient[axis]));
  }

  /** Whether the integrand over cells depends on the gradient. */
  public boolean hasBulkFlux() {
    return bulk != null && bulk.integrand.dependsOnGradient();
  }

  /**
   * Adds the derivative of the integrand over cells, at an element's point, to the dual's strong
   * form.
   */
  public void addDensities(Element element, Densities densities, boolean source) {
    if (bulk == null || !bulk.cells.test(element.simplex.cell)) {
      return;
    }
    Integrand integrand = bulk.on(element);
    densities.source +=
        source ? scale * partial(element, integrand, 0, steps[element.simplex.cell]) : 0;
    for (int axis = 0; bulk.integrand.dependsOnGradient() && axis < grid.dimension; axis++) {
      densities.flux[axis] -=
          scale * partial(element, integrand, axis + 1, slopeStep(element, integrand, axis));
    }
  }

  /** The derivative by u of what is integrated over a facet of the element's cell, at its point. */
  public double facetSource(Element element, int opposite) {
    double sum = 0;
    for (Patch patch : byCell.getOrDefault(element.simplex.cell, List.of())) {
      if (patch.opposite == opposite) {
        Integrand integrand = patch.integrand.apply(element);
        sum +=
            patch.factor
                * Vectors.sum(patch.rule.weights())
                * partial(element, integrand, 0, valueStep(element, integrand));
      }
    }
    return scale * sum / element.simplex.facetMeasure(opposite);
  }

  /**
   * The integrand at an element's point: that over cells, or else that over the facet opposite a
   * corner.
   */
  double density(Element element, int opposite) {
    if (opposite < 0) {
      return readsInputs() && bulk != null && bulk.cells.test(element.simplex.cell)
          ? scale * evaluate(element, bulk.on(element))
          : 0;
    }
    double sum = 0;
    for (Patch patch : inputPatches(element.simplex.cell, opposite)) {
      sum +=
          patch.factor
              * Vectors.sum(patch.rule.weights())
              * evaluate(element, patch.integrand.apply(element));
    }
    return scale * sum / element.simplex.facetMeasure(opposite);
  }

  private List<Patch> inputPatches(int cell, int opposite) {
    return inputs
        ? byCell.getOrDefault(cell, List.of()).stream()
            .filter(patch -> patch.opposite == opposite)
            .toList()
        : List.of();
  }

  /** Says that its patches may read inputs. */
  GoalFunctional reading(boolean any) {
    inputs = any;
    return this;
  }

  /** Whether the integrand over cells reads inputs. */
  boolean readsInputs() {
    return bulk != null && !bulk.integrand.inputs().isEmpty();
  }

  /** Whether that over a facet of a cell may. */
  boolean readsInputs(int cell, int opposite) {
    return !inputPatches(cell, opposite).isEmpty();
  }

  /** Hears how strongly a patch depends on u and on its gradient. */
  @FunctionalInterface
  public interface PatchListener {
    /**
     * The integrals of the sizes of the two derivatives, over a facet or else at a point of a cell.
     */
    void accept(int cell, int opposite, double byValue, double bySlope);
  }

  /** Tells of each patch, linearised at a function of the form's space. */
  public void forEachPatch(double[] u, PatchListener listener) {
    Element element = form.element();
    for (Patch patch : patches) {
      element.load(patch.cell, u);
      Integrand integrand = patch.integrand.apply(element);
      double byValue = 0;
      double bySlope = 0;
      for (int point = 0; point < patch.rule.size(); point++) {
        element.moveTo(patch.rule, point);
        double weight =
            Math.abs(
                scale
                    * patch.factor
                    * patch.rule.weights()[point]
                    * stretch(element, patch.opposite));
        byValue += weight * Math.abs(partial(element, integrand, 0, valueStep(element, integrand)));
        for (int axis = 0; integrand.dependsOnGradient() && axis < grid.dimension; axis++) {
          bySlope +=
              weight
                  * Math.abs(
                      partial(element, integrand, axis + 1, slopeStep(element, integrand, axis)));
        }
      }
      listener.accept(patch.cell, patch.opposite, byValue, bySlope);
    }
  }

  /**
   * The density of what linearising the integrand over cells misses, if u and its gradient are off
   * by so much.
   */
  public double bulkRemainder(Element element, double error, double slopeError) {
    if (bulk == null || bulk.integrand.linear() || !bulk.cells.test(element.simplex.cell)) {
      return 0;
    }
    Integrand integrand = bulk.on(element);
    double centre = evaluate(element, integrand);
    double reach = Math.max(error, steps[element.simplex.cell]);
    double above = at(element, integrand, 0, reach) - centre;
    double below = at(element, integrand, 0, -reach) - centre;
    double share = error / reach;
    double byValue =
        (Math.abs(above + below)
                + (reach > Math.max(error, form.step) ? Math.abs(above - below) : 0))
            / 2
            * share;
    double bySlope = 0;
    for (int axis = 1; bulk.integrand.dependsOnGradient() && axis <= grid.dimension; axis++) {
      bySlope =
          Math.max(
              bySlope,
              Math.abs(
                      at(element, integrand, axis, slopeError)
                          + at(element, integrand, axis, -slopeError)
                          - 2 * centre)
                  / 2);
    }
    double remainder = scale * (byValue + bySlope);
    return Double.isFinite(remainder) ? remainder : 0;
  }

  /** How much the rounding of u_T's values can change a flux through fixed facets. */
  public double fluxRounding() {
    ElementForm local = form.onElements(grid.linear());
    double squares = 0;
    for (int facet = 0; essential.length > 0 && facet < grid.mesh.boundaryFacetCount(); facet++) {
      if (form.model.wall(facet).fixed() && essential[grid.facetVertex(facet, 0)] != 0) {
        local.load(grid.facetCell(facet), form.solution);
        local.element.moveTo(Rule.low(grid.dimension), 0);
        local.linearise();
        double conductance =
            Vectors.largest(local.sample.diffusion)
                * grid.mesh.facetMeasure(facet)
                * local.element.stretch
                * Vectors.largest(local.element.simplex.slope);
        squares += Math.pow(conductance * Math.ulp(local.element.value), 2);
      }
    }
    return Math.sqrt(squares);
  }

  /** j'(u; w) for each basis function w of a space; if stabilised, for w - delta b.grad w. */
  public double[] derivative(Space space, double[] u, boolean stabilised) {
    double[] derivative = new double[space.size];

    sweep(
        space,
        u,
        () -> {
          ElementForm flow = form.onElements(space);
          double[] local = new double[space.perCell];
          double[] bySlope = new double[3];
          return (element, opposite, rule, factor, integrand) -> {
            Arrays.fill(local, 0);
            double step = valueStep(element, integrand);
            if (bulk != null) {
              steps[element.simplex.cell] = step;
            }
            boolean shifted = stabilised && bulk != null && form.model.convective;
            for (int point = 0; point < rule.size(); point++) {
              element.moveTo(rule, point);
              double byValue = partial(element, integrand, 0, step);
              if (shifted && byValue != 0) {
                flow.streamlineShift(element, bySlope);
              }
              for (int axis = 0; axis < grid.dimension; axis++) {
                bySlope[axis] = shifted ? -byValue * bySlope[axis] : 0;
                if (integrand.dependsOnGradient()) {
                  bySlope[axis] +=
                      partial(element, integrand, axis + 1, slopeStep(element, integrand, axis));
                }
              }
              double weight = scale * factor * rule.weights()[point] * stretch(element, opposite);
              element.addTested(weight, byValue, bySlope, local);
            }
            space.scatter(element.simplex.cell, local, derivative);
          };
        });
    if (entered != null) {
      Nitsche seam = new Nitsche(form, space);
      seam.sweep(
          u,
          () -> {
            seam.linearise(form.step);
            seam.addTested(crossing(seam), seam.slopes[4], derivative);
          });
    }
    return derivative;
  }

  private void sweep(Space space, double[] u, Supplier<PatchVisitor> visitors) {
    Bulk whole = bulk;
    if (whole != null) {
      boolean polynomial =
          whole.integrand.linear()
              && !whole.integrand.dependsOnPosition()
              && whole.integrand.inputs().isEmpty()
              && (!form.model.convective
                  || form.model.materials.stream().allMatch(material -> material.constantOperator));
      grid.assemble(
          (from, to) -> {
            Element element = form.element(space);
            PatchVisitor visitor = visitors.get();
            for (int cell = from; cell < to; cell++) {
              if (whole.cells.test(cell)) {
                element.load(cell, u);
                visitor.visit(
                    element,
                    -1,
                    form.quadrature.cell(cell, polynomial && element.affine()),
                    element.simplex.measure,
                    whole.on(element));
              }
            }
          });
    }
    Element element = form.element(space);
    PatchVisitor visitor = visitors.get();
    for (Patch patch : patches) {
      element.load(patch.cell, u);
      visitor.visit(
          element, patch.opposite, patch.rule, patch.factor, patch.integrand.apply(element));
    }
  }
}
