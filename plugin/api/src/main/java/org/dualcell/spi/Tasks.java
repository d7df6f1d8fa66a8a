package org.dualcell.spi;

import java.util.concurrent.CancellationException;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** Runs work on the threads that the host has granted. */
@FunctionalInterface
public interface Tasks {
  /** Runs everything on the calling thread, in order. */
  Tasks SERIAL = (count, task) -> IntStream.range(0, count).forEach(task);

  /**
   * Calls the task for 0 to count - 1, in any order and perhaps at once, and waits for all. If some
   * throw, the exception of the lowest is thrown.
   *
   * @throws CancellationException if the run has been cancelled
   */
  void run(int count, IntConsumer task);
}
