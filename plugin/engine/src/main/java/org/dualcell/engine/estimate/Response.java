package org.dualcell.engine.estimate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.dualcell.Coefficient;
import org.dualcell.Equation;
import org.dualcell.InputException;
import org.dualcell.engine.galerkin.DirichletLift;
import org.dualcell.engine.galerkin.ElementForm;
import org.dualcell.engine.galerkin.Nitsche;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.geometry.Element;
import org.dualcell.engine.geometry.Grid;
import org.dualcell.engine.geometry.Rule;
import org.dualcell.engine.goal.GoalSupport;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.parallel.Blocks;
import org.dualcell.engine.physics.CoefficientTerm;
import org.dualcell.engine.physics.Material;
import org.dualcell.engine.physics.Model;

/**
 * How one equation's Lagrangians j(u+) + rho(u+; z) change if its data do, with u+ and the duals
 * held. To first order that is the change of its quantities. One sweep serves many variants, and
 * evaluates only the laws that differ.
 */
final class Response {
  private final ReferenceSolution reference;
  private final WeakForm form;
  private final Grid grid;
  private final double[] improved;
  private final List<DualWeight> weights;

  Response(ReferenceSolution reference) {
    this.reference = reference;
    form = reference.form();
    grid = form.model.grid;
    improved = reference.weights().improved();
    weights = reference.weights().weights();
  }

  /**
   * For each variant of the model, its part in cells by quantity, less the model's own.
   *
   * @param whole whether to give the parts themselves instead, as a chain needs, whose laws change
   *     with the upstream ones
   */
  double[][] inCells(List<Model> variants, boolean whole) {
    int count = weights.size();
    double[][] sums = new double[grid.cellCount / form.block() + 1][variants.size() * count];
    Blocks.forEach(
        grid.tasks,
        grid.cellCount,
        form.block(),
        (from, to) -> new Sweeper(variants, whole).add(from, to, sums[from / form.block()]));
    double[][] changes = new double[variants.size()][count];
    for (double[] block : sums) {
      for (int k = 0; k < block.length; k++) {
        changes[k / count][k % count] += block[k];
      }
    }
    return changes;
  }

  /**
   * One entry of a term, as the model and some variants have it.
   *
   * @param size the number of entries of that term
   * @param own what is subtracted from each variant's value
   * @param variants those that have the laws
   */
  private record Change(
      Equation.Term term,
      int entry,
      int size,
      List<Coefficient> own,
      Coefficient[] laws,
      int[] variants) {}

  private final class Sweeper {
    private final List<Model> variants;
    private final boolean whole;
    private final Element element = form.element();
    private final Element[] duals =
        weights.stream().map(weight -> form.element()).toArray(Element[]::new);
    private final Map<Material, List<Change>> changes = new HashMap<>();

    Sweeper(List<Model> variants, boolean whole) {
      this.variants = variants;
      this.whole = whole;
    }

    private List<Change> changesIn(int cell) {
      List<Change> found = new ArrayList<>();
      for (Equation.Term term : Equation.Term.values()) {
        CoefficientTerm law = form.model.material(cell).law(term);
        int[] differing =
            IntStream.range(0, variants.size())
                .filter(k -> whole || !law.sameAs(variants.get(k).material(cell).law(term)))
                .toArray();
        if (Arrays.stream(differing)
            .anyMatch(
                k ->
                    variants.get(k).material(cell).law(term).entries().length
                        != law.entries().length)) {
          throw new InputException(
              law.subject(), "a variant must give this term as many entries as the study does");
        }
        for (int k = 0; differing.length > 0 && k < law.entries().length; k++) {
          int entry = k;
          found.add(
              new Change(
                  term,
                  entry,
                  law.entries().length,
                  whole ? List.of() : List.of(law.entries()[entry]),
                  Arrays.stream(differing)
                      .mapToObj(
                          variant ->
                              variants.get(variant).material(cell).law(term).entries()[entry])
                      .toArray(Coefficient[]::new),
                  differing));
        }
      }
      return found;
    }

