package org.dualcell;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/**
 * A function of other goals; see {@link Goal#of}.
 *
 * @param function of their values, in their order; pure
 */
public record DerivedGoal(List<Goal> goals, ToDoubleFunction<double[]> function) implements Goal {

  /** A function that can be bounded. Any other is only sampled, which may miss a narrow feature. */
  public interface Enclosing extends ToDoubleFunction<double[]> {
    /** What it can do for values between some bounds, if that is known. */
    Optional<Enclosure> enclose(double[] low, double[] high);
  }

  /** Checks that each goal is one number. */
  public DerivedGoal {
    goals = List.copyOf(goals);
    if (goals.isEmpty()) {
      throw new InputException("the formula reads no goal; give it at least one");
    }
    for (Goal goal : goals) {
      if (goal instanceof Profile
          || (goal instanceof TimedGoal timed
              && (timed.goal() instanceof Profile
                  || timed.timing().kind() == Timing.Kind.SERIES))) {
        throw new InputException(
            "a formula cannot yet read a profile, nor a series beside goals at other times; give"
                + " it goals that are one number each, or series at the same times");
      }
    }
  }

  /** Whether any of its goals has a time of its own. */
  public boolean timed() {
    return goals.stream()
        .anyMatch(
            goal -> goal instanceof TimedGoal || (goal instanceof DerivedGoal own && own.timed()));
  }

  @Override
  public List<Quantity> quantities() {
    return goals.stream().flatMap(goal -> goal.quantities().stream()).toList();
  }

  @Override
  public double combine(double[] values) {
    double[] own = new double[goals.size()];
    for (int k = 0, first = 0; k < own.length; k++) {
      int end = first + goals.get(k).quantities().size();
      own[k] = goals.get(k).combine(Arrays.copyOfRange(values, first, end));
      first = end;
    }
    return function.applyAsDouble(own);
  }
}
