package org.dualcell.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Headless Chromium, which resolves no host name. */
record Browser(Path program) {
  static Optional<Browser> find() {
    return Pattern.compile(File.pathSeparator)
        .splitAsStream(System.getenv("PATH"))
        .map(folder -> Path.of(folder, "chromium"))
        .filter(Files::isExecutable)
        .findFirst()
        .map(Browser::new);
  }

  /**
   * Loads a page in a frame of some width, and returns the text that a function makes of its
   * document.
   */
  String inspect(Path page, int width, String function) throws IOException, InterruptedException {
    Path frame =
        Files.writeString(
            page.resolveSibling("frame.html"),
            """
            <!DOCTYPE html><meta charset="utf-8"><output></output>
            <script>const inspect = %s;</script>
            <iframe src="%s" width="%d" height="800"
              onload="document.querySelector('output').textContent = inspect(this.contentDocument)"></iframe>
            """
                .formatted(function, page.getFileName(), width));
    List<String> command =
        new ArrayList<>(
            List.of(
                program.toString(),
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--host-resolver-rules=MAP * ~NOTFOUND",
                "--allow-file-access-from-files",
                "--user-data-dir=" + page.resolveSibling("profile"),
                "--dump-dom",
                frame.toUri().toString()));
    if (System.getProperty("user.name").equals("root")) {
      command.add(1, "--no-sandbox");
    }
    Path dump = page.resolveSibling("dump.html");
    Path log = page.resolveSibling("browser.log");
    Process process =
        new ProcessBuilder(command)
            .redirectOutput(dump.toFile())
            .redirectError(log.toFile())
            .start();
    try {
      assertThat(process.waitFor(2, TimeUnit.MINUTES)).as("the browser ends").isTrue();
    } finally {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
    }
    Matcher answer = Pattern.compile("(?s)<output>(.*?)</output>").matcher(Files.readString(dump));
    assertThat(answer.find()).as(Files.readString(log)).isTrue();
    return answer.group(1);
  }
}
