package org.dualcell.engine.estimate;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.dualcell.Coefficient;
import org.dualcell.Equation;
import org.dualcell.engine.galerkin.ElementForm;
import org.dualcell.engine.galerkin.Lift;
import org.dualcell.engine.galerkin.Nitsche;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.geometry.Element;
import org.dualcell.engine.geometry.Grid;
import org.dualcell.engine.geometry.Rule;
import org.dualcell.engine.goal.Site;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.parallel.Blocks;
import org.dualcell.engine.physics.Material;
import org.dualcell.engine.physics.Model;

/**
 * How one equation's Lagrangians j(u+) + rho(u+; z) change if its data do, with u+ and the duals
 * held. To first order that is the change of its quantities. One sweep serves many variants, and
 * evaluates only the laws that differ.
 */
final class Response {
  private final Reference reference;
  private final WeakForm form;
  private final Grid grid;
  private final double[] improved;
  private final List<Weight> weights;

  Response(Reference reference) {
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

  private final class Sweeper {
    private final List<Model> variants;
    private final boolean whole;
    private final Element element = form.element();
    private final List<Element> duals = weights.stream().map(weight -> form.element()).toList();
    private final Map<Material, int[]> masks = new HashMap<>();

    /** For each term, its source and then its flux. */
    private final double[][] own = new double[Equation.Term.values().length][4];

    private final double[] other = new double[4];
    private final Equation.Term[] terms = Equation.Term.values();

    Sweeper(List<Model> variants, boolean whole) {
      this.variants = variants;
      this.whole = whole;
    }

    /** By variant, a bit for each term that counts. */
    private int[] masks(int cell) {
      return masks.computeIfAbsent(
          form.model.material(cell),
          material ->
              variants.stream()
                  .mapToInt(
                      variant ->
                          IntStream.range(0, terms.length)
                              .filter(
                                  k ->
                                      whole
                                          || !material
                                              .law(terms[k])
                                              .sameAs(variant.material(cell).law(terms[k])))
                              .map(k -> 1 << k)
                              .sum())
                  .toArray());
    }

    void add(int from, int to, double[] sums) {
      for (int cell = from; cell < to; cell++) {
        int[] mask = masks(cell);
        int any = Arrays.stream(mask).reduce(0, (a, b) -> a | b);
        if (any == 0) {
          continue;
        }
        for (int k = 0; k < duals.size(); k++) {
          duals.get(k).load(cell, weights.get(k).dual());
        }
        element.load(cell, improved);
        Rule rule = form.quadrature.cell(cell, false);
        for (int point = 0; point < rule.size(); point++) {
          for (Element dual : duals) {
            dual.moveTo(rule, point);
          }
          element.moveTo(rule, point);
          addPoint(
              mask, any, rule.weights()[point] * element.simplex.measure * element.stretch, sums);
        }
      }
    }

    private void addPoint(int[] mask, int any, double weight, double[] sums) {
      for (int term = 0; !whole && term < terms.length; term++) {
        if ((any >> term & 1) != 0) {
          evaluate(form.model, terms[term], own[term]);
        }
      }
      for (int variant = 0; variant < mask.length; variant++) {
        for (int left = mask[variant]; left != 0; left &= left - 1) {
          int term = Integer.numberOfTrailingZeros(left);
          evaluate(variants.get(variant), terms[term], other);
          for (int k = 0; k < duals.size(); k++) {
            Element z = duals.get(k);
            double change = (other[0] - own[term][0]) * z.value;
            for (int axis = 0; axis < grid.dimension; axis++) {
              change -= (other[axis + 1] - own[term][axis + 1]) * z.gradient[axis];
            }
            sums[variant * duals.size() + k] += weight * change;
          }
        }
      }
    }

    /** A term's part of the strong form; NaN where its law has no value. */
    private void evaluate(Model model, Equation.Term term, double[] result) {
      Coefficient[] entries = model.material(element.simplex.cell).law(term).entries();
      Arrays.fill(result, 0);
      for (int k = 0; k < entries.length; k++) {
        double value =
            entries[k].at(
                element.x, element.y, element.z, form.model.rough.confined(element.value));
        if (!Double.isFinite(value)) {
          value = entries[k].at(element.x, element.y, element.z, element.linear(form.solution));
        }
        switch (term) {
          case SOURCE -> result[0] = value;
          case REACTION -> result[0] = -value * element.value;
          case VELOCITY -> result[0] -= value * element.gradient[k];
          case DRIFT -> result[k + 1] = -value * element.value;
          case DIFFUSION -> {
            for (int axis = 0; axis < (entries.length == 1 ? grid.dimension : 1); axis++) {
              result[axis + k / grid.dimension + 1] +=
                  value * element.gradient[axis + k % grid.dimension];
            }
          }
        }
      }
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
        (spot, rate) -> {
          local.wellResidual(spot, rate, improved);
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
    Lift lift = new Lift(own);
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
  double measure(Model model, Site site) {
    return site.gauge(form.of(model), reference.ledger()).integrate(improved);
  }
}
