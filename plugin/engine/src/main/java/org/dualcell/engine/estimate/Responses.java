package org.dualcell.engine.estimate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dualcell.Goal;
import org.dualcell.InputException;
import org.dualcell.Quantity;
import org.dualcell.Study;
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
  private final double[] corrected;
  private final List<SolvedField> fields;
  private final Quantities quantities;

  /**
   * A changed study on the same grid.
   *
   * @param equations in the order of the study's
   * @param targets its goals
   */
  public record Variant(List<BoundProblem> equations, List<Study.Target> targets) {}

  /** The fields are the improved ones. */
  Responses(Duals duals, List<SolvedField> fields, Quantities quantities) {
    references = duals.accurate();
    corrected = IntStream.range(0, quantities.all.size()).mapToDouble(duals::corrected).toArray();
    this.fields = fields;
    this.quantities = quantities;
  }

  /** For each variant, the change of each goal; NaN if its data cannot be used. */
  public List<double[]> of(List<Variant> variants) {
    List<Model> own = references.stream().map(reference -> reference.form().model).toList();
    double[] measured = new double[corrected.length];
    Arrays.setAll(measured, k -> measure(k, own, placed(k)));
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
        addMeasures(variant, models, measured, change);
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
    List<Model> models = new ArrayList<>();
    List<SolvedField> changed =
        IntStream.range(0, fields.size())
            .mapToObj(
                k -> {
                  SolvedField field = fields.get(k);
                  return new SolvedField(
                      field.function(),
                      field.maps(),
                      cell -> models.get(k).material(cell),
                      facet -> models.get(k).boundary(facet),
                      field.environment(),
                      field.range(),
                      field.flows());
                })
            .toList();
    for (int k = 0; k < references.size(); k++) {
      Model like = references.get(k).form().model;
      models.add(variant.equations.get(k).poseLike(like, like.environment.reading(changed)));
    }
    return models;
  }

  private double[] outsideCells(List<Model> models) {
    double[] sums = new double[corrected.length];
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

  private ReferenceSolution referenceOf(int quantity) {
    return references.get(quantities.all.get(quantity).place());
  }

  private GoalSupport placed(int quantity) {
    return referenceOf(quantity).quantities().get(quantity).support().own().orElseThrow();
  }

  private double measure(int quantity, List<Model> models, GoalSupport support) {
    ReferenceSolution reference = referenceOf(quantity);
    return support
        .functional(
            reference.form().of(models.get(quantities.all.get(quantity).place())),
            reference.fluxBalance())
        .integrate(reference.improved());
  }

  private void addMeasures(
      Variant variant, List<Model> models, double[] measured, double[] change) {
    for (int k = 0; k < change.length; k++) {
      Quantities.Measured own = quantities.all.get(k);
      Quantity quantity = own.in(variant.targets).plain();
      // An integral that is the study's own need not be taken again.
      if (!(quantity instanceof Quantity.Integral integral
          && integral.integrand().inputs().isEmpty()
          && quantity.equals(own.in(quantities.targets).plain()))) {
        GoalSupport support =
            quantity instanceof Quantity.Extremum
                ? placed(k)
                : GoalSupport.of(quantity, own.target(), models.get(own.place()));
        change[k] += measure(k, models, support) - measured[k];
      }
    }
  }

  private double[] goals(Variant variant, double[] changes) {
    double[] goals = new double[quantities.targets.size()];
    for (int goal = 0; goal < goals.length; goal++) {
      Goal own = quantities.targets.get(goal).goal();
      List<Integer> numbers = quantities.numbers.get(goal);
      goals[goal] =
          own instanceof Quantity
              ? changes[numbers.get(0)]
              : variant
                      .targets
                      .get(goal)
                      .goal()
                      .combine(
                          numbers.stream().mapToDouble(k -> corrected[k] + changes[k]).toArray())
                  - own.combine(numbers.stream().mapToDouble(k -> corrected[k]).toArray());
    }
    return goals;
  }
}
