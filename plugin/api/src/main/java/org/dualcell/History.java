package org.dualcell;

import java.util.List;
import java.util.Map;

/**
 * How a level's solution changes in time.
 *
 * @param frames one for each of the {@linkplain Period#saved saved times}
 * @param curves by goal, the finite volume value of its quantity; none for a function of goals,
 *     unless it has a time of its own
 * @param improved the same on the improved solution, where that costs little or the goal needs it
 */
public record History(List<Frame> frames, List<List<Sample>> curves, List<List<Sample>> improved) {
  /**
   * The fields at one time, by name; that of a problem without one is {@code u}.
   *
   * @param improved none, unless the target is the corrected value
   */
  public record Frame(
      double time, Map<String, Solution> fields, Map<String, ImprovedSolution> improved) {}

  /** A quantity at one time. */
  public record Sample(double time, double value) {}

  /** Copies the lists. */
  public History {
    frames = List.copyOf(frames);
    curves = List.copyOf(curves);
    improved = List.copyOf(improved);
  }
}
