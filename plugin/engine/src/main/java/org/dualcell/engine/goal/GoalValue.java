package org.dualcell.engine.goal;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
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
    return checked(target, target.goal()::combine, values);
  }

  /** The same for a function that is a part of the goal. */
  public static double checked(
      Study.Target target, ToDoubleFunction<double[]> function, double[] values) {
    double value = function.applyAsDouble(values.clone());
    if (!Double.isFinite(value)) {
      throw new InputException(
          "goal." + target.name(),
          "the goal '"
              + target.name()
              + "' is "
              + value
              + " for the quantities "
              + Arrays.toString(values)
              + "; give it a formula that has a finite value there");
    }
    return value;
  }
}
