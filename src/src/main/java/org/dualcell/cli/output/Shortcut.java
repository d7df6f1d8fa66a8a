package org.dualcell.cli.output;

import java.util.List;
import java.util.Optional;
import org.dualcell.Estimate;
import org.dualcell.Level;
import org.dualcell.TargetValue;

/** Tells a user who waits for the value that the corrected value has long met the tolerance. */
public final class Shortcut {
  /** A run that takes longer counts as slow. */
  private static final double SLOW_SECONDS = 3;

  private Shortcut() {}

  /** The advice, if it applies to the levels so far of a run that is slow or has hit a limit. */
  public static Optional<String> of(List<Level> levels, boolean limited) {
    if (!limited && levels.stream().mapToDouble(Level::seconds).sum() < SLOW_SECONDS) {
      return Optional.empty();
    }
    return levels.stream()
        .filter(level -> level.goals().get(0).target() == TargetValue.VALUE)
        .filter(level -> !level.converged() && level.goals().stream().allMatch(Shortcut::met))
        .findFirst()
        .map(
            level ->
                "the corrected value met the tolerance on level "
                    + level.index()
                    + ", with "
                    + level.vertices()
                    + " vertices; to stop by it, set adapt.target = \"corrected\"");
  }

  private static boolean met(Estimate goal) {
    return goal.tolerance() == 0
        || (goal.reliable()
            && goal.uncertainty() <= goal.tolerance()
            && goal.course().stream()
                .flatMap(course -> course.series().stream())
                .allMatch(entry -> entry.uncertainty() <= goal.tolerance()));
  }
}
