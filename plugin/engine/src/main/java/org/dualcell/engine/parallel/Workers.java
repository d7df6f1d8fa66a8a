package org.dualcell.engine.parallel;

import java.util.concurrent.CancellationException;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import org.dualcell.spi.Tasks;
import org.jspecify.annotations.Nullable;

/**
 * Shares tasks between the calling thread and helpers from an executor. The caller never waits for
 * a helper to start, so a busy or shut-down executor only costs speed.
 */
public final class Workers implements Tasks {

  /** Parking a thread takes longer than a short task, so the caller first waits actively. */
  private static final int SPINS = 20_000;

  private final Executor executor;
  private final int threads;
  private final BooleanSupplier cancelled;
  private boolean armed;

  /** Whether a batch is running, so that calls come from its tasks, on any thread. */
  private boolean busy;

  /** At most so many threads, the caller included; only the caller polls {@code cancelled}. */
  public Workers(Executor executor, int threads, BooleanSupplier cancelled) {
    this.executor = executor;
    this.threads = threads;
    this.cancelled = cancelled;
  }

  /** Heeds cancellation from now on. */
  public void arm() {
    armed = true;
  }

  /** Throws if the host has cancelled the run or interrupted its thread. */
  public void checkCancelled() {
    if (armed && (Thread.currentThread().isInterrupted() || cancelled.getAsBoolean())) {
      throw new CancellationException("the run was cancelled");
    }
  }

  @Override
  public void run(int count, IntConsumer task) {
    if (!busy) {
      checkCancelled();
    }
    if (threads == 1 || count <= 1) {
      for (int index = 0; index < count; index++) {
        task.accept(index);
      }
      return;
    }
    if (busy) {
      SERIAL.run(count, task);
      return;
    }
    busy = true;
    try {
      share(new Batch(count, task));
    } finally {
      busy = false;
    }
  }

  private void share(Batch batch) {
    for (int helper = 1; helper < Math.min(threads, batch.count); helper++) {
      try {
        executor.execute(batch);
      } catch (RejectedExecutionException refused) {
        break;
      }
    }
    batch.run();
    batch.await();
  }

  private static final class Batch implements Runnable {
    private final int count;
    private final AtomicInteger next = new AtomicInteger();
    private final AtomicInteger unfinished;
    private final Thread caller = Thread.currentThread();
    private volatile @Nullable IntConsumer task;
    private volatile int firstFailed = Integer.MAX_VALUE;
    private @Nullable Throwable failure;

    Batch(int count, IntConsumer task) {
      this.count = count;
      this.task = task;
      this.unfinished = new AtomicInteger(count);
    }

    @Override
    public void run() {
      IntConsumer work = task;
      for (int index = next.getAndIncrement(); index < count; index = next.getAndIncrement()) {
        try {
          if (work != null && index < firstFailed) {
            work.accept(index);
          }
        } catch (RuntimeException | Error thrown) {
          fail(index, thrown);
        }
        if (unfinished.decrementAndGet() == 0) {
          LockSupport.unpark(caller);
        }
      }
    }

    private synchronized void fail(int index, Throwable thrown) {
      if (index < firstFailed) {
        firstFailed = index;
        failure = thrown;
      }
    }

    void await() {
      for (int spin = 0; spin < SPINS && unfinished.get() > 0; spin++) {
        Thread.onSpinWait();
      }
      while (unfinished.get() > 0) {
        LockSupport.park(this);
      }
      task = null; // A helper still queued in the executor must not keep the task's arrays alive.
      if (failure instanceof RuntimeException exception) {
        throw exception;
      }
      if (failure instanceof Error error) {
        throw error;
      }
    }
  }
}
