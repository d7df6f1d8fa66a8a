package org.dualcell.engine.estimate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dualcell.Goal;
import org.dualcell.InputException;
import org.dualcell.Quantity;
import org.dualcell.Study;
import org.dualcell.engine.dwr.Lagrangian;
import org.dualcell.engine.dwr.LagrangianChange;
import org.dualcell.engine.dwr.ReferenceSolution;
import org.dualcell.engine.goal.GoalSupport;
import org.dualcell.engine.law.SolvedField;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.problem.BoundProblem;
import org.dualcell.engine.problem.Model;
import org.dualcell.spi.Tasks;

/** The first-order changes of a level's quantities under small changes of its study's data. */
public final class Responses {
  private final List<ReferenceSolution> references;
  private final ReferenceSolution last;
  private final List<Study.Target> targets;

  /**
   * A changed study on the same grid.
   *
   * @param equations in the chain's order
   * @param targets its goals
   */
  public record Variant(List<BoundProblem> equations, List<Study.Target> targets) {}

  /** The references are those of the upstream equations, and lastly the study's own. */
  Responses(List<ReferenceSolution> references, List<Study.Target> targets) {
    this.references = references;
    this.targets = targets;
    last = references.get(references.size() - 1);
  }

  /** For each variant, the change of each goal; NaN if its data cannot be used. */
  public List<double[]> of(List<Variant> variants) {
    List<Model> own = references.stream().map(reference -> reference.form().model).toList();
    double[] measured = new double[last.quantities().size()];
    Arrays.setAll(measured, k -> measure(last.form().model, last.quantities().get(k).support()));
    double[] base = outsideCells(own);
    List<List<Model>> posed = new ArrayList<>();
    List<double[]> changes = new ArrayList<>();
    for (Variant variant : variants) {
      List<Model> models = own;
      double[] change = new double[base.length];
      try {
        models = pose(variant);
        change = outsideCells(models);
        Vectors.combine(Tasks.SERIAL, 1, change, -1, base);
        addMeasures(variant, models.get(models.size() - 1), measured, change);
      } catch (InputException refusal) {
        Arrays.fill(change, Double.NaN);
      }
      posed.add(models);
      changes.add(change);
    }
    for (int k = 0; k < references.size(); k++) {
      int equation = k;
      double[][] inCells =
          new LagrangianChange(references.get(k))
              .inCells(posed.stream().map(models -> models.get(equation)).toList());
      for (int variant = 0; variant < inCells.length; variant++) {
        Vectors.combine(Tasks.SERIAL, 1, changes.get(variant), 1, inCells[variant]);
      }
    }
    return IntStream.range(0, variants.size())
        .mapToObj(k -> goals(variants.get(k), changes.get(k)))
        .toList();
  }

  /**
   * Each equation reads the same fields as before, but their fluxes are those of their changed
   * laws.
   */
  private List<Model> pose(Variant variant) {
    List<SolvedField> fields = last.form().model.environment.fields();
    List<SolvedField> changed = new ArrayList<>();
    List<Model> models = new ArrayList<>();
    for (int k = 0; k < references.size(); k++) {
      Model like = references.get(k).form().model;
      Model model =
          variant.equations.get(k).poseLike(like, like.environment.reading(List.copyOf(changed)));
      models.add(model);
      if (k < fields.size()) {
        SolvedField field = fields.get(k);
        changed.add(
            new SolvedField(
                field.function(),
                field.maps(),
                model::material,
                field.environment(),
                field.range(),
                field.flows()));
      }
    }
    return models;
  }

  private double[] outsideCells(List<Model> models) {
    double[] sums = new double[last.quantities().size()];
    for (int k = 0; k < models.size(); k++) {
      Vectors.combine(
          Tasks.SERIAL,
          1,
          sums,
          1,
          new LagrangianChange(references.get(k)).elsewhere(models.get(k)));
    }
    return sums;
  }

  private double measure(Model model, GoalSupport support) {
    return support.functional(last.form().of(model), last.fluxBalance()).integrate(last.improved());
  }

  private void addMeasures(Variant variant, Model model, double[] measured, double[] change) {
    int next = 0;
    for (int goal = 0; goal < targets.size(); goal++) {
      List<Quantity> quantities = variant.targets.get(goal).goal().quantities();
      for (int k = 0; k < quantities.size(); k++, next++) {
        Quantity quantity = quantities.get(k);
        // An integral that is the study's own need not be taken again.
        if (!(quantity instanceof Quantity.Integral integral
            && integral.integrand().inputs().isEmpty()
            && quantity.equals(targets.get(goal).goal().quantities().get(k)))) {
          GoalSupport support =
              quantity instanceof Quantity.Extremum
                  ? last.quantities().get(next).support()
                  : GoalSupport.of(quantity, targets.get(goal).name(), model);
          change[next] += measure(model, support) - measured[next];
        }
      }
    }
  }

  private double[] goals(Variant variant, double[] changes) {
    double[] corrected = last.quantities().stream().mapToDouble(Lagrangian::corrected).toArray();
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
