package org.dualcell.cli;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.dualcell.cli.job.ExitStatus;
import org.jspecify.annotations.Nullable;

/** Turns Ctrl-C and SIGTERM into a request to stop, so that a command can save what it has. */
final class Interruption {
  /** How long Ctrl-C waits for a run to write all its files; a plug-in may have stalled it. */
  private static final long PATIENT_MILLIS = 120_000;

  /** SIGTERM is soon followed by a kill. This leaves time for the process to be gone within 2 s. */
  private static final long PROMPT_MILLIS = 1200;

  private static final int ABANDONED = -1;

  /**
   * What a command has to lose.
   *
   * @param patient whether its ordinary end is worth waiting for after Ctrl-C
   * @param rescue saves what matters most, at once and on another thread
   * @param abandon is the last that runs if the command does not end in time
   */
  record Stake(boolean patient, Runnable rescue, Runnable abandon) {}

  private final CompletableFuture<Integer> status = new CompletableFuture<>();
  private volatile @Nullable Stake stake;
  private volatile boolean requested;

  /** From now on there is work to lose, so a signal waits for the command's end. */
  void guard(Stake stake) {
    this.stake = stake;
  }

  void request() {
    requested = true;
  }

  boolean requested() {
    return requested;
  }

  /** The command has ended, with all its output written. */
  void finished(int exitStatus) {
    status.complete(exitStatus);
  }

  /** The body of the process's shutdown hook. */
  void onShutdown() {
    Stake own = stake;
    if (own == null || status.isDone()) {
      return;
    }
    request();
    new Thread(own.rescue, "rescue").start();
    int exitStatus =
        status
            .completeOnTimeout(
                ABANDONED,
                own.patient && byKeyboard() ? PATIENT_MILLIS : PROMPT_MILLIS,
                TimeUnit.MILLISECONDS)
            .join();
    if (exitStatus == ABANDONED) {
      own.abandon.run();
    }
    Runtime.getRuntime().halt(exitStatus == ABANDONED ? ExitStatus.SHORT : exitStatus);
  }

  /** Java has no public way to tell signals apart, but names the thread that handles each. */
  private static boolean byKeyboard() {
    return Thread.getAllStackTraces().keySet().stream()
        .anyMatch(thread -> thread.getName().startsWith("SIGINT"));
  }
}
