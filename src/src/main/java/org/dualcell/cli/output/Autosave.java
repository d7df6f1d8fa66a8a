package org.dualcell.cli.output;

import java.util.Timer;
import java.util.TimerTask;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.dualcell.InputException;
import org.jspecify.annotations.Nullable;

/**
 * Saves the latest finished level on a thread of its own, so that neither a long level nor a kill
 * can hold that up.
 */
public final class Autosave implements AutoCloseable {
  /** A shorter run is not worth saving. This leaves time to have written by the fifth second. */
  public static final double FIRST_SECONDS = 3;

  /** Levels wait until they hold this share of the time; half of what a kill may lose. */
  private static final double SHARE = 0.05;

  /** How to save a level that was finished so many seconds into the run. */
  private record Level(Runnable writer, double seconds) {}

  private final long began = System.nanoTime();
  private final Timer timer = new Timer("autosave", true);
  private final AtomicReference<@Nullable Level> waiting = new AtomicReference<>();
  private final Consumer<String> warnings;

  /** The time before which nothing is written. */
  private volatile double due;

  /** For a run that starts now, and is first saved after so many seconds. */
  public Autosave(double firstSeconds, Consumer<String> warnings) {
    this.warnings = warnings;
    due = firstSeconds;
  }

  /** Takes a level in the place of any that still waits. Its writer must not read the run. */
  public void offer(Runnable writer) {
    double now = (System.nanoTime() - began) / 1e9;
    waiting.set(new Level(writer, now));
    timer.schedule(
        new TimerTask() {
          @Override
          public void run() {
            flush();
          }
        },
        Math.round(1000 * Math.max(0, due - now)));
  }

  /** Writes any level that waits. A run goes on though it cannot be saved. */
  public synchronized void flush() {
    Level level = waiting.getAndSet(null);
    if (level != null) {
      due = Math.max(due, (1 + SHARE) * level.seconds);
      try {
        level.writer.run();
      } catch (InputException | OutOfMemoryError fault) {
        warnings.accept("the run could not be saved as it goes: " + fault.getMessage());
      }
    }
  }

  /** Drops any level that waits, and returns once no write is going on. */
  @Override
  public synchronized void close() {
    waiting.set(null);
    timer.cancel();
  }
}
