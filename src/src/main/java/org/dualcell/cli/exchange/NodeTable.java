package org.dualcell.cli.exchange;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dualcell.InputException;
import org.dualcell.spi.MeshReadRequest;

/** Reads the points and attributes of a .node file, which needs no .ele file beside it. */
final class NodeTable {
  private static final Pattern WORD = Pattern.compile("[^\\s,]+");

  private final Path file;
  private final BufferedReader text;
  private int line;

  private NodeTable(Path file, BufferedReader text) {
    this.file = file;
    this.text = text;
  }

  static SolutionFile read(Path file) {
    try (MeshReadRequest source = MeshReadRequest.open(file)) {
      return new NodeTable(
              file,
              new BufferedReader(new InputStreamReader(source.input(), StandardCharsets.UTF_8)))
          .read();
    } catch (IOException fault) {
      throw new InputException(
          "cannot read " + file + " (" + fault + "); check the path and the file", fault);
    }
  }

  private SolutionFile read() throws IOException {
    double[] header = row(3);
    int count = (int) header[0];
    int dimension = (int) header[1];
    int attributes = (int) header[2];
    if (count < 1
        || dimension < 2
        || dimension > 3
        || attributes < 1
        || attributes > Short.MAX_VALUE) {
      throw fault(
          "expected the number of points, the dimension (2 or 3) and the number of attributes, of"
              + " which the solution must be one");
    }
    int width = 1 + dimension + attributes;
    DoubleStream.Builder rows = DoubleStream.builder();
    for (int point = 0; point < count; point++) {
      double[] row = row(width);
      if (!Arrays.stream(row, 0, 1 + dimension).allMatch(Double::isFinite)) {
        throw fault("a coordinate is not finite; correct the file");
      }
      Arrays.stream(row).forEach(rows);
    }
    double[] table = rows.build().toArray();
    double[] positions = new double[3 * count];
    Arrays.setAll(positions, k -> k % 3 < dimension ? table[k / 3 * width + 1 + k % 3] : 0);
    Map<String, double[]> fields = new LinkedHashMap<>();
    for (int attribute = 1; attribute <= attributes; attribute++) {
      int column = dimension + attribute;
      fields.put(
          "attribute" + attribute,
          IntStream.range(0, count).mapToDouble(point -> table[point * width + column]).toArray());
    }
    return new SolutionFile(
        file, positions, point -> (long) table[point * width], fields, OptionalInt.empty());
  }

  /** The first numbers of the next line that is more than a comment. */
  private double[] row(int width) throws IOException {
    List<String> words = List.of();
    while (words.isEmpty()) {
      String next = text.readLine();
      line++;
      if (next == null) {
        throw fault("the file ends too soon; export it again");
      }
      int comment = next.indexOf('#');
      words =
          WORD.matcher(comment < 0 ? next : next.substring(0, comment))
              .results()
              .map(word -> word.group())
              .toList();
    }
    if (words.size() < width) {
      throw fault(
          "expected " + width + " numbers but found " + words.size() + "; correct the file");
    }
    return words.stream().limit(width).mapToDouble(this::number).toArray();
  }

  private double number(String word) {
    try {
      return Double.parseDouble(word.replace('D', 'e').replace('d', 'e'));
    } catch (NumberFormatException notANumber) {
      throw fault("expected a number but found '" + word + "'; correct the file");
    }
  }

  private InputException fault(String message) {
    return new InputException(file + ":" + line + ": " + message);
  }
}
