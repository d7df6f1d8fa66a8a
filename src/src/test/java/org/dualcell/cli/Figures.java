package org.dualcell.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/** Reads the fields of a result.json by name, wherever they stand. */
record Figures(String json) {
  static Figures in(Path folder) throws IOException {
    return new Figures(Files.readString(folder.resolve("result.json")));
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
