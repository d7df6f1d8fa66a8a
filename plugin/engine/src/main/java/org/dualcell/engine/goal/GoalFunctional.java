package org.dualcell.engine.goal;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dualcell.engine.fem.CellMaps;
import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.galerkin.Nitsche;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.law.Material;
import org.dualcell.engine.linalg.Constraints;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.parallel.Blocks;
import org.jspecify.annotations.Nullable;

/**
 * A quantity on one level: j(u) = the integrals over its cells and patches + rho(u; essential).
 *
 * <p>A flux through fixed facets is the residual tested with minus the part's indicator function,
 * which so becomes the dual's boundary data. All else is integrated.
 */
public final class GoalFunctional {
  /**
   * What a flux has beside its integrals.
   *
   * @param essential the dual's values at the fixed vertices; empty if they are 0
   * @param entered the facets of mortars into which it counts what crosses
   * @param given the totals of its floating parts, which the residual holds and this puts back; or
   *     any other constant
   */
  record Through(double[] essential, BitSet entered, double given) {
    static final Through NOTHING = new Through(new double[0], new BitSet(), 0);
  }

  final WeakForm form;
  final @Nullable Bulk bulk;
  final List<Patch> patches;
  final Through through;

  /** The factor of all integrals: for a mean, one over the measure. */
  final double scale;

  private final Grid grid;
  private final String subject;
  private final boolean mean;
  private final Map<Integer, List<Patch>> byCell;

  /** Those of which it is the sum; or none. */
  private final List<GoalFunctional> parts;

  /** The functional of a quantity; for a mean, the integrals are divided by their measure. */
  GoalFunctional(
      WeakForm form,
      String subject,
      @Nullable Bulk bulk,
      List<Patch> patches,
      Through through,
      boolean mean) {
    this(form, subject, bulk, patches, through, mean, List.of());
  }

  private GoalFunctional(
      WeakForm form,
      String subject,
      @Nullable Bulk bulk,
      List<Patch> patches,
      Through through,
      boolean mean,
      List<GoalFunctional> parts) {
    this.parts = parts;
    this.form = form;
    this.subject = subject;
    this.bulk = bulk;
    this.patches = patches;
    this.through = through;
    this.mean = mean;
    grid = form.model.grid;
    byCell = patches.stream().collect(Collectors.groupingBy(Patch::cell));
    scale = mean ? 1 / Vectors.sum(integrals(form.solution, (point, density) -> 1)) : 1;
  }

  /** That of some patches alone. */
  GoalFunctional(WeakForm form, String subject, List<Patch> patches) {
    this(form, subject, null, patches, Through.NOTHING, false);
  }

  /** The sum of this and one that has no part of the residual. */
  GoalFunctional plus(GoalFunctional other) {
    List<GoalFunctional> both = List.of(this, other);
    List<Density.Weighted> inCells =
        both.stream()
            .flatMap(
                part ->
                    Stream.ofNullable(part.bulk).map(own -> new Density.Weighted(part.scale, own)))
            .toList();
    Density sum = new Density.Sum(inCells);
    return new GoalFunctional(
        form,
        subject,
        inCells.isEmpty()
            ? null
            : new Bulk(cell -> inCell(cell) != null || other.inCell(cell) != null, cell -> sum),
        both.stream()
            .flatMap(part -> part.patches.stream().map(patch -> patch.times(part.scale)))
            .toList(),
        new Through(through.essential, through.entered, through.given + other.through.given),
        false,
        both);
  }

  /** How often j counts each of a mortar's {@linkplain Nitsche#terms terms} at its point. */
  public double counts(Nitsche mortar, int term) {
    return term >= Nitsche.ENTERING && through.entered.get(mortar.facets[term - Nitsche.ENTERING])
        ? 1
        : 0;
  }

  /** Whether j is known to be affine. */
  public boolean linear() {
    return (through.entered.isEmpty() || !form.model.nonlinear)
        && (bulk == null || bulk.typical().affine())
        && patches.stream().allMatch(patch -> patch.density().affine());
  }

  /** Whether the derivative of the integrand over cells is the same throughout each. */
  public boolean uniform() {
    return bulk == null || bulk.typical().uniform();
  }

  /** Whether that integrand reads the gradient. */
  public boolean readsGradientInCells() {
    return bulk != null && bulk.typical().readsGradient();
  }

  /** Whether j takes u or its gradient at a point. */
  public boolean pointwise() {
    return patches.stream().anyMatch(patch -> patch.opposite() < 0);
  }

  /** Whether it has a part of the residual at a vertex. */
  public boolean tests(int vertex) {
    return vertex < through.essential.length && through.essential[vertex] != 0;
  }

