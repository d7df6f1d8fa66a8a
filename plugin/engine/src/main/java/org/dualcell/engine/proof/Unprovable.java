package org.dualcell.engine.proof;

/** A hypothesis of the theorem fails. The message says which, as a clause. */
public final class Unprovable extends Exception {
  private static final long serialVersionUID = 1;

  private final int[] cells;

  /** Takes the cells that must be refined for it to hold; none if that would not help. */
  Unprovable(String hypothesis, int... cells) {
    super(hypothesis, null, false, false);
    this.cells = cells;
  }

  /** Those cells. */
  public int[] cells() {
    return cells.clone();
  }
}
