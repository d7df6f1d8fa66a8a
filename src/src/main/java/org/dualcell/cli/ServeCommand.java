package org.dualcell.cli;

import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.util.Optional;
import java.util.Timer;
import java.util.TimerTask;
import java.util.function.Supplier;
import org.dualcell.cases.CaseFile;
import org.dualcell.cli.job.ExitStatus;
import org.dualcell.cli.output.Terminal;
import org.dualcell.cli.serve.Server;

/** Serves the program at the other end of the standard streams, and no longer than that lives. */
final class ServeCommand extends Command {
  /** The milliseconds between two looks at the parent. */
  private static final long WATCH = 500;

  ServeCommand(Terminal terminal) {
    super(
        terminal,
        "serve",
        "Take requests from another program, such as Python, on the standard streams.",
        "dualcell serve");
  }

  @Override
  int run() {
    // A plug-in that prints must not break into a message.
    System.setOut(System.err);
    CaseFile.prepare();
    watchParent();
    new Server(
            new FileInputStream(FileDescriptor.in),
            new FileOutputStream(FileDescriptor.out),
            plugins.jars())
        .serve(Main.version());
    return ExitStatus.DONE;
  }

  /** A process that the parent has forked may keep the pipe open after its death. */
  private static void watchParent() {
    Supplier<Optional<Long>> parent =
        () -> ProcessHandle.current().parent().map(ProcessHandle::pid);
    Optional<Long> first = parent.get();
    new Timer("parent", true)
        .schedule(
            new TimerTask() {
              @Override
              public void run() {
                if (!parent.get().equals(first)) {
                  Runtime.getRuntime().halt(ExitStatus.DONE);
                }
              }
            },
            WATCH,
            WATCH);
  }
}
