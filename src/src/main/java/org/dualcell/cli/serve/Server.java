package org.dualcell.cli.serve;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.dualcell.InputException;
import org.dualcell.cli.job.ExitStatus;

/** Takes requests from one client, and works on each in a thread of its own. */
public final class Server {
  private static final int PROTOCOL = 1;

  /** Collections are so many times their own length apart, and so take 1% of the time. */
  private static final int COLLECTION_PAUSE = 100;

  private long collectionDue = System.nanoTime();
  private final Wire wire;
  private final Shelf shelf = new Shelf();
  private final Operations operations;
  private final Map<Long, Call> calls = new ConcurrentHashMap<>();
  private final ExecutorService threads =
      Executors.newCachedThreadPool(
          task -> {
            Thread thread = new Thread(task, "request");
            thread.setDaemon(true);
            return thread;
          });

  /** For a client at the other end of two streams, with plug-ins that serve all its requests. */
  public Server(InputStream in, OutputStream out, List<Path> jars) {
    wire = new Wire(in, out);
    operations = new Operations(shelf, jars);
  }

  /** Greets, and serves until the requests end. What is still being worked on is cancelled then. */
  public void serve(String version) {
    send(new Message().with("event", "hello").with("protocol", PROTOCOL).with("version", version));
    try {
      for (Optional<Message> next = wire.read(); next.isPresent(); next = wire.read()) {
        take(next.get());
      }
    } catch (IOException | InputException fault) {
      throw new InputException(
          "a message cannot be read: "
              + Objects.requireNonNullElse(fault.getMessage(), "it is cut short")
              + "; this command is for programs, see docs/protocol.md",
          fault);
    } finally {
      calls.values().forEach(Call::cancel);
      threads.shutdown();
    }
  }

  private void take(Message request) {
    String operation = request.get("op", String.class);
    if (operation.equals("release")) {
      shelf.release(request.get("handle", Long.class));
      return;
    }
    long id = request.get("id", Long.class);
    switch (operation) {
      case "cancel" -> Optional.ofNullable(calls.get(id)).ifPresent(Call::cancel);
      case "marks" -> Optional.ofNullable(calls.get(id)).ifPresent(call -> call.answer(request));
      default -> {
        Call call = new Call(request, id, this::send);
        calls.put(id, call);
        threads.execute(
            () -> {
              try {
                call.send("done", operations.perform(operation, call));
              } catch (RuntimeException | Error fault) {
                call.send("failed", failure(fault));
              } finally {
                calls.remove(id, call);
                collect();
              }
            });
      }
    }
  }

  /**
   * Else the heap would fill with the remains of earlier requests before it was first collected.
   */
  private synchronized void collect() {
    long began = System.nanoTime();
    if (calls.isEmpty() && began - collectionDue > 0) {
      System.gc();
      collectionDue = began + COLLECTION_PAUSE * (System.nanoTime() - began);
    }
  }

  private static Message failure(Throwable fault) {
    if (fault instanceof CancellationException) {
      return failure("cancelled", "the run was cancelled");
    }
    if (fault instanceof Shelf.Gone) {
      return failure("gone", String.valueOf(fault.getMessage()));
    }
    if (fault instanceof InvalidPathException path) {
      return failure("input", "'" + path.getInput() + "' is no path: " + path.getReason());
    }
    String message = ExitStatus.message(fault);
    StringWriter trace = new StringWriter();
    fault.printStackTrace(new PrintWriter(trace));
    return switch (ExitStatus.of(fault)) {
      case ExitStatus.BAD_INPUT ->
          failure(fault instanceof InputException ? "input" : "provider", message);
      case ExitStatus.SHORT ->
          failure(fault instanceof OutOfMemoryError ? "memory" : "solver", message);
      default -> failure("defect", message).with("trace", trace.toString());
    };
  }

  private static Message failure(String kind, String message) {
    return new Message().with("kind", kind).with("message", message);
  }

  private void send(Message message) {
    try {
      wire.write(message);
    } catch (IOException clientIsGone) {
      calls.values().forEach(Call::cancel);
    }
  }
}
