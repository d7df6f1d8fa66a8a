package org.dualcell;

import java.util.List;

/** A goal of a study with a {@link Period}, and what is taken from its course. */
public record TimedGoal(Goal goal, Timing timing) implements Goal {
  /** Refuses what has no one course. */
  public TimedGoal {
    if (goal instanceof Profile && timing.kind() != Timing.Kind.AT) {
      throw new InputException(
          "a profile is taken at one time; give one, and a goal of its own to each further time");
    }
    if (goal instanceof TimedGoal || (goal instanceof DerivedGoal derived && derived.timed())) {
      throw new InputException(
          "the formula's goals have times of their own; give the time to them or to it, not both");
    }
  }

  @Override
  public List<Quantity> quantities() {
    return goal.quantities();
  }

  @Override
  public double combine(double[] values) {
    return goal.combine(values);
  }
}
