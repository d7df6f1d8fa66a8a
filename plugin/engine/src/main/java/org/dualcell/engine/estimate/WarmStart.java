package org.dualcell.engine.estimate;

import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What one level's estimate passes on to the next, as functions on a grid.
 *
 * @param duals each quantity's dual, as a start that may be overwritten; or none
 * @param suspicion positive where the data have features narrower than the cells; empty if nowhere,
 *     and null if unknown
 */
public record WarmStart(List<double[]> duals, double @Nullable [] suspicion) {
  /** For the first level. */
  public static final WarmStart NONE = new WarmStart(List.of(), null);

  /** These hints carried to another grid. */
  public WarmStart map(UnaryOperator<double[]> transfer) {
    return new WarmStart(
        duals.stream().map(transfer).toList(),
        suspicion == null ? null : suspicion.length == 0 ? suspicion : transfer.apply(suspicion));
  }
}
