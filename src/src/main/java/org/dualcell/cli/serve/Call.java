package org.dualcell.cli.serve;

import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;
import org.dualcell.Indicators;
import org.dualcell.Marks;
import org.dualcell.cli.output.Terminal;
import org.dualcell.spi.MarkingRequest;
import org.dualcell.spi.MarkingStrategy;

/** A request that is being worked on: what it tells the client, and hears from it meanwhile. */
final class Call implements Terminal {
  /** The nanoseconds between two events of progress; no reader follows more. */
  private static final long PAUSE = 100_000_000;

  final Message request;
  private final long id;
  private final Consumer<Message> client;
  private final BlockingQueue<Message> answers = new LinkedBlockingQueue<>();
  private volatile boolean cancelled;
  private volatile long shown = System.nanoTime();

  Call(Message request, long id, Consumer<Message> client) {
    this.request = request;
    this.id = id;
    this.client = client;
  }

  void send(String event, Message content) {
    client.accept(content.with("id", id).with("event", event));
  }

  @Override
  public void tell(Kind kind, String text) {
    if (kind == Kind.PROGRESS) {
      if (System.nanoTime() - shown < PAUSE) {
        return;
      }
      shown = System.nanoTime();
    }
    send(
        kind == Kind.RESULT ? "line" : kind.name().toLowerCase(Locale.ROOT),
        new Message().with("text", text));
  }

  void cancel() {
    cancelled = true;
    answers.add(new Message());
  }

  boolean cancelled() {
    return cancelled;
  }

  void answer(Message marks) {
    answers.add(marks);
  }

  /** The strategy that asks the client. */
  MarkingStrategy strategy() {
    return new MarkingStrategy() {
      @Override
      public String id() {
        return "client";
      }

      @Override
      public Marks mark(MarkingRequest question) {
        return ask(question);
      }
    };
  }

  private Marks ask(MarkingRequest question) {
    Message indicators = new Message();
    for (Indicators.Kind kind : Indicators.Kind.values()) {
      indicators.with(
          kind.name().toLowerCase(Locale.ROOT), Block.of(question.indicators().perCell(kind), 0));
    }
    send(
        "mark",
        new Message()
            .with("mesh", MeshMessages.of(question.mesh()))
            .with("indicators", indicators)
            .with("level", question.level())
            .with("tolerance", question.tolerance())
            .with("reduction", question.reduction())
            .with("order", question.order())
            .with("options", new Message(question.options())));
    try {
      return (cancelled
              ? Optional.<Marks>empty()
              : MeshMessages.marks(answers.take(), question.mesh()))
          .orElseThrow(CancellationException::new);
    } catch (InterruptedException stopped) {
      Thread.currentThread().interrupt();
      throw new CancellationException();
    }
  }
}
