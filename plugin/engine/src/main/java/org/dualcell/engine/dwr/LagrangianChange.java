package org.dualcell.engine.dwr;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.galerkin.DirichletLift;
import org.dualcell.engine.galerkin.Nitsche;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.law.Law;
import org.dualcell.engine.law.Material;
import org.dualcell.engine.law.PointState;
import org.dualcell.engine.law.Term;
import org.dualcell.engine.law.Terms;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.parallel.Blocks;
import org.dualcell.engine.problem.Model;
import org.dualcell.spi.Tasks;

/**
 * How one equation's Lagrangians j(u+) + rho(u+; z) change if its data do, with u+ and the duals
 * held. To first order that is the change of its quantities. One sweep serves many variants, and
 * evaluates only the laws that differ.
 */
public final class LagrangianChange {
  /** Together these are all terms. */
  private static final List<Law.Part> PARTS =
      List.of(Law.Part.DIFFUSION, Law.Part.FLOW, Law.Part.SOURCES);

  private final WeakForm form;
  private final Grid grid;
  private final FeFunction improved;
  private final List<Lagrangian> quantities;

  /** Part of the law, and the variants in which it may differ. */
  private record Difference(Law.Part part, int[] variants) {}

  /** For the quantities of a solution. */
  public LagrangianChange(ReferenceSolution reference) {
    form = reference.form();
    grid = form.model.grid;
    improved = reference.improved();
    quantities = reference.quantities();
  }

  /**
   * For each variant of the model, the change in all cells by quantity; NaN where a law has no
   * value.
   */
  public double[][] inCells(List<Model> variants) {
    double[][][] sums =
        new double[grid.cellCount / form.block() + 1][variants.size()][quantities.size()];
    Blocks.forEach(
        grid.tasks,
        grid.cellCount,
        form.block(),
        (from, to) -> new Sweeper(variants, sums[from / form.block()]).add(from, to));
    for (int block = 1; block < sums.length; block++) {
      for (int variant = 0; variant < variants.size(); variant++) {
        Vectors.combine(Tasks.SERIAL, 1, sums[0][variant], 1, sums[block][variant]);
      }
    }
    return sums[0];
  }

  private final class Sweeper {
    private final List<Model> variants;
    private final double[][] sums;
    private final Element element = form.element();
    private final Element[] duals =
        quantities.stream().map(quantity -> form.element()).toArray(Element[]::new);
    private final PointState state = form.newState();
    private final List<PointState> states;
    private final Terms own = new Terms();
    private final Terms changed = new Terms();
    private final Map<List<Material>, List<Difference>> known = new HashMap<>();

    Sweeper(List<Model> variants, double[][] sums) {
      this.variants = variants;
      this.sums = sums;
      states = variants.stream().map(variant -> form.of(variant).newState()).toList();
    }

    private List<Difference> differences(int cell) {
      List<Material> materials =
          Stream.concat(variants.stream(), Stream.of(form.model))
              .map(model -> model.material(cell))
              .toList();
      return known.computeIfAbsent(
          materials,
          key ->
              PARTS.stream()
                  .map(
                      part ->
                          new Difference(
                              part,
                              IntStream.range(0, variants.size())
                                  .filter(
                                      k ->
                                          differ(
                                              materials.get(k).terms(part),
                                              form.model.material(cell).terms(part)))
                                  .toArray()))
                  .filter(difference -> difference.variants.length > 0)
                  .toList());
    }

    /**
     * An upstream flux follows the law of its own equation, so a term that reads a field may differ
     * too.
     */
    private static boolean differ(List<Term> one, List<Term> other) {
      return IntStream.range(0, one.size())
          .anyMatch(k -> one.get(k).coupled || !one.get(k).sameAs(other.get(k)));
    }

    void add(int from, int to) {
      for (int cell = from; cell < to; cell++) {
        List<Difference> differences = differences(cell);
        Rule rule = form.quadrature.cell(cell, false);
        element.load(cell, improved);
        for (int k = 0; k < duals.length; k++) {
          duals[k].load(cell, quantities.get(k).dual().z());
        }
        for (int point = 0; !differences.isEmpty() && point < rule.size(); point++) {
          for (Element dual : duals) {
            dual.moveTo(rule, point);
          }
          element.moveTo(rule, point);
          double weight = rule.weights()[point] * element.simplex.measure * element.stretch;
          differences.forEach(difference -> add(difference, weight));
        }
      }
    }

    private void add(Difference difference, double weight) {
      evaluate(form.model, difference.part, state, own);
      for (int variant : difference.variants) {
        evaluate(variants.get(variant), difference.part, states.get(variant), changed);
        changed.combine(1, -1, own);
        for (int k = 0; k < duals.length; k++) {
          sums[variant][k] += weight * changed.tested(state, duals[k].value, duals[k].gradient);
        }
      }
    }

    private void evaluate(Model model, Law.Part part, PointState at, Terms terms) {
      Material material = model.material(element.simplex.cell);
      terms.clear();
      at.moveTo(element);
      at.confine();
      if (!material.evaluate(part, at, terms)) {
        at.argument = element.linear(form.solution);
        material.evaluate(part, at, terms);
      }
    }
  }

  /**
   * By quantity, all that a model's Lagrangian has outside cells: on facets and mortars, at wells,
   * and by its constraints.
   */
  public double[] elsewhere(Model model) {
    WeakForm own = form.of(model);
    double[] sums = new double[quantities.size()];
    own.sweepOutsideCells(
        improved,
        (cell, vector, sources) ->
            Arrays.setAll(sums, k -> sums[k] + quantities.get(k).dual().z().dot(cell, vector)));
    Nitsche mortar = new Nitsche(own, own.space);
    mortar.sweep(
        improved,
        () -> Arrays.setAll(sums, k -> sums[k] + mortar.tested(quantities.get(k).dual().z())));
    // The reactions of a dual tell what a change of the boundary values does, and its sink that of
    // the mean.
    DirichletLift lift = new DirichletLift(own);
    for (int k = 0; k < sums.length; k++) {
      sums[k] += lift.weigh(quantities.get(k).reactions(), improved);
      sums[k] +=
          model.mean.isPresent()
              ? quantities.get(k).dual().sink()
                  * lift.constraints.measure()
                  * model.mean.getAsDouble()
              : 0;
    }
    return sums;
  }
}
