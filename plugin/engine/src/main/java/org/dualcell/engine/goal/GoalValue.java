package org.dualcell.engine.goal;

import java.util.Arrays;
import org.dualcell.InputException;
import org.dualcell.Study;

/** Combines a goal's quantities. */
public final class GoalValue {
  private GoalValue() {}

  /**
   * Its value for theirs.
   *
   * @throws InputException if that is not finite
   */
  public static double of(Study.Target target, double[] values) {
    double value = target.goal().combine(values.clone());
    if (!Double.isFinite(value)) {
      throw new InputException(
          "goal." + target.name(),
          "the goal '"
              + target.name()
              + "' is "
              + value
              + " for the quantities "
              + Arrays.toString(values)
              + "; it must be a finite number");
    }
    return value;
  }
}
