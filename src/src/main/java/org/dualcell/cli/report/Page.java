package org.dualcell.cli.report;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.dualcell.cases.Presentation;

/**
 * The frame of a report, and the limits on users' text. The page may load nothing, and run no
 * script but ours, which holds none of that text.
 */
final class Page {

  static final int MOST_ROWS = 100;
  static final int LONGEST_MESSAGE = 600;
  private static final int LONGEST_NAME = 100;
  private static final int LONGEST_NOTES = 20_000;

  private Page() {}

  /** The whole page: a title and its notes, a body, and any script of our own. */
  static String of(Presentation presentation, Html body, Optional<String> script) {
    Html html = new Html();
    String title = cut(presentation.title(), LONGEST_MESSAGE);
    html.trusted("<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">");
    html.empty(
        "meta",
        "http-equiv",
        "Content-Security-Policy",
        "content",
        "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
            + script.map(own -> "; script-src blob: 'sha256-" + digest(own) + "'").orElse(""));
    html.empty("meta", "name", "viewport", "content", "width=device-width, initial-scale=1");
    html.element("title", title + " \u2013 Dualcell");
    html.trusted("<style>" + text("report.css") + "</style></head>\n<body><main>");
    html.element("h1", title);
    if (!presentation.notes().isBlank()) {
      html.element("p", cut(presentation.notes().strip(), LONGEST_NOTES), "id", "notes");
    }
    html.trusted(body.toString()).trusted("</main>");
    script.ifPresent(own -> html.trusted("<script type=\"module\">" + own + "</script>"));
    return html.trusted("</body></html>\n").toString();
  }

  private static String digest(String script) {
    try {
      return Base64.getEncoder()
          .encodeToString(
              MessageDigest.getInstance("SHA-256").digest(script.getBytes(StandardCharsets.UTF_8)));
    } catch (NoSuchAlgorithmException impossible) {
      throw new IllegalStateException(impossible);
    }
  }

  /** A text of this package, with the line ends that a browser makes of any. */
  static String text(String resource) {
    return new String(bytes(resource), StandardCharsets.UTF_8).replace("\r\n", "\n");
  }

  static byte[] bytes(String resource) {
    try (InputStream stream = Objects.requireNonNull(Page.class.getResourceAsStream(resource))) {
      return stream.readAllBytes();
    } catch (IOException fault) {
      throw new UncheckedIOException(fault);
    }
  }

  /** The items that are shown; says so if there are more. */
  static <T> List<T> first(Html html, List<T> items, String kind) {
    if (items.size() > MOST_ROWS) {
      html.aside("The first " + MOST_ROWS + " of " + items.size() + " " + kind + " are shown.");
    }
    return items.subList(0, Math.min(MOST_ROWS, items.size()));
  }

  static String brief(String name) {
    return cut(name, LONGEST_NAME);
  }

  static String cut(String text, int longest) {
    return text.length() <= longest ? text : text.substring(0, longest) + " [cut short]";
  }
}
