package org.dualcell.cli.picture;

import org.dualcell.ImprovedSolution;
import org.dualcell.InputException;
import org.dualcell.Solution;

/** Samples an improved solution so that it can be shown. */
public final class Sampling {
  private Sampling() {}

  /** With each edge cut into so many parts, if its coordinates allow that. */
  public static Solution of(ImprovedSolution improved, int parts) {
    try {
      return improved.sampled(parts);
    } catch (InputException tooSmall) {
      return improved.sampled(1);
    }
  }
}