    void add(int from, int to, double[] sums) {
      double[] factors = new double[duals.length];
      for (int next = from; next < to; next++) {
        int cell = next;
        List<Change> own =
            changes.computeIfAbsent(form.model.material(cell), material -> changesIn(cell));
        if (own.isEmpty()) {
          continue;
        }
        for (int k = 0; k < duals.length; k++) {
          duals[k].load(cell, weights.get(k).dual());
        }
        element.load(cell, improved);
        Rule rule = form.quadrature.cell(cell, false);
        for (int point = 0; point < rule.size(); point++) {
          for (Element dual : duals) {
            dual.moveTo(rule, point);
          }
          element.moveTo(rule, point);
          double weight = rule.weights()[point] * element.simplex.measure * element.stretch;
          double u = form.model.rough.confined(element.value);
          for (Change change : own) {
            for (int k = 0; k < duals.length; k++) {
              factors[k] = weight * factor(change, duals[k]);
            }
            double base = change.own.isEmpty() ? 0 : evaluate(change.own.get(0), u);
            for (int variant = 0; variant < change.laws.length; variant++) {
              double difference = evaluate(change.laws[variant], u) - base;
              for (int k = 0; k < duals.length; k++) {
                sums[change.variants[variant] * duals.length + k] += difference * factors[k];
              }
            }
          }
        }
      }
    }

    /** What multiplies an entry in the residual that a dual weights. */
    private double factor(Change change, Element dual) {
      int entry = change.entry;
      return switch (change.term) {
        case SOURCE -> dual.value;
        case REACTION -> -element.value * dual.value;
        case VELOCITY -> -element.gradient[entry] * dual.value;
        case DRIFT -> element.value * dual.gradient[entry];
        case DIFFUSION ->
            change.size == 1
                ? -Vectors.dot(element.gradient, dual.gradient, 0, grid.dimension)
                : -element.gradient[entry % grid.dimension] * dual.gradient[entry / grid.dimension];
      };
    }

    /** NaN where the law has no value. */
    private double evaluate(Coefficient law, double u) {
      double value = law.at(element.x, element.y, element.z, u);
      return Double.isFinite(value)
          ? value
          : law.at(element.x, element.y, element.z, element.linear(form.solution));
    }
  }

  /**
   * By quantity, all that a model's Lagrangian has outside cells: on facets and seams, at wells,
   * and by its constraints.
   */
  double[] elsewhere(Model model) {
    WeakForm own = form.of(model);
    double[] sums = new double[weights.size()];
    ElementForm local = own.onElements(own.space);
    Runnable add =
        () -> {
          for (int k = 0; k < sums.length * local.vector.length; k++) {
            int function = k % local.vector.length;
            sums[k / local.vector.length] +=
                local.vector[function]
                    * weights.get(k / local.vector.length).dual()[local.element.unknown(function)];
          }
        };
    for (int facet = 0; facet < grid.mesh.boundaryFacetCount(); facet++) {
      local.facetResidual(facet, improved);
      add.run();
    }
    model.forEachWell(
        true,
        (location, rate) -> {
          local.wellResidual(location, rate, improved);
          add.run();
        });
    Nitsche seam = new Nitsche(own, own.space);
    seam.sweep(
        improved,
        () ->
            Arrays.setAll(
                sums,
                k ->
                    sums[k]
                        + seam.weight
                            * Vectors.dot(seam.terms, seam.traces(weights.get(k).dual()), 0, 4)));
    // The reactions of a dual tell what a change of the boundary values does, and its sink that of
    // the mean.
    DirichletLift lift = new DirichletLift(own);
    for (int k = 0; k < sums.length; k++) {
      sums[k] += lift.weigh(weights.get(k).reactions(), improved);
      sums[k] +=
          model.mean.isPresent()
              ? weights.get(k).sink() * lift.constraints.measure() * model.mean.getAsDouble()
              : 0;
    }
    return sums;
  }

  /** j(u+) of a quantity as a model poses it. */
  double measure(Model model, GoalSupport support) {
    return support.functional(form.of(model), reference.fluxBalance()).integrate(improved);
  }
}
