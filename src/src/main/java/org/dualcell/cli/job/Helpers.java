package org.dualcell.cli.job;

import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;

/**
 * Runs the solver's helping threads, but on a small machine not in a new JVM. There the compilers
 * need the other cores, and two threads in code that still counts its branches are slower than one.
 */
final class Helpers implements Executor {
  static final Helpers SHARED = new Helpers();

  /** The nanoseconds after which most kernels are compiled. */
  private static final long WARMING = 1_000_000_000;

  /** The JVM has two compilers, and the solver one thread of its own. */
  private static final int CORES_TAKEN = 3;

  private final long began = System.nanoTime();
  private final boolean spare = Runtime.getRuntime().availableProcessors() > CORES_TAKEN;

  private Helpers() {}

  /** A solver never waits for a helper, so one may be dropped. */
  @Override
  public void execute(Runnable helper) {
    if (spare || System.nanoTime() - began > WARMING) {
      ForkJoinPool.commonPool().execute(helper);
    }
  }
}
