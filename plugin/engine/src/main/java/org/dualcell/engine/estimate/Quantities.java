package org.dualcell.engine.estimate;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.dualcell.DerivedGoal;
import org.dualcell.InputException;
import org.dualcell.Quantity;
import org.dualcell.Study;
import org.dualcell.engine.goal.Comb;
import org.dualcell.engine.goal.GoalSupport;
import org.dualcell.engine.problem.EquationGraph;
import org.dualcell.engine.problem.Model;

/**
 * All that has a dual: the quantities of a study's goals, and the combs of its profiles. A derived
 * goal shares those that another goal has.
 */
final class Quantities {

  /**
   * One of them.
   *
   * @param target the goal or the comb that has it
   * @param place that of the equation whose u it takes
   * @param goal the number of the study's goal
   * @param index its own among that goal's quantities
   */
  record Measured(Study.Target target, int place, GoalSupport support, int goal, int index) {

    /** As some goals like the study's state it. */
    Quantity in(List<Study.Target> targets) {
      return targets.get(goal).goal().quantities().get(index);
    }

    boolean comb() {
      return target.goal() instanceof Comb;
    }
  }

  final List<Study.Target> targets;
  final List<Measured> all = new ArrayList<>();

  /** By goal, the numbers of its quantities, and those of its combs. */
  final List<List<Integer>> numbers;

  final List<List<Integer>> combs = new ArrayList<>();
  private final IdentityHashMap<Quantity, Integer> known = new IdentityHashMap<>();
  private final EquationGraph graph;
  private final List<Model> models;

  /**
   * Takes each equation's model, and throws an {@link InputException} if a goal does not fit it.
   */
  Quantities(EquationGraph graph, List<Model> models, List<Study.Target> targets) {
    this.graph = graph;
    this.models = models;
    this.targets = targets;
    numbers = new ArrayList<>(Collections.nCopies(targets.size(), List.of()));
    for (boolean derived : new boolean[] {false, true}) {
      for (int goal = 0; goal < targets.size(); goal++) {
        if ((targets.get(goal).goal() instanceof DerivedGoal) == derived) {
          numbers.set(goal, add(targets.get(goal), goal));
        }
      }
    }
    for (Study.Target target : targets) {
      int goal = combs.size();
      combs.add(Comb.of(target).stream().map(comb -> add(comb, goal).get(0)).toList());
    }
  }

  private List<Integer> add(Study.Target target, int goal) {
    List<Integer> own = new ArrayList<>();
    for (Quantity quantity : GoalSupport.quantitiesOf(target)) {
      int number =
          target.goal() instanceof DerivedGoal
              ? known.getOrDefault(quantity, all.size())
              : all.size();
      if (number == all.size()) {
        int place = graph.placeOf(quantity, target);
        GoalSupport support = GoalSupport.of(quantity, target, models.get(place));
        all.add(new Measured(target, place, support, goal, own.size()));
        known.putIfAbsent(quantity, number);
      }
      own.add(number);
    }
    return own;
  }

  /** Those of one equation. */
  List<GoalSupport> supportsOf(int place) {
    return all.stream().filter(quantity -> quantity.place == place).map(Measured::support).toList();
  }

  /** Whether a profile takes the improved solution of an equation as it is. */
  boolean profiled(int place) {
    return all.stream().anyMatch(quantity -> quantity.place == place && quantity.comb());
  }

  /** Something of each goal, from the numbers of its quantities. */
  <T> List<T> byGoal(BiFunction<Study.Target, List<Integer>, T> work) {
    return IntStream.range(0, targets.size())
        .mapToObj(goal -> work.apply(targets.get(goal), numbers.get(goal)))
        .toList();
  }
}
