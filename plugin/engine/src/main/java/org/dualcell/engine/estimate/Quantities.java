package org.dualcell.engine.estimate;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.dualcell.InputException;
import org.dualcell.Quantity;
import org.dualcell.Study;
import org.dualcell.engine.goal.GoalSupport;
import org.dualcell.engine.problem.EquationGraph;
import org.dualcell.engine.problem.Model;

/** The quantities of a study's goals, one after another, and where on a level each is measured. */
final class Quantities {
  /**
   * One of them.
   *
   * @param place that of the equation whose u it takes
   */
  record Measured(Study.Target target, int place, GoalSupport support) {}

  final List<Study.Target> targets;
  final List<Measured> all = new ArrayList<>();

  /**
   * Takes each equation's model, and throws an {@link InputException} if a goal does not fit it.
   */
  Quantities(EquationGraph graph, List<Model> models, List<Study.Target> targets) {
    this.targets = targets;
    for (Study.Target target : targets) {
      if (target.goal().quantities().isEmpty()) {
        throw new InputException(
            "goal." + target.name(),
            "the goal '" + target.name() + "' measures nothing; give it at least one quantity");
      }
      for (Quantity quantity : target.goal().quantities()) {
        int place = graph.placeOf(quantity, target);
        all.add(
            new Measured(
                target, place, GoalSupport.of(quantity, target.name(), models.get(place))));
      }
    }
  }

  /** Those of one equation. */
  List<GoalSupport> supportsOf(int place) {
    return all.stream().filter(quantity -> quantity.place == place).map(Measured::support).toList();
  }

  /** Something of each goal, from the numbers of its quantities. */
  <T> List<T> byGoal(BiFunction<Study.Target, List<Integer>, T> work) {
    List<T> results = new ArrayList<>();
    int first = 0;
    for (Study.Target target : targets) {
      int end = first + target.goal().quantities().size();
      results.add(work.apply(target, IntStream.range(first, end).boxed().toList()));
      first = end;
    }
    return results;
  }
}
