package org.dualcell.cli.sweep;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.dualcell.cases.RunFigures;
import org.dualcell.cases.Variation;

/** Hands the runs that a table lacks to some threads, and tells how far they are. */
public final class Dispatcher {
  private static final int BAR = 30;

  private final Variation variation;
  private final RunTable table;
  private final Consumer<String> progress;
  private final BooleanSupplier interrupted;
  private final AtomicInteger next = new AtomicInteger();
  private final int before;
  private volatile int wanted;
  private int done;
  private long began;

  /** For the runs of a variation, until it is interrupted. */
  public Dispatcher(
      Variation variation, RunTable table, Consumer<String> progress, BooleanSupplier interrupted) {
    this.interrupted = interrupted;
    this.variation = variation;
    this.table = table;
    this.progress = progress;
    wanted = variation.size();
    before = (int) IntStream.range(0, variation.size()).filter(table::has).count();
  }

  /** The number of runs that the table had. */
  public int before() {
    return before;
  }

  /** The number that it has now. */
  public synchronized int finished() {
    return before + done;
  }

  /** The number that it is working towards. */
  public int wanted() {
    return wanted;
  }

  /** Solves what is missing of the first so many runs, some at a time; says if all are there. */
  public boolean solve(Function<Map<String, Double>, RunFigures> solver, int jobs, int count) {
    began = done == 0 ? System.nanoTime() : began;
    wanted = count;
    next.set(0);
    try {
      CompletableFuture.allOf(
              IntStream.range(0, Math.min(jobs, count - finished()))
                  .mapToObj(
                      job ->
                          CompletableFuture.runAsync(
                              () -> work(solver), task -> new Thread(task, "run").start()))
                  .toArray(CompletableFuture<?>[]::new))
          .join();
    } catch (CompletionException wrapper) {
      if (wrapper.getCause() instanceof Error error) {
        throw error;
      }
      if (!interrupted.getAsBoolean()) {
        throw wrapper.getCause() instanceof RuntimeException fault ? fault : wrapper;
      }
    }
    return IntStream.range(0, count).allMatch(table::has);
  }

  private void work(Function<Map<String, Double>, RunFigures> solver) {
    try {
      for (int run = next.getAndIncrement(); run < wanted; run = next.getAndIncrement()) {
        if (!table.has(run)) {
          Map<String, Double> point = variation.point(run);
          RunFigures figures = solver.apply(point);
          // The signal also stops a cluster, whose runs then fail through no fault of theirs.
          if (interrupted.getAsBoolean()) {
            return;
          }
          table.add(run, point.values(), figures);
          tell();
        }
      }
    } catch (IOException fault) {
      throw new UncheckedIOException(fault);
    } finally {
      // After a fault the other threads take no further run.
      next.set(wanted);
    }
  }

  private synchronized void tell() {
    int finished = before + ++done;
    int filled = (int) ((long) BAR * Math.min(finished, wanted) / wanted);
    long left =
        Math.round((System.nanoTime() - began) / 1e9 / done * Math.max(0, wanted - finished));
    progress.accept(
        String.format(
            Locale.ROOT,
            "[%s%s] %d of %d runs, %d:%02d:%02d left",
            "#".repeat(filled),
            " ".repeat(BAR - filled),
            finished,
            wanted,
            left / 3600,
            left / 60 % 60,
            left % 60));
  }
}
