package org.dualcell;

import java.util.List;

/** A goal of a study with a {@link Period}, and what is taken from its course. */
public record TimedGoal(Goal goal, Timing timing) implements Goal {
  @Override
  public List<Quantity> quantities() {
    return goal.quantities();
  }

  @Override
  public double combine(double[] values) {
    return goal.combine(values);
  }
}
