package org.dualcell.engine.law;

import java.util.List;
import org.dualcell.engine.fem.Grid;
import org.jspecify.annotations.Nullable;

/**
 * What the points of one level share.
 *
 * @param roughness what is known of the laws along u
 * @param fields the solutions of the other equations that laws may read
 * @param relaxation laws read no component of the gradient below this share of the typical one, and
 *     no jump likewise. So they may vanish or be infinite at 0, and u changes by at most this
 *     share.
 * @param frozen what laws read in place of the solution; null if they read that
 */
public record Environment(
    Grid grid,
    Roughness roughness,
    List<SolvedField> fields,
    double relaxation,
    @Nullable Frozen frozen) {
  /** The relaxation of the problem itself: about the rounding of a gradient on a fine mesh. */
  public static final double EXACT = 1e-13;

  /** A constant state: u, each component of its gradient, and its jump. */
  public record Frozen(double u, double slope, double jump) {}

  /** For laws that have not been surveyed yet. */
  public static Environment of(Grid grid, List<SolvedField> fields) {
    return new Environment(grid, Roughness.UNKNOWN, fields, EXACT, null);
  }

  /** This with other knowledge of the laws. */
  public Environment with(Roughness other) {
    return new Environment(grid, other, fields, relaxation, frozen);
  }

  /** This with other fields. */
  public Environment reading(List<SolvedField> others) {
    return new Environment(grid, roughness, others, relaxation, frozen);
  }

  /** This with a relaxation of at least a share. */
  public Environment relaxed(double share) {
    return new Environment(grid, roughness, fields, Math.max(relaxation, share), frozen);
  }

  /** This with the laws as they are. */
  public Environment unrelaxed() {
    return new Environment(grid, roughness, fields, EXACT, frozen);
  }

  /** This with the laws held at a state. */
  public Environment frozenAt(Frozen state) {
    return new Environment(grid, roughness, fields, relaxation, state);
  }
}
