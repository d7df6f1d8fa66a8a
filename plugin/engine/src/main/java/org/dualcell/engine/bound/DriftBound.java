package org.dualcell.engine.bound;

import java.util.ArrayList;
import java.util.List;

/**
 * Compares the levels of a run. What a very strong singularity hides from every polynomial, and so
 * from the residuals, shows in the corrected value, which would be the same on all levels if it
 * were exact: its drifts to come form a geometric series.
 */
public final class DriftBound {
  /** Levels are compared only if the residuals' product has fallen by this factor between them. */
  private static final double CONTRAST = 1.5;

  /** A level is recent until that has fallen by this factor; the first levels say little. */
  private static final double RECENT = 16;

  private record Entry(double corrected, Uncertainty own) {
    /**
     * With an exact dual the products are rounding, which neither falls nor hides a singularity.
     */
    double product() {
      return own.products() > own.get(UncertaintyPart.ROUNDING) ? own.products() : 0;
    }
  }

  private final List<Entry> history = new ArrayList<>();

  /**
   * Takes a level's corrected value and its own uncertainty, in place of any earlier ones of that
   * level.
   */
  public void record(int level, double corrected, Uncertainty own) {
    history.subList(Math.min(level, history.size()), history.size()).clear();
    history.add(new Entry(corrected, own));
  }

  private Entry last() {
    return history.get(history.size() - 1);
  }

  /**
   * Whether the last level is confirmed: the one before agrees with it, and the mesh has changed
   * enough for that to mean something. Residuals that are mere noise never fall, so a third level
   * is enough too.
   */
  public boolean confirmed() {
    if (history.size() < 2) {
      return false;
    }
    Entry before = history.get(history.size() - 2);
    return Math.abs(last().corrected - before.corrected) <= last().own.total() + before.own.total()
        && (history.size() > 2 || before.product() >= CONTRAST * last().product());
  }

  /**
   * The drifts to come, if they go on in proportion to the product's fall, at the worst proportion
   * that recent levels have shown; 0 while none is known. What an earlier level's other parts
   * explain is no drift.
   */
  public double remaining() {
    Entry last = last();
    double worst = 0;
    boolean compared = false;
    for (int level = history.size() - 2; level >= 0 && !blind(level); level--) {
      Entry earlier = history.get(level);
      if (earlier.own.bounded()
          && earlier.product() > CONTRAST * last.product()
          && (!compared || earlier.product() < RECENT * last.product())) {
        double drift = Math.abs(last.corrected - earlier.corrected) - earlier.own.unrelated();
        worst = Math.max(worst, drift * last.product() / (earlier.product() - last.product()));
        compared = true;
      }
    }
    return worst;
  }

  /**
   * Whether the next level has found far larger products; then this one measured something else.
   */
  private boolean blind(int level) {
    return history.get(level + 1).product() > CONTRAST * history.get(level).product();
  }
}
