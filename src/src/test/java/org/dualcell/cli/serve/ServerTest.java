package org.dualcell.cli.serve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.dualcell.InputException;
import org.junit.jupiter.api.Test;

/** The bytes of docs/protocol.md, as a client in any language writes them. */
class ServerTest {
  private static byte[] frame(String text, byte... arrays) {
    byte[] json = text.replace('\'', '"').getBytes(StandardCharsets.UTF_8);
    return ByteBuffer.allocate(8 + json.length + arrays.length)
        .order(ByteOrder.LITTLE_ENDIAN)
        .put("DCL1".getBytes(StandardCharsets.US_ASCII))
        .putInt(json.length)
        .put(json)
        .put(arrays)
        .array();
  }

  /** Sends each request once the last has ended, and returns the events that end them. */
  private static List<Message> converse(byte[]... requests) throws IOException {
    Pipe up = Pipe.open();
    Pipe down = Pipe.open();
    Server server =
        new Server(
            Channels.newInputStream(up.source()), Channels.newOutputStream(down.sink()), List.of());
    Thread thread = new Thread(() -> server.serve("1.2"));
    thread.start();
    List<Message> ends = new ArrayList<>();
    try (OutputStream out = Channels.newOutputStream(up.sink());
        InputStream in = Channels.newInputStream(down.source())) {
      Wire wire = new Wire(in, OutputStream.nullOutputStream());
      assertThat(wire.read().orElseThrow().fields()).containsEntry("protocol", 1L);
      for (byte[] request : requests) {
        out.write(request);
        Message event;
        do {
          event = wire.read().orElseThrow();
        } while (!Set.of("done", "failed").contains(event.get("event", String.class)));
        ends.add(event);
      }
    }
    return ends;
  }

  @Test
  void solvesAndEvaluates() throws IOException {
    byte[] points =
        ByteBuffer.allocate(16).order(ByteOrder.LITTLE_ENDIAN).putDouble(0.25).putDouble(7).array();
    List<Message> ends =
        converse(
            frame(
                "{'op': 'solve', 'id': 1, 'case': {'domain': {'x': [0, 1]}, 'equation': {'source':"
                    + " 2}, 'adapt': {'target': 'corrected', 'tolerance': 1e-9}}}"),
            frame(
                "{'op': 'evaluate', 'id': 2, 'handle': 1, 'points': {'$': 'f8', 'shape': [2, 1]}}",
                points));
    assertThat(ends.get(0).get("figures", Message.class).fields())
        .containsEntry("status", "converged");
    double[] values = ends.get(1).get("values", Block.class).doubles();
    assertThat(values[0]).isCloseTo(0.25 * 0.75, within(1e-9));
    assertThat(values[1]).isNaN();
  }

  @Test
  void aBadRequestFailsAlone() throws IOException {
    assertThat(
            converse(
                frame("{'op': 'melt', 'id': 1}"),
                frame("{'op': 'solve', 'id': 2}"),
                frame(
                    "{'op': 'solve', 'id': 3, 'case': {'domain': {'x': [0, 1]}}, 'threads':"
                        + " 'two'}"),
                frame("{'op': 'report', 'id': 4, 'handle': 9}"),
                frame("{'op': 'status', 'id': 5}")))
        .extracting(end -> end.find("kind", String.class).orElse("done"))
        .containsExactly("input", "input", "input", "gone", "done");
  }

  @Test
  void whatIsNoMessageEndsTheServer() {
    for (byte[] bytes :
        List.of(
            "solve\n".getBytes(StandardCharsets.US_ASCII),
            frame("[1]"),
            frame("{'op': "),
            frame("{'a': {'$': 'i4', 'shape': [2]}}"))) {
      Server server =
          new Server(new ByteArrayInputStream(bytes), OutputStream.nullOutputStream(), List.of());
      assertThatThrownBy(() -> server.serve(""))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("cannot be read");
    }
  }
}
