package org.dualcell.engine.estimate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dualcell.Goal;
import org.dualcell.InputException;
import org.dualcell.Quantity;
import org.dualcell.Study;
import org.dualcell.engine.goal.GoalSupport;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.physics.Model;
import org.dualcell.spi.Tasks;

/** The first-order changes of a level's quantities under small changes of its study's data. */
public final class Responses {
  private final List<UpstreamEquation> upstream;
  private final List<ReferenceSolution> references;
  private final List<Study.Target> targets;
  private final ChainError chain;

  /** By quantity, the integrals that variants share with the study. */
  private final Map<Integer, Double> measured = new HashMap<>();

  /**
   * A changed study on the same grid.
   *
   * @param models of its equations, in the chain's order; each is posed when it is asked for, after
   *     those before it
   * @param targets its goals
   */
  public record Variant(List<Supplier<Model>> models, List<Study.Target> targets) {}

  /** The references are those of the upstream equations, and lastly the study's own. */
  Responses(
      List<UpstreamEquation> upstream,
      List<ReferenceSolution> references,
      List<Study.Target> targets,
      ChainError chain) {
    this.upstream = upstream;
    this.references = references;
    this.targets = targets;
    this.chain = chain;
  }

  /** For each variant, the change of each goal; NaN if its data cannot be used. */
  public List<double[]> of(List<Variant> variants) {
    ReferenceSolution last = references.get(upstream.size());
    Response response = new Response(last);
    chain.show(true);
    try {
      Variant own =
          new Variant(
              references.stream()
                  .<Supplier<Model>>map(reference -> reference.form().model::accurate)
                  .toList(),
              targets);
      List<Model> models = new ArrayList<>();
      double[] base = lagrangian(own, models);
      List<double[]> changes = new ArrayList<>();
      for (Variant variant : variants) {
        try {
          double[] change = lagrangian(variant, models);
          Vectors.combine(Tasks.SERIAL, 1, change, -1, base);
          changes.add(change);
        } catch (InputException refusal) {
          changes.add(DoubleStream.generate(() -> Double.NaN).limit(base.length).toArray());
          models.add(last.form().model);
        }
      }
      double[][] inCells =
          upstream.isEmpty()
              ? response.inCells(models.subList(1, models.size()), false)
              : new double[variants.size()][0];
      for (int k = 0; k < inCells.length; k++) {
        Vectors.combine(Tasks.SERIAL, 1, changes.get(k), 1, inCells[k]);
      }
      return IntStream.range(0, variants.size())
          .mapToObj(k -> goals(variants.get(k), changes.get(k), last.corrected()))
          .toList();
    } finally {
      chain.show(false);
    }
  }

  /**
   * Adds the variant's last model to a list. Without a chain, the cells are left to one sweep for
   * all.
   */
  private double[] lagrangian(Variant variant, List<Model> models) {
    double[] sums = new double[references.get(0).corrected().length];
    Model model = references.get(0).form().model;
    for (int k = 0; k < references.size(); k++) {
      ReferenceSolution reference = references.get(k);
      Response response = new Response(reference);
      model = variant.models.get(k).get();
      Vectors.combine(Tasks.SERIAL, 1, sums, 1, response.elsewhere(model));
      if (!upstream.isEmpty()) {
        Vectors.combine(Tasks.SERIAL, 1, sums, 1, response.inCells(List.of(model), true)[0]);
      }
      if (k < upstream.size()) {
        // Its flux is that of its changed law.
        upstream.get(k).field().show(model, reference.weights().improved(), reference.form().maps);
      }
    }
    addMeasures(variant, model, sums);
    models.add(model);
    return sums;
  }

  private void addMeasures(Variant variant, Model model, double[] sums) {
    ReferenceSolution last = references.get(upstream.size());
    Response response = new Response(last);
    int next = 0;
    for (int goal = 0; goal < targets.size(); goal++) {
      List<Quantity> quantities = variant.targets.get(goal).goal().quantities();
      for (int k = 0; k < quantities.size(); k++, next++) {
        Quantity quantity = quantities.get(k);
        GoalSupport support =
            quantity instanceof Quantity.Extremum
                ? last.supports().get(next)
                : GoalSupport.of(quantity, targets.get(goal).name(), model);
        // An integral that is the study's own need not be taken again.
        boolean same =
            upstream.isEmpty()
                && quantity instanceof Quantity.Integral
                && quantity.equals(targets.get(goal).goal().quantities().get(k));
        sums[next] +=
            same
                ? measured.computeIfAbsent(next, first -> response.measure(model, support))
                : response.measure(model, support);
      }
    }
  }

  private double[] goals(Variant variant, double[] changes, double[] corrected) {
    double[] goals = new double[targets.size()];
    for (int goal = 0, first = 0; goal < goals.length; goal++) {
      Goal own = targets.get(goal).goal();
      int end = first + own.quantities().size();
      goals[goal] =
          own instanceof Quantity
              ? changes[first]
              : variant
                      .targets
                      .get(goal)
                      .goal()
                      .combine(
                          IntStream.range(first, end)
                              .mapToDouble(k -> corrected[k] + changes[k])
                              .toArray())
                  - own.combine(Arrays.copyOfRange(corrected, first, end));
      first = end;
    }
    return goals;
  }
}
