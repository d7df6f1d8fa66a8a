package org.dualcell.cli;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Turns Ctrl-C and SIGTERM into a request to stop, so that a run can save what it has. */
final class Interruption {
  /** How long a stopping process waits for the command, which a plug-in may have stalled. */
  private static final int PATIENCE_SECONDS = 120;

  private final CompletableFuture<Integer> status = new CompletableFuture<>();
  private volatile boolean guarded;
  private volatile boolean requested;

  /** From now on there is work to lose, so a signal waits for the command's end. */
  void guard() {
    guarded = true;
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
    if (guarded && !status.isDone()) {
      request();
      Runtime.getRuntime()
          .halt(
              status
                  .completeOnTimeout(ExitStatus.SHORT, PATIENCE_SECONDS, TimeUnit.SECONDS)
                  .join());
    }
  }
}
