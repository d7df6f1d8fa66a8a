package org.dualcell;

import java.util.List;
import java.util.Optional;

/**
 * How a run ended.
 *
 * @param status why it stopped
 * @param message the cause and the remedy, unless it converged or solved
 * @param levels all finished levels
 * @param last the last of them with its fields; empty if none was finished
 * @param warnings what deserves the user's attention
 */
public record Result(
    Status status,
    String message,
    List<Level> levels,
    Optional<Snapshot> last,
    List<String> warnings) {
  /** Why a run stopped. */
  public enum Status {
    /** Every goal's bound is within its tolerance. */
    CONVERGED,
    /** No tolerance was asked; one level was solved and estimated. */
    SOLVED,
    /** The tolerance is out of reach: levels, vertices, memory, precision or the model's error. */
    LIMIT,
    /** A solver did not converge. */
    FAILED,
    /** The host cancelled. */
    CANCELLED
  }

  /** Copies the lists. */
  public Result {
    levels = List.copyOf(levels);
    warnings = List.copyOf(warnings);
  }

  /**
   * A goal's estimate on the last level.
   *
   * @throws SolverException if no level was finished
   * @throws InputException if no goal has this name
   */
  public Estimate goal(String name) {
    return last.orElseThrow(() -> new SolverException(message)).level().goals().stream()
        .filter(goal -> goal.name().equals(name))
        .findFirst()
        .orElseThrow(() -> new InputException("no goal is named '" + name + "'"));
  }
}
