package org.dualcell.engine.bound;

import java.util.ArrayList;
import java.util.List;

/**
 * Bounds what a very strong singularity hides from every polynomial, and so from the residuals. It
 * shows in the corrected value, which would be the same on all levels if it were exact: its drifts
 * to come form a geometric series.
 */
public final class DriftBound {
  /** Levels are compared only if the residuals' product has fallen by this factor between them. */
  private static final double CONTRAST = 1.5;

  /** A level is recent until that has fallen by this factor; the first levels say little. */
  private static final double RECENT = 16;

  private record Entry(double corrected, double product) {}

  private final List<Entry> history = new ArrayList<>();

  /**
   * Takes a level's corrected value and {@link Uncertainty#products}, in place of any earlier ones
   * of that level.
   */
  public void record(int level, double corrected, double product) {
    history.subList(Math.min(level, history.size()), history.size()).clear();
    history.add(new Entry(corrected, product));
  }

  private Entry last() {
    return history.get(history.size() - 1);
  }

  /** Whether any level can be compared with the last. */
  public boolean known() {
    return history.stream().anyMatch(entry -> entry.product > CONTRAST * last().product);
  }

  /**
   * The drifts to come, if they go on in proportion to the product's fall, at the worst proportion
   * that recent levels have shown; 0 while none is known.
   */
  public double remaining() {
    Entry last = last();
    double worst = 0;
    for (int level = history.size() - 2; level >= 0; level--) {
      Entry earlier = history.get(level);
      if (earlier.product > CONTRAST * last.product
          && (worst == 0 || earlier.product < RECENT * last.product)) {
        worst =
            Math.max(
                worst,
                Math.abs(last.corrected - earlier.corrected)
                    * last.product
                    / (earlier.product - last.product));
      }
    }
    return worst;
  }
}
