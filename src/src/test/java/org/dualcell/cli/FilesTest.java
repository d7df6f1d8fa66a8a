package org.dualcell.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.Problem;
import org.dualcell.Services;
import org.dualcell.cases.CaseFile;
import org.dualcell.cases.Variation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Cases whose tables, rasters and layers are easily misread. */
class FilesTest {
  private static final Path FILES = Outcome.ROOT.resolve("testdata/cases/files");

  @TempDir Path folder;

  static Stream<Arguments> cases() throws IOException {
    return ReferenceTest.rows("cases/files/expected.tsv");
  }

  private Outcome solve(Path file) {
    return Outcome.of(
        "solve", file, "--out", folder.resolve("out"), "--set", "output.report=false");
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private Path caseOn(String mesh, String rest) throws IOException {
    Files.copy(FILES.resolve(mesh), folder.resolve(mesh));
    return write("case.toml", "mesh = '" + mesh + "'\n" + rest);
  }

  @ParameterizedTest
  @MethodSource("cases")
  void eachIsReadRightly(String name, double truth, double knownTo, double tolerance, String expect)
      throws IOException {
    Outcome outcome = solve(FILES.resolve(name + ".toml"));
    if (expect.equals("refused")) {
      outcome.isRefusal("no data", "missing");
    } else if (expect.startsWith("warns")) {
      assertThat(outcome.err().replace(name, "")).contains(expect.substring("warns ".length()));
    } else {
      assertThat(outcome.status()).as(outcome.err()).isZero();
      assertThat(Figures.in(folder.resolve("out")).last("value"))
          .isCloseTo(truth, within(tolerance + knownTo));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "sweep-column-ignored.csv | sweep={} | 0.1 | 0.2",
        "sweep-hash-row.csv | sweep={} | 3 | 5",
        "sweep-thousands.csv | sweep.decimal=. | 1200 | 2400",
        "sweep-thousands.csv | sweep.decimal=, | 1.2 | 2.4"
      })
  void aTableOfRunsLosesNothing(String table, String assignment, double first, double second)
      throws IOException {
    Variation runs =
        CaseFile.read(
                caseOn("square.msh", "parameters = {k = 1, q = 1}"),
                List.of(assignment),
                Services.load())
            .variation(Optional.of(FILES.resolve(table)), 2, 0);
    assertThat(IntStream.range(0, runs.size()).mapToObj(runs::point))
        .extracting(point -> point.get("q"))
        .containsExactly(first, second);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "k,q~2,low~3,high | 'low'",
        "k,q~2,\"1,200\" | under [sweep]",
        "k,p~2,3 | unknown parameter 'p'"
      })
  void aColumnOfRunsThatCannotBeUsedIsRefused(String text, String cause) throws IOException {
    Outcome.of(
            "sweep",
            caseOn("square.msh", "parameters = {k = 1, q = 1}"),
            "--table",
            write("runs.csv", text.replace('~', '\n')),
            "--out",
            folder.resolve("out"))
        .isRefusal("runs.csv", cause);
  }

  @Test
  void theValuesMayStandBeforeTheArguments() throws IOException {
    write("t.csv", "k,T\n10,0\n20,100\n");
    solve(
        caseOn(
            "square.msh",
            "table.c = {file = 't.csv', field = 'k'}\n"
                + "goal = {type = 'mean', integrand = 'c(50)'}"));
    assertThat(Figures.in(folder.resolve("out")).last("value")).isCloseTo(15, within(1e-12));
  }

  /** The raster lacks a quarter of the unit square in a pixel, and a quarter beyond its edge. */
  @ParameterizedTest
  @CsvSource({"'\"nearest\"', 3.5", "10, 6.5"})
  void missingFillsGapsAndMargins(String missing, double mean) throws IOException {
    write(
        "g.asc",
        "ncols 3\nnrows 1\nxllcorner 0\nyllcorner 0\ndx 0.25\ndy 1\nNODATA_value -1\n2 4 -1\n");
    Outcome outcome =
        solve(
            caseOn(
                "square.msh",
                "data.k = {file = 'g.asc', missing = "
                    + missing
                    + "}\ngoal = {type = 'mean', integrand = 'k'}\nadapt.tolerance = 1e-6"));
    assertThat(outcome.err()).contains("no data on about 50% of the mesh");
    assertThat(Figures.in(folder.resolve("out")).last("value")).isCloseTo(mean, within(1e-6));
  }

  @Test
  void missingDoesNotHideARasterThatLiesElsewhere() throws IOException {
    write("g.asc", "ncols 1\nnrows 1\nxllcorner 50\nyllcorner 0\ncellsize 1\n2\n");
    solve(caseOn("square.msh", "data.k = {file = 'g.asc', missing = 0}"))
        .isRefusal("no data anywhere");
  }

  @Test
  void wellsComeFromALayerAndUnusedPointsGetANote() throws IOException {
    Path file = caseOn("with-wells.geojson", "");
    assertThat(CaseFile.read(file, List.of(), Services.load()).notes())
        .anyMatch(note -> note.contains("1 point") && note.contains("[wells]"));
    CaseFile withWells =
        CaseFile.read(file, List.of("wells.file=with-wells.geojson"), Services.load());
    assertThat(withWells.study().problem().wells())
        .containsExactly(new Problem.Well(List.of(499_500.0, 5_601_000.0), -1500));
    assertThat(withWells.notes()).noneMatch(note -> note.contains("[wells]"));
  }

  @Test
  void wellsComeFromATableAndFollowAParameter() throws IOException {
    write(
        "w.csv",
        "Name;Easting;Northing;Depth;Pumping\nA;0,5;0,25;9;1.200\nB;0,2;0,2;9;\nC;7;7;9;5\n");
    CaseFile input =
        CaseFile.read(
            caseOn(
                "square.msh",
                "parameters.s = 1\nwells = {file = 'w.csv', rate = 'pumping', scale = '-s'}"),
            List.of(),
            Services.load());
    assertThat(input.with(Map.of("s", 2.0)).study().problem().wells())
        .containsExactly(new Problem.Well(List.of(0.5, 0.25), -2400));
    assertThat(String.join("\n", input.notes()))
        .contains("no 'Pumping' are no wells: line 3", "outside the mesh are no wells: line 4");
  }
}
