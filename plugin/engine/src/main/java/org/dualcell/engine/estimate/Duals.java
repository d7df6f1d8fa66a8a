package org.dualcell.engine.estimate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dualcell.engine.dwr.Adjoint;
import org.dualcell.engine.dwr.Improvement;
import org.dualcell.engine.dwr.JointAdjoint;
import org.dualcell.engine.dwr.Lagrangian;
import org.dualcell.engine.dwr.ReferenceSolution;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.goal.CouplingSupport;
import org.dualcell.engine.goal.Dual;
import org.dualcell.engine.goal.GoalSupport;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.problem.EquationGraph;
import org.dualcell.engine.scheme.FluxBalance;

/**
 * The Lagrangians of all quantities in all equations. A field's dual is driven by those of its
 * readers, so the groups are taken backwards. A quantity's corrected value is the sum over them.
 */
final class Duals {
  private final EquationGraph graph;
  private final List<ImprovedEquation> equations;
  private final Quantities quantities;

  /** By quantity, its own support, placed for the accurate u+. */
  private final List<GoalSupport> placed;

  private final ReferenceSolution[] accurate;
  private final ReferenceSolution[] solved;

  /** The guesses are for the study's own equation, as in {@link WarmStart}. */
  Duals(
      EquationGraph graph,
      List<ImprovedEquation> equations,
      Quantities quantities,
      List<FeFunction> guesses) {
    this.graph = graph;
    this.equations = equations;
    this.quantities = quantities;
    placed =
        quantities.all.stream()
            .map(quantity -> place(quantity, equations.get(quantity.place()).accurate()))
            .toList();
    accurate = new ReferenceSolution[graph.size()];
    solved = new ReferenceSolution[graph.size()];
    for (int index = graph.groups.size() - 1; index >= 0; index--) {
      EquationGraph.Group group = graph.groups.get(index);
      List<ReferenceSolution> found =
          group.coupled()
              ? together(group)
              : group.map(k -> alone(group, group.from() == graph.main ? guesses : List.of()));
      for (int place = group.from(); place < group.to(); place++) {
        accurate[place] = found.get(place - group.from());
        solved[place] = solved[place] == null ? accurate[place] : solved[place];
      }
    }
  }

  private static GoalSupport place(Quantities.Measured quantity, Improvement improvement) {
    return quantity.support().at(improvement.form(), improvement.function());
  }

  private List<ReferenceSolution> together(EquationGraph.Group group) {
    List<ImprovedEquation> members = equations.subList(group.from(), group.to());
    return JointAdjoint.weigh(
        group,
        members.stream().map(ImprovedEquation::accurate).toList(),
        members.stream().map(member -> member.residuals().fluxBalance).toList(),
        placed.size(),
        (quantity, member, duals) -> support(quantity, group, group.from() + member, duals));
  }

  private ReferenceSolution alone(EquationGraph.Group group, List<FeFunction> guesses) {
    int place = group.from();
    ImprovedEquation equation = equations.get(place);
    FluxBalance balance = equation.residuals().fluxBalance;
    List<FeFunction> starts = guesses;
    // Only the last equation may be simplified, so none reads it.
    if (equation.solved() != equation.accurate()) {
      solved[place] =
          Adjoint.weigh(
              equation.solved(),
              balance,
              quantities.all.stream()
                  .map(
                      quantity ->
                          GoalSupport.of(
                              Optional.of(quantity)
                                  .filter(own -> own.place() == place)
                                  .map(own -> place(own, equation.solved())),
                              List.of()))
                  .toList(),
              guesses);
      starts =
          solved[place].quantities().stream()
              .map(quantity -> quantity.dual().z())
              .map(z -> z.in(z.space()))
              .toList();
    }
    return Adjoint.weigh(
        equation.accurate(),
        balance,
        IntStream.range(0, placed.size())
            .mapToObj(quantity -> support(quantity, group, place, List.of()))
            .toList(),
        starts);
  }

  /** All that a field does to a quantity, through later groups and through any duals of its own. */
  private GoalSupport support(
      int quantity, EquationGraph.Group group, int field, List<Dual> peers) {
    int owner = quantities.all.get(quantity).place();
    Improvement improvement = equations.get(field).accurate();
    List<CouplingSupport> couplings = new ArrayList<>();
    for (int reader : graph.readers(field)) {
      if (reader >= group.to() || !peers.isEmpty()) {
        Dual dual =
            reader >= group.to()
                ? accurate[reader].quantities().get(quantity).dual()
                : peers.get(reader - group.from());
        if (reader == owner
            || dual.goal().form.model.tied()
            || Vectors.largest(dual.z().coefficients()) > 0) {
          couplings.add(
              new CouplingSupport(
                  graph, field, improvement.form(), improvement.function(), reader, dual));
        }
      }
    }
    return GoalSupport.of(
        Optional.of(placed.get(quantity)).filter(own -> owner == field), couplings);
  }

  /** By equation, those of the accurate model. */
  List<ReferenceSolution> accurate() {
    return List.of(accurate);
  }

  /** Those of the model that an equation's scheme has. */
  ReferenceSolution solved(int place) {
    return solved[place];
  }

  /** A quantity's Lagrangian in the equation whose u it takes. */
  Lagrangian own(int quantity) {
    return accurate[quantities.all.get(quantity).place()].quantities().get(quantity);
  }

  /** The corrected value of a quantity. */
  double corrected(int quantity) {
    return Arrays.stream(accurate)
        .mapToDouble(reference -> reference.quantities().get(quantity).corrected())
        .sum();
  }

  /**
   * By equation, what its Lagrangian gains by errors that are not its own: it reads the improved
   * fields, which its scheme does not. They add up to 0, as each field is charged with its effects.
   */
  double[] moved(int quantity) {
    double[] moved = new double[accurate.length];
    for (int field = 0; field < moved.length; field++) {
      for (CouplingSupport coupling :
          accurate[field].quantities().get(quantity).support().couplings()) {
        moved[coupling.place] += coupling.effect;
        moved[field] -= coupling.effect;
      }
    }
    return moved;
  }
}
