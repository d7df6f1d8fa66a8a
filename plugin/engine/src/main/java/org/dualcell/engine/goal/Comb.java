package org.dualcell.engine.goal;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dualcell.Goal;
import org.dualcell.Profile;
import org.dualcell.Quantity;
import org.dualcell.Study;
import org.dualcell.TimedGoal;

/**
 * The sum of a profile's values at one place in every third of the cells that hold its places.
 *
 * <p>Its dual is a sum of Green's functions of one sign, whose poles lie apart. So their residuals
 * cancel neither near nor far, and the comb's error bound covers each of its places, and any other
 * in their cells. Three duals then serve any number of places.
 *
 * @param phase which of the cells come first, from 0
 */
public record Comb(Profile profile, int phase) implements Goal {

  /** With fewer, the cells of neighbouring teeth would mostly share a side. */
  static final int PHASES = 3;

  /** The profile that a goal is, at whatever time. */
  public static Optional<Profile> profileOf(Study.Target target) {
    return plain(target) instanceof Profile profile ? Optional.of(profile) : Optional.empty();
  }

  /** A goal without its time. */
  public static Goal plain(Study.Target target) {
    return target.goal() instanceof TimedGoal timed ? timed.goal() : target.goal();
  }

  /** The combs of a goal, under its name and at its time; none unless it is a profile. */
  public static List<Study.Target> of(Study.Target target) {
    return profileOf(target).stream()
        .flatMap(own -> IntStream.range(0, PHASES).<Goal>mapToObj(phase -> new Comb(own, phase)))
        .map(
            comb ->
                target.goal() instanceof TimedGoal timed ? Goal.when(comb, timed.timing()) : comb)
        .map(comb -> new Study.Target(target.name(), comb, target.tolerance()))
        .toList();
  }

  /** The one that tells its field; {@link GoalSupport#of} puts the teeth in its place. */
  @Override
  public List<Quantity> quantities() {
    return profile.quantities();
  }

  @Override
  public double combine(double[] values) {
    return values[0];
  }
}
