package org.dualcell.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.io.JsonStringEncoder;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;

/** A tab of headless Chromium, driven by its DevTools protocol over pipes. It resolves no host. */
final class Browser implements AutoCloseable {

  private static final List<String> COMPLAINTS =
      List.of("Log.entryAdded", "Runtime.exceptionThrown", "Runtime.consoleAPICalled");

  private final Process process;
  private final List<String> errors = new ArrayList<>();
  private String session = "";
  private int sent;
  private boolean loaded;

  /** Skips the test where there is no Chromium. */
  Browser(Path profile) throws IOException {
    Optional<Path> program =
        Pattern.compile(File.pathSeparator)
            .splitAsStream(System.getenv("PATH"))
            .map(folder -> Path.of(folder, "chromium"))
            .filter(Files::isExecutable)
            .findFirst();
    assumeTrue(program.isPresent(), "chromium is not on the PATH");
    List<String> command =
        new ArrayList<>(
            List.of(
                "sh",
                "-c",
                "exec \"$0\" \"$@\" 3<&0 4>&1 >/dev/null 2>&1",
                program.get().toString(),
                "--headless",
                "--enable-unsafe-swiftshader",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--host-resolver-rules=MAP * ~NOTFOUND",
                "--user-data-dir=" + profile,
                "--remote-debugging-pipe"));
    if (System.getProperty("user.name").equals("root")) {
      command.add("--no-sandbox");
    }
    process = new ProcessBuilder(command).start();
    // Ends a test that would wait for ever.
    process.onExit().orTimeout(3, TimeUnit.MINUTES).whenComplete((ended, late) -> kill()).isDone();
    String tab = call("Target.createTarget", "\"url\":\"about:blank\"").get("targetId");
    session =
        call("Target.attachToTarget", "\"flatten\":true,\"targetId\":" + quoted(tab))
            .get("sessionId");
    for (String domain : List.of("Runtime", "Log", "Page")) {
      call(domain + ".enable", "");
    }
  }

  /** Loads a page in a window of some width, with or without its scripts. */
  void open(Path page, int width, boolean scripts) throws IOException {
    call("Emulation.setScriptExecutionDisabled", "\"value\":" + !scripts);
    call(
        "Emulation.setDeviceMetricsOverride",
        "\"height\":800,\"deviceScaleFactor\":1,\"mobile\":false,\"width\":" + width);
    loaded = false;
    call("Page.navigate", "\"url\":" + quoted(page.toUri().toString()));
    while (!loaded) {
      receive();
    }
  }

  /** The value of an expression, or of the promise that it gives. */
  String evaluate(String expression) throws IOException {
    Map<String, String> reply =
        call("Runtime.evaluate", "\"awaitPromise\":true,\"expression\":" + quoted(expression));
    assertThat(reply).doesNotContainKey("exceptionId");
    return reply.getOrDefault("value", "");
  }

  /** Drags the mouse to the right from a point of the window. */
  void drag(int x, int y, int by) throws IOException {
    List<String> types = List.of("mousePressed", "mouseMoved", "mouseReleased");
    for (String type : types) {
      call(
          "Input.dispatchMouseEvent",
          "\"button\":\"left\",\"clickCount\":1,\"type\":\"%s\",\"x\":%s,\"y\":%s"
              .formatted(type, type.equals(types.get(0)) ? x : x + by, y));
    }
  }

  /** The page as a PDF file. */
  byte[] print() throws IOException {
    return Base64.getDecoder().decode(call("Page.printToPDF", "").get("data"));
  }

  /**
   * What its console has had but warnings, which come from the software that stands in for a GPU.
   */
  List<String> errors() {
    return errors;
  }

  private Map<String, String> call(String method, String parameters) throws IOException {
    String id = Integer.toString(++sent);
    String message =
        "{\"id\":%s,\"method\":\"%s\",\"params\":{%s}%s}\0"
            .formatted(
                id,
                method,
                parameters,
                session.isEmpty() ? "" : ",\"sessionId\":" + quoted(session));
    process.getOutputStream().write(message.getBytes(StandardCharsets.UTF_8));
    process.getOutputStream().flush();
    Map<String, String> reply = receive();
    while (reply.containsKey("method") || !id.equals(reply.get("id"))) {
      reply = receive();
    }
    assertThat(reply).as(method).doesNotContainKey("code");
    return reply;
  }

  /** The next message's numbers and texts, by their names at any depth. */
  private Map<String, String> receive() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (int next; (next = process.getInputStream().read()) != 0; ) {
      if (next < 0) {
        throw new IOException("the browser has ended");
      }
      bytes.write(next);
    }
    Map<String, String> fields = new HashMap<>();
    try (JsonParser parser = new JsonFactory().createParser(bytes.toByteArray())) {
      for (JsonToken token; (token = parser.nextToken()) != null; ) {
        if (token.isScalarValue()) {
          fields.putIfAbsent(parser.currentName(), parser.getText());
        }
      }
    }
    String method = fields.getOrDefault("method", "");
    loaded |= method.equals("Page.loadEventFired");
    if (COMPLAINTS.contains(method) && !"warning".equals(fields.get("level"))) {
      errors.add(fields.toString());
    }
    return fields;
  }

  private static String quoted(String text) {
    return '"' + new String(JsonStringEncoder.getInstance().quoteAsString(text)) + '"';
  }

  private void kill() {
    process.descendants().forEach(ProcessHandle::destroyForcibly);
    process.destroyForcibly();
  }

  @Override
  public void close() {
    List<ProcessHandle> helpers = process.descendants().toList();
    kill();
    // Until then they may write to the profile, which is about to be deleted.
    helpers.forEach(
        helper -> helper.onExit().completeOnTimeout(helper, 5, TimeUnit.SECONDS).join());
    process.onExit().join();
  }
}
