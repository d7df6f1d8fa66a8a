package org.dualcell.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** What a command returned and printed, when run in this process. */
record Outcome(int status, String out, String err) {
  static final Path ROOT = Path.of(System.getProperty("dualcell.root"));
  static final Path LSHAPE = ROOT.resolve("testdata/cases/lshape.toml");
  static final Path LSHAPE_MESH = ROOT.resolve("examples/lshape.msh");

  static Outcome of(Object... words) {
    return watched(new StringWriter(), new Interruption(), words);
  }

  /** Writes a case into a folder, and solves it into "out" there, which must succeed. */
  static Outcome solved(Path folder, String text, String... assignments) throws IOException {
    Outcome outcome = solve(folder, text, assignments);
    assertThat(outcome.status).as(outcome.out + outcome.err).isZero();
    return outcome;
  }

  /** The same, whatever comes of it. */
  static Outcome solve(Path folder, String text, String... assignments) throws IOException {
    Path file = Files.writeString(Files.createDirectories(folder).resolve("case.toml"), text);
    return of(
        Stream.concat(
                Stream.of("solve", file, "--out", folder.resolve("out")),
                Stream.of(assignments).map(assignment -> "--set=" + assignment))
            .toArray());
  }

  static Outcome watched(StringWriter out, Interruption interruption, Object... words) {
    StringWriter err = new StringWriter();
    int status =
        new Main(new PrintWriter(out), new PrintWriter(err), false, interruption)
            .run(Stream.of(words).map(Object::toString).toArray(String[]::new));
    return new Outcome(status, out.toString(), err.toString());
  }

  /** Checks for status 2, no result, and one line of error that has all these parts. */
  void isRefusal(String... parts) {
    assertThat(err).startsWith("error: ").hasLineCount(1).contains(parts);
    assertThat(status).isEqualTo(2);
    assertThat(out).isEmpty();
  }
}
