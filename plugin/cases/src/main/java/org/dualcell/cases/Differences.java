package org.dualcell.cases;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.dualcell.InputException;
import org.dualcell.Level;
import org.dualcell.Run;
import org.dualcell.Study;

/** Central differences of a run's Lagrangian by a case's parameters. */
final class Differences {

  /**
   * The step, as a share of the parameter: its square and rounding over it both stay near 1e-10.
   */
  private static final double STEP = 1e-5;

  /**
   * A parameter that is 0 has no size. Its step starts at the first, and grows by the second while
   * rounding is more than the third of a derivative; at most so often.
   */
  private static final double FIRST = 1e-8;

  private static final double GROWTH = 1e3;
  private static final double CLEAR = 1e-7;
  private static final int GROWTHS = 5;

  /** Differences to both sides that disagree by this share show a kink. */
  private static final double KINK = 0.02;

  /**
   * The share of a goal's size that rounding makes of a change, and a share that is safely more.
   */
  private static final double ROUNDING = 1e-15;

  private static final double NEGLIGIBLE = 1e-11 + 10 * STEP * STEP;

  private final CaseFile input;
  private final Run run;
  private final double[] sizes;

  /** The goals' changes for a step to either side. */
  private final class Difference {
    private final double step;
    private final double[] up;
    private final double[] down;

    Difference(double step, Iterator<double[]> changes) {
      this.step = step;
      up = changes.next();
      down = changes.next();
    }

    double slope(int goal) {
      return (up[goal] - down[goal]) / (2 * step);
    }

    double rounding(int goal) {
      return ROUNDING * sizes[goal] / step;
    }

    boolean smooth() {
      // Where the derivative is 0, the two differences are of the second order.
      return all(
          goal ->
              Math.abs(up[goal] + down[goal])
                  <= KINK * Math.abs(up[goal] - down[goal]) + NEGLIGIBLE * sizes[goal]);
    }
  }

  /** For a run that has estimated its current mesh. */
  Differences(CaseFile input, Run run, Level last) {
    this.input = input;
    this.run = run;
    sizes =
        last.goals().stream().mapToDouble(own -> Math.abs(own.corrected()) + own.bound()).toArray();
  }

  private boolean all(IntPredicate test) {
    return IntStream.range(0, sizes.length).allMatch(test);
  }

  /** The derivatives, with what rounding does to them as their uncertainties. */
  Sensitivities take() {
    Map<String, String> omissions = new LinkedHashMap<>();
    Map<String, Double> values = new LinkedHashMap<>();
    List<Study> variants = new ArrayList<>();
    for (String name : input.sensitive()) {
      double value = Objects.requireNonNull(input.parameters().get(name));
      beside(name, value, step(value), variants)
          .ifPresentOrElse(cause -> omissions.put(name, cause), () -> values.put(name, value));
    }
    Iterator<double[]> changes =
        (variants.isEmpty() ? List.<double[]>of() : run.responses(variants)).iterator();
    Map<String, Difference> found = new LinkedHashMap<>();
    values.forEach(
        (name, value) -> {
          Difference own = new Difference(step(value), changes);
          if (own.smooth()) {
            found.put(name, value == 0 ? grown(name, own) : own);
          } else {
            omissions.put(
                name, "it has no derivative here: a goal has a kink, a jump or no value beside it");
          }
        });
    values.keySet().retainAll(found.keySet());
    return new Sensitivities(
        values,
        byGoal(found, Difference::slope),
        omissions,
        byGoal(found, Difference::rounding),
        Optional.empty());
  }

  private static double step(double value) {
    return value == 0 ? FIRST : STEP * Math.abs(value);
  }

  private List<Map<String, Double>> byGoal(
      Map<String, Difference> found, ToDoubleBiFunction<Difference, Integer> figure) {
    List<Map<String, Double>> tables = new ArrayList<>();
    while (tables.size() < sizes.length) {
      Map<String, Double> table = new LinkedHashMap<>();
      found.forEach((name, own) -> table.put(name, figure.applyAsDouble(own, tables.size())));
      tables.add(table);
    }
    return tables;
  }

  /** Adds the studies a step to either side of a value, or says why there are none. */
  private Optional<String> beside(String name, double value, double step, List<Study> variants) {
    try {
      List<CaseFile> both =
          List.of(input.with(Map.of(name, value + step)), input.with(Map.of(name, value - step)));
      Optional<String> obstacle =
          both.stream().flatMap(other -> input.obstacle(other).stream()).findFirst();
      if (obstacle.isEmpty()) {
        variants.addAll(both.stream().map(CaseFile::study).toList());
      }
      return obstacle;
    } catch (InputException refusal) {
      return Optional.of("the case has no meaning beside its value: " + refusal.getMessage());
    }
  }

  /** A longer step from 0 counts if it agrees with the shorter one but for that one's rounding. */
  private Difference grown(String name, Difference first) {
    Difference best = first;
    for (int growth = 0; growth < GROWTHS; growth++) {
      Difference shorter = best;
      List<Study> both = new ArrayList<>();
      if (all(goal -> shorter.rounding(goal) <= CLEAR * Math.abs(shorter.slope(goal)))
          || beside(name, 0, GROWTH * shorter.step, both).isPresent()) {
        break;
      }
      Difference longer = new Difference(GROWTH * shorter.step, run.responses(both).iterator());
      if (!all(
          goal -> Math.abs(longer.slope(goal) - shorter.slope(goal)) <= shorter.rounding(goal))) {
        break;
      }
      best = longer;
    }
    return best;
  }
}
