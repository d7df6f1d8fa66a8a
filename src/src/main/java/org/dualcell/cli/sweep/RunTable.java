package org.dualcell.cli.sweep;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dualcell.InputException;
import org.dualcell.cases.RunFigures;
import org.dualcell.cases.Variation;
import org.dualcell.spi.AtomicFile;

/**
 * The file sweep.csv. It gains a line as each run ends, so a sweep that was killed can go on, and
 * is put in order at the end. A key beside it says which sweep its rows belong to.
 */
public final class RunTable implements AutoCloseable {
  /** The file's name. */
  public static final String NAME = "sweep.csv";

  private static final String KEY = "sweep.key";

  private final Path path;
  private final String header;
  private final int parameters;
  private final int numbers;

  private final RandomAccessFile file;

  /** By run, where its line starts; 0 while it has none. */
  private final long[] starts;

  /** One line, as far as sums need it. */
  record Row(int run, String status, String message, double[] numbers) {}

  /**
   * Opens the table in a folder, with the runs that it has.
   *
   * @throws InputException if those are of another sweep
   */
  public RunTable(Path folder, String fingerprint, Variation variation, List<String> goals)
      throws IOException {
    path = folder.resolve(NAME);
    parameters = variation.names().size();
    numbers = goals.size() * RunFigures.COLUMNS.size();
    starts = new long[variation.size()];
    header =
        Stream.of(
                Stream.of("run"),
                variation.names().stream(),
                Stream.of("status", "message"),
                goals.stream()
                    .flatMap(
                        goal -> RunFigures.COLUMNS.stream().map(column -> goal + "." + column)))
            .flatMap(cells -> cells)
            .map(RunTable::text)
            .collect(Collectors.joining(","));
    if (Files.exists(path) && !holds(folder, fingerprint)) {
      throw new InputException(
          path
              + " holds the runs of another sweep: the case, a file that it names, the samples or"
              + " the seed have changed. It is kept; remove it, or choose another folder with"
              + " --out");
    }
    if (!Files.exists(path)) {
      Files.writeString(folder.resolve(KEY), fingerprint + "\n");
      AtomicFile.write(
          path, output -> output.write((header + "\n").getBytes(StandardCharsets.UTF_8)));
    }
    file = new RandomAccessFile(path.toFile(), "rw");
    try {
      index();
    } catch (IOException | InputException fault) {
      close();
      throw fault;
    }
  }

  /** Finds the whole lines, and drops one that a kill has cut short. */
  private void index() throws IOException {
    long start = 0;
    try (BufferedReader lines = Files.newBufferedReader(path, StandardCharsets.ISO_8859_1)) {
      for (int number = 1; ; number++) {
        String line = lines.readLine();
        if (line == null || start + line.length() >= file.length()) {
          break;
        }
        file.seek(start + line.length());
        try {
          if (file.read() != '\n') {
            throw new NumberFormatException();
          }
          if (number > 1) {
            starts[parse(line).run] = start;
          }
        } catch (NumberFormatException | IndexOutOfBoundsException edited) {
          throw new InputException(
              path
                  + ":"
                  + number
                  + ": this line is not as the sweep wrote it; remove the file, or choose another"
                  + " folder with --out",
              edited);
        }
        start += line.length() + 1;
      }
    }
    file.setLength(start);
  }

  /** A cell that a spreadsheet takes for text, on one line. */
  private static String text(String cell) {
    String plain =
        cell.replaceAll("[\\p{Cntrl}\\u0085]", " ").strip().replaceFirst("^[-=+@]", "'$0");
    return plain.matches("[^\",;]*") ? plain : '"' + plain.replace("\"", "\"\"") + '"';
  }

  /** Only the message may hold commas, so the other cells are counted from both ends. */
  private Row parse(String line) {
    String[] cells = line.split(",", -1);
    return new Row(
        Integer.parseInt(cells[0]) - 1,
        cells[1 + parameters],
        String.join(",", Arrays.copyOfRange(cells, 2 + parameters, cells.length - numbers))
            .replaceAll("^\"|\"$", "")
            .replace("\"\"", "\""),
        Arrays.stream(cells, cells.length - numbers, cells.length)
            .mapToDouble(cell -> cell.isEmpty() ? Double.NaN : Double.parseDouble(cell))
            .toArray());
  }

  synchronized boolean has(int run) {
    return starts[run] > 0;
  }

  synchronized void add(int run, Collection<Double> point, RunFigures figures) throws IOException {
    StringJoiner line = new StringJoiner(",", "", "\n").add(Integer.toString(run + 1));
    point.forEach(value -> line.add(value.toString()));
    line.add(figures.status()).add(text(figures.message()));
    for (int k = 0; k < numbers; k++) {
      line.add(k < figures.numbers().length ? Double.toString(figures.numbers()[k]) : "");
    }
    starts[run] = file.length();
    file.seek(starts[run]);
    file.write(line.toString().getBytes(StandardCharsets.UTF_8));
  }

  synchronized Row row(int run) throws IOException {
    return parse(
        new String(
            lineAt(starts[run]).getBytes(StandardCharsets.ISO_8859_1), StandardCharsets.UTF_8));
  }

  /** Whether a folder has the runs of a sweep. */
  public static boolean holds(Path folder, String fingerprint) throws IOException {
    Path key = folder.resolve(KEY);
    return Files.exists(folder.resolve(NAME))
        && Files.exists(key)
        && Files.readString(key, StandardCharsets.ISO_8859_1).strip().equals(fingerprint);
  }

  /** Puts the lines in the order of their runs. Nothing can be added after this. */
  public void finish() throws IOException {
    AtomicFile.write(
        path,
        output -> {
          output.write((header + "\n").getBytes(StandardCharsets.UTF_8));
          for (long start : starts) {
            if (start > 0) {
              output.write((lineAt(start) + "\n").getBytes(StandardCharsets.ISO_8859_1));
            }
          }
          file.close();
        });
  }

  private String lineAt(long start) throws IOException {
    StringBuilder line = new StringBuilder();
    byte[] piece = new byte[256];
    file.seek(start);
    while (line.indexOf("\n") < 0) {
      line.append(new String(piece, 0, file.read(piece), StandardCharsets.ISO_8859_1));
    }
    return line.substring(0, line.indexOf("\n"));
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
