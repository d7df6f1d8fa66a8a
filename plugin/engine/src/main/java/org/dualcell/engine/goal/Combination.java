package org.dualcell.engine.goal;

import java.util.Arrays;
import java.util.Optional;
import org.dualcell.DerivedGoal;
import org.dualcell.Enclosure;
import org.dualcell.Goal;
import org.dualcell.Quantity;

/** A goal as a function of its quantities, which is bounded if all functions within it are. */
public record Combination(Goal goal) implements DerivedGoal.Enclosing {

  @Override
  public double applyAsDouble(double[] values) {
    return goal.combine(values);
  }

  @Override
  public Optional<Enclosure> enclose(double[] low, double[] high) {
    if (!(goal instanceof DerivedGoal derived
        && derived.function() instanceof DerivedGoal.Enclosing function)) {
      return Optional.of(Enclosure.smooth(low[0], high[0])).filter(own -> goal instanceof Quantity);
    }
    double[] least = new double[derived.goals().size()];
    double[] most = new double[least.length];
    boolean smooth = true;
    for (int k = 0, first = 0; k < least.length; k++) {
      int end = first + derived.goals().get(k).quantities().size();
      Optional<Enclosure> part =
          new Combination(derived.goals().get(k))
              .enclose(Arrays.copyOfRange(low, first, end), Arrays.copyOfRange(high, first, end));
      if (part.isEmpty() || !Double.isFinite(part.get().high() - part.get().low())) {
        return part;
      }
      least[k] = part.get().low();
      most[k] = part.get().high();
      smooth &= part.get().smooth();
      first = end;
    }
    return smooth
        ? function.enclose(least, most)
        : function.enclose(least, most).map(own -> Enclosure.rough(own.low(), own.high()));
  }
}
