package org.dualcell.engine.estimate;

import java.util.List;
import java.util.function.UnaryOperator;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.law.Roughness;
import org.jspecify.annotations.Nullable;

/**
 * What one level's estimate passes on to the next.
 *
 * @param duals each quantity's dual, as a start that may be overwritten; or none
 * @param narrow by vertex, positive where the data have features narrower than the cells; empty if
 *     nowhere, and null if unknown
 * @param roughness what is known of each equation's laws, in their order; or nothing
 */
public record WarmStart(
    List<FeFunction> duals, double @Nullable [] narrow, List<Roughness> roughness) {
  /** For the first level. */
  public static final WarmStart NONE = new WarmStart(List.of(), null, List.of());

  /** These hints carried from their grid to another. */
  public WarmStart map(Grid grid, UnaryOperator<FeFunction> transfer) {
    return new WarmStart(
        duals.stream().map(transfer).toList(),
        narrow == null || narrow.length == 0
            ? narrow
            : transfer.apply(grid.linear(narrow)).coefficients(),
        roughness);
  }

  /** What is known of one equation's laws. */
  public Roughness roughnessOf(int equation) {
    return roughness.isEmpty() ? Roughness.UNKNOWN : roughness.get(equation);
  }
}
