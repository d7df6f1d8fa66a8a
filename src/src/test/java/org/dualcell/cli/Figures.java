package org.dualcell.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.dualcell.cli.output.Json;

/** Reads the fields of a result.json by name, wherever they stand but in the improved balance. */
record Figures(String json) {
  Figures {
    json =
        json.replaceAll("(?s)\"improved\" : \\{.*?\"imbalance\"", "")
            .replaceAll("(\"(?:flux|imbalance)\" : \\S+)\\s+\"corrected\"", "$1");
  }

  static Figures in(Path folder) throws IOException {
    return new Figures(Files.readString(folder.resolve("result.json")));
  }

  /** Those of the last level in a folder's result.json. */
  static List<Json> goals(Path folder) throws IOException {
    List<Json> levels = Json.read(folder.resolve("result.json")).objects("levels");
    return levels.get(levels.size() - 1).objects("goals");
  }

  /** Checks that the bar of a goal, or of an entry of its series, holds the truth. */
  static void holds(Json figures, double truth) {
    assertThat(figures.number("corrected").orElseThrow())
        .isCloseTo(truth, within(figures.number("uncertainty").orElseThrow() + 1e-14));
  }

  List<String> all(String name) {
    return Pattern.compile("\"" + name + "\" : \"?([^\",\\n]*)")
        .matcher(json)
        .results()
        .map(match -> match.group(1))
        .toList();
  }

  double last(String name) {
    return fromEnd(name, 0);
  }

  double fromEnd(String name, int skipped) {
    List<String> values = all(name);
    return Double.parseDouble(values.get(values.size() - 1 - skipped));
  }
}