  /**
   * Sets the dual's boundary values in its coefficients, and makes its mean 0 if that of u is
   * given.
   */
  public void prescribe(double[] dual, Constraints constraints) {
    boolean[] fixed = constraints.fixed();
    for (int unknown = 0; unknown < dual.length; unknown++) {
      if (fixed[unknown]) {
        dual[unknown] = tests(unknown) ? through.essential[unknown] : 0;
      }
    }
    constraints.center(dual, 0);
  }

  /** The density in a cell; null if there is none. */
  @Nullable Density inCell(int cell) {
    return bulk != null && bulk.cells().test(cell) ? bulk.densities().apply(cell) : null;
  }

  List<Patch> patchesOf(int cell) {
    return byCell.getOrDefault(cell, List.of());
  }

  /** A point that follows an element. */
  GoalPoint at(Element element, double[] potentials) {
    return new GoalPoint(form, element, subject, potentials);
  }

  /** The rule for the loaded cell. */
  Rule rule(Element element) {
    Material material = form.model.material(element.simplex.cell);
    return form.quadrature.cell(
        element.simplex.cell,
        uniform() && element.affine() && (!material.convective || material.constantOperator));
  }

  /** The integrals, by cell. */
  public double[] perCell(FeFunction u) {
    double[] integrals = integrals(u, GoalPoint::value);
    Arrays.setAll(integrals, cell -> scale * integrals[cell]);
    if (!through.entered.isEmpty()) {
      Nitsche mortar = new Nitsche(form, form.space);
      mortar.sweep(
          u,
          () -> {
            for (int term = Nitsche.ENTERING; term < mortar.terms.length; term++) {
              integrals[mortar.element(0).simplex.cell] +=
                  counts(mortar, term) * mortar.weight * mortar.terms[term];
            }
          });
    }
    return integrals;
  }

  /** All that j has but its part of the residual. */
  public double integrate(FeFunction u) {
    double[] integrals = perCell(u);
    return through.given
        + Blocks.sum(
            grid.tasks, integrals.length, (from, to) -> Arrays.stream(integrals, from, to).sum());
  }

  private double[] integrals(FeFunction u, ToDoubleBiFunction<GoalPoint, Density> integrand) {
    double[] integrals = new double[grid.cellCount];
    double[] potentials = form.potentials(u);
    Blocks.forEach(
        grid.tasks,
        bulk == null ? 0 : grid.cellCount,
        (from, to) -> {
          GoalPoint point = at(form.element(), potentials);
          for (int cell = from; cell < to; cell++) {
            integrals[cell] = overCell(point, cell, u, integrand);
          }
        });
    GoalPoint point = at(form.element(), potentials);
    patches.forEach(patch -> integrals[patch.cell()] += overPatch(point, patch, u, integrand));
    return integrals;
  }

  private double overCell(
      GoalPoint at, int cell, FeFunction u, ToDoubleBiFunction<GoalPoint, Density> integrand) {
    Density density = inCell(cell);
    if (density == null) {
      return 0;
    }
    at.element.load(cell, u);
    Rule rule = rule(at.element);
    double sum = 0;
    for (int point = 0; point < rule.size(); point++) {
      sum += at.moveTo(rule, point) * integrand.applyAsDouble(at, density);
    }
    return at.element.simplex.measure * sum;
  }

  private static double overPatch(
      GoalPoint at, Patch patch, FeFunction u, ToDoubleBiFunction<GoalPoint, Density> integrand) {
    at.element.load(patch.cell(), u);
    double sum = 0;
    for (int point = 0; point < patch.rule().size(); point++) {
      sum += at.moveTo(patch, point) * integrand.applyAsDouble(at, patch.density());
    }
    return sum;
  }

  /**
   * What a cell adds to j(u_T) under whichever map it has at the call. For a mean, it is the
   * difference from the mean that counts, since the measure changes too.
   */
  public IntToDoubleFunction shareOfCell(CellMaps maps) {
    if (!parts.isEmpty()) {
      List<IntToDoubleFunction> shares =
          parts.stream().map(part -> part.shareOfCell(maps)).toList();
      return cell -> shares.stream().mapToDouble(share -> share.applyAsDouble(cell)).sum();
    }
    FeFunction u = form.solution;
    double level = mean ? integrate(u) : 0;
    ToDoubleBiFunction<GoalPoint, Density> integrand =
        (point, density) -> point.value(density) - level;
    GoalPoint point = at(form.on(maps).element(), form.potentials(u));
    return cell ->
        scale
            * (overCell(point, cell, u, integrand)
                + patchesOf(cell).stream()
                    .mapToDouble(patch -> overPatch(point, patch, u, integrand))
                    .sum());
  }
}
