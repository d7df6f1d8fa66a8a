package org.dualcell.engine.time;

import java.util.List;
import java.util.function.IntFunction;
import org.dualcell.Input;
import org.dualcell.InputException;
import org.dualcell.Quantity;
import org.dualcell.Study;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.goal.GoalSupport;
import org.dualcell.engine.problem.Contents;
import org.dualcell.engine.problem.EquationGraph;
import org.dualcell.engine.problem.Model;
import org.dualcell.engine.quadrature.Quadrature;
import org.jspecify.annotations.Nullable;

/** One quantity of a goal, at any instant of one discretisation of a level. */
final class Measure {
  /** That of its u, within the study's own. */
  final int field;

  final Quantity quantity;
  private final Study.Target goal;
  private final GoalSupport first;

  /** Whether its integrand reads the time or a field. */
  private final boolean moving;

  private @Nullable Quadrature rules;

  /** Where it is measured at one instant, and a form whose rules resolve its integrand. */
  record Placed(GoalSupport support, WeakForm form) {}

  /** Takes its field's model, and throws an {@link InputException} if it does not fit that. */
  Measure(Quantity quantity, Study.Target goal, int field, Model model) {
    this.quantity = quantity;
    this.goal = goal;
    this.field = field;
    first = GoalSupport.of(quantity, goal, model);
    moving =
        Contents.inputs(quantity)
            .anyMatch(
                input ->
                    input instanceof Input.Time
                        || input instanceof Input.Upstream
                        || input instanceof Input.UpstreamFlux);
  }

  /** Those of a goal, on the models of the study's own fields. */
  static List<Measure> of(
      Study.Target target, EquationGraph.Group group, IntFunction<Model> models) {
    return GoalSupport.quantitiesOf(target).stream()
        .map(
            quantity -> {
              int field = fieldOf(quantity, target, group);
              return new Measure(quantity, target, field, models.apply(field));
            })
        .toList();
  }

  /** That of a quantity's u, within the study's own. */
  static int fieldOf(Quantity quantity, Study.Target target, EquationGraph.Group group) {
    int field = group.graph().placeOf(quantity, target) - group.from();
    if (field < 0) {
      throw new InputException(
          "goal." + target.name() + ".field",
          "that field is steady; ask for it in its own study, or read it in an integrand");
    }
    return field;
  }

  /** Whether it is taken from the residual. */
  boolean flux() {
    return quantity.plain() instanceof Quantity.Flux
        || quantity.plain() instanceof Quantity.Crossing;
  }

  /** Whether it needs no rule of its own, and has no rival places. */
  boolean plain() {
    return first.inCells().isEmpty()
        && first.onFacets().isEmpty()
        && !(quantity.plain() instanceof Quantity.Extremum);
  }

  /** Whether it is the same affine function of u at all times, for equations with these traits. */
  boolean constant(Traits traits) {
    return flux()
        ? traits.constantStiffness() && !traits.loadsTimed()
        : quantity.plain() instanceof Quantity.Point
            || quantity.plain() instanceof Quantity.Probes
            || (quantity.plain() instanceof Quantity.Integral integral
                && integral.integrand().linear()
                && !moving);
  }

  /** It for a function of a form. */
  synchronized Placed at(WeakForm form, FeFunction u) {
    GoalSupport support = moving ? GoalSupport.of(quantity, goal, form.model) : first;
    if (support.inCells().isEmpty() && support.onFacets().isEmpty()) {
      return new Placed(support, form);
    }
    Quadrature known = rules;
    Quadrature suited =
        moving || known == null
            ? Quadrature.smearing(
                form.model,
                support.inCells().stream().toList(),
                support.onFacets().stream().toList(),
                u,
                form.quadrature.degree,
                form.quadrature.heights)
            : known.suiting(u, false);
    rules = suited;
    return new Placed(support, form.with(suited));
  }
}
