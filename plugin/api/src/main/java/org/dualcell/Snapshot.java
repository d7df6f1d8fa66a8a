package org.dualcell;

import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;

/**
 * One level with its fields.
 *
 * @param level the figures
 * @param solution u_T and its mesh
 * @param analyses the weights and indicators of each goal, in the study's order
 * @param accurate the cells that use the equation and not the simplified model
 * @param balance what enters and leaves
 * @param improved u+, if the target is the {@linkplain TargetValue#CORRECTED corrected value}
 */
public record Snapshot(
    Level level,
    Solution solution,
    List<Analysis> analyses,
    IntPredicate accurate,
    Balance balance,
    Optional<ImprovedSolution> improved) {
  /** A level without its improved solution. */
  public Snapshot(
      Level level,
      Solution solution,
      List<Analysis> analyses,
      IntPredicate accurate,
      Balance balance) {
    this(level, solution, analyses, accurate, balance, Optional.empty());
  }

  /** Copies the list. */
  public Snapshot {
    analyses = List.copyOf(analyses);
  }

  /** The level's mesh. */
  public Mesh mesh() {
    return solution.mesh();
  }
}
