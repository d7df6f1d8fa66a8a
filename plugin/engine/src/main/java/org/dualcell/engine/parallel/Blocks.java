package org.dualcell.engine.parallel;

import org.dualcell.spi.Tasks;

/** Loops over a range in blocks of a fixed size, so that sums round alike on any thread count. */
public final class Blocks {
  /** The number of items in a block. */
  public static final int SIZE = 4096;

  /** Work on the items from, inclusive, to, exclusive. */
  @FunctionalInterface
  public interface Body {
    /** Does it. */
    void run(int from, int to);
  }

  /** A sum over the items from, inclusive, to, exclusive. */
  @FunctionalInterface
  public interface Summand {
    /** Computes it. */
    double sum(int from, int to);
  }

  private Blocks() {}

  /** Runs the body on all blocks of 0 to size - 1. */
  public static void forEach(Tasks tasks, int size, Body body) {
    forEach(tasks, size, SIZE, body);
  }

  /** The same, with blocks of a given length. */
  public static void forEach(Tasks tasks, int size, int length, Body body) {
    tasks.run(
        (size + length - 1) / length,
        block -> body.run(block * length, Math.min(size, (block + 1) * length)));
  }

  /** Adds the blocks' sums in their order. */
  public static double sum(Tasks tasks, int size, Summand summand) {
    return sum(tasks, size, SIZE, summand);
  }

  /** The same, with blocks of a given length. */
  public static double sum(Tasks tasks, int size, int length, Summand summand) {
    double[] sums = new double[(size + length - 1) / length];
    forEach(tasks, size, length, (from, to) -> sums[from / length] = summand.sum(from, to));
    double total = 0;
    for (double sum : sums) {
      total += sum;
    }
    return total;
  }
}
