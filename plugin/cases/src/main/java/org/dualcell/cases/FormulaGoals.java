package org.dualcell.cases;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.dualcell.Goal;
import org.dualcell.InputException;
import org.dualcell.TimedGoal;
import org.dualcell.Timing;
import org.dualcell.cases.formula.Formulas;

/** Reads the goals that are formulas of a case's other goals, which may stand in any order. */
final class FormulaGoals {

  /** Formulas of formulas are read by recursion, and each repeats the quantities of its goals. */
  private static final int DEEPEST = 12;

  private final Values values;
  private final List<String> names;
  private final Function<String, Goal> others;
  private final Set<String> waiting = new HashSet<>();

  /** Those that have a jump, or read one that has. */
  private final Set<String> stepped = new HashSet<>();

  /** Takes the names of all goals, and what reads one of them. */
  FormulaGoals(Values values, List<String> names, Function<String, Goal> others) {
    this.values = values;
    this.names = names;
    this.others = others;
  }

  /** The goal of a name, without the time of its own that it may have. */
  Goal read(String name, Entry formula, boolean timed) {
    if (!waiting.add(name) || waiting.size() > DEEPEST) {
      throw formula.fault(
          waiting.size() > DEEPEST
              ? "over " + DEEPEST + " formulas read one another; join some of them"
              : "the goal '" + name + "' depends on itself; give it a formula of other goals");
    }
    List<String> read =
        formula.formula(Formulas::namesIn).stream().filter(names::contains).distinct().toList();
    int jumps = values.formulas.jumps().size();
    ToDoubleFunction<double[]> function = formula.formula(text -> compile(text, read));
    boolean jumping = values.formulas.jumps().size() > jumps;
    List<Goal> goals = read.stream().map(others).toList();
    waiting.remove(name);
    if (jumping || read.stream().anyMatch(stepped::contains)) {
      stepped.add(name);
      if (timed || commonSeries(goals).isPresent()) {
        throw formula.fault(
            "a formula that jumps cannot yet be followed in time; give each of its goals one time,"
                + " and none to it");
      }
    }
    return formula.blame(
        () ->
            commonSeries(goals)
                .map(
                    times ->
                        Goal.when(
                            Goal.of(
                                function,
                                goals.stream()
                                    .map(goal -> ((TimedGoal) goal).goal())
                                    .toArray(Goal[]::new)),
                            times))
                .orElseGet(() -> Goal.of(function, goals.toArray(Goal[]::new))));
  }

  private ToDoubleFunction<double[]> compile(String text, List<String> read) {
    try {
      return values.formulas.function(text, read, names);
    } catch (InputException fault) {
      throw names.stream()
          .filter(other -> !Formulas.canName(other) && text.contains(other))
          .findFirst()
          .map(
              other ->
                  new InputException(
                      "no formula can read the goal '"
                          + other
                          + "'; name it with letters, digits and _",
                      fault))
          .orElse(fault);
    }
  }

  /** A formula of series at the same times is such a series. */
  private static Optional<Timing> commonSeries(List<Goal> goals) {
    List<Optional<Timing>> timings =
        goals.stream()
            .map(
                goal ->
                    goal instanceof TimedGoal timed
                        ? Optional.of(timed.timing())
                        : Optional.<Timing>empty())
            .distinct()
            .toList();
    return timings.size() == 1
        ? timings.get(0).filter(timing -> timing.kind() == Timing.Kind.SERIES)
        : Optional.empty();
  }
}
