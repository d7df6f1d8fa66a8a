package org.dualcell.cases.fit;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.dualcell.Goal;
import org.dualcell.InputException;
import org.dualcell.Profile;
import org.dualcell.Quantity;
import org.dualcell.TimedGoal;
import org.dualcell.Timing;

/**
 * A measured value of a goal. Values of the solution at points cost next to nothing, however many
 * there are; any other goal costs a dual.
 *
 * @param name for messages; a fault of it has the subject "observation.NAME"
 * @param goal one number
 * @param deviation the standard deviation of the measurement. If all are 0, it is unknown and the
 *     same for all, and is taken from the misfit.
 */
public record Observation(String name, Goal goal, double measured, double deviation) {

  /** Checks the numbers. */
  public Observation {
    if (!(deviation >= 0 && Double.isFinite(measured + deviation))) {
      throw new InputException(
          "observation." + name, "give a finite measured value, and a deviation above 0");
    }
    if (goal instanceof Profile
        || (goal instanceof TimedGoal timed
            && (timed.goal() instanceof Profile || timed.timing().kind() == Timing.Kind.SERIES))) {
      throw new InputException(
          "observation." + name, "an observation is one number; give each entry its own");
    }
  }

  /** The point at which it is taken, if it has one. */
  public List<Double> place() {
    return untimed() instanceof Quantity quantity
            && quantity.plain() instanceof Quantity.Point point
        ? point.at()
        : List.of();
  }

  /** The one time at which it is taken, if it has been given one. */
  public OptionalDouble time() {
    return goal instanceof TimedGoal timed && timed.timing().kind() == Timing.Kind.AT
        ? OptionalDouble.of(timed.timing().times().get(0))
        : OptionalDouble.empty();
  }

  private Goal untimed() {
    return goal instanceof TimedGoal timed ? timed.goal() : goal;
  }

  /** If it is the value of a field at a point and an instant, that field; "" for the first. */
  Optional<String> probed() {
    return untimed() instanceof Quantity quantity
            && quantity.plain() instanceof Quantity.Point point
            && point.axis() == Quantity.Point.VALUE
            && (time().isPresent() || !(goal instanceof TimedGoal))
        ? Optional.of(quantity instanceof Quantity.OfField named ? named.field() : "")
        : Optional.empty();
  }
}
