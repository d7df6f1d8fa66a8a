package org.dualcell.dist;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The archive and its examples work away from the checkout. */
class ArchiveTest {
  private static final String HOST = "org.dualcell.examples.host";

  private static Workspace workspace;
  private static Path home;
  private static String build;

  @BeforeAll
  static void unpackAndBuildTheExamples(@TempDir Path folder) throws Exception {
    workspace = new Workspace(Files.createDirectory(folder.resolve("with space")));
    home = workspace.unpack();
    build = ExampleBuild.verify(workspace, home.resolve("examples"));
  }

  @Test
  void theCommandsOfItsReadmeRun() throws Exception {
    for (MatchResult block :
        Pattern.compile("(?s)```sh\n(.*?)```")
            .matcher(Files.readString(home.resolve("README.md")))
            .results()
            .toList()) {
      assertThat(
              workspace.run(
                  "bash",
                  "-c",
                  "cd \"$0\" && PATH=$JAVA_HOME/bin:$PATH && " + block.group(1),
                  home.toString()))
          .contains("Status: converged");
    }
    assertThat(home.resolve("pipe-bend/report.html")).isRegularFile();
    assertThat(home.resolve("docs/hosts.md")).isRegularFile();
  }

  @Test
  void thePlainJarReadsTheOptionalFormats() throws Exception {
    assertThat(
            java(
                "-jar",
                home.resolve("lib/dualcell-cli.jar").toString(),
                "info",
                Workspace.ROOT.resolve("testdata/formats/plate.med").toString()))
        .contains("steel")
        .doesNotContain("SLF4J");
  }

  @Test
  void everyLibraryHasItsNotice() throws Exception {
    try (Stream<Path> jars = Files.list(home.resolve("lib"))) {
      assertThat(Files.readString(home.resolve("NOTICES.md")))
          .contains(
              jars.map(jar -> jar.getFileName().toString())
                  .filter(name -> name.matches("(?!dualcell).*\\.jar"))
                  .toList());
    }
    assertThat(home.resolve("notices/commons-math3/META-INF/NOTICE.txt")).isRegularFile();
  }

  @Test
  void thePlugInPassesItsContract() {
    assertThat(build)
        .containsPattern("Tests run: [1-9]\\d*, Failures: 0, Errors: 0, Skipped: 0.*AboveMeanTest");
  }

  @Test
  void hostAndPlugInNeedOnlyTheEngineOnTheClassPath() throws Exception {
    meetsItsTolerance(
        java(
            "--class-path", path("dualcell-api", "dualcell-engine"), HOST + ".Host", "above-mean"));
  }

  @Test
  void hostPlugInAndAdaptersRunOnTheModulePath() throws Exception {
    String output =
        java(
            "--show-module-resolution",
            "--module-path",
            everything(),
            "--module",
            HOST + "/" + HOST + ".Host",
            "above-mean");
    assertThat(output)
        .contains(
            "org.dualcell.adapters requires TinfourCore",
            "org.dualcell.adapters requires org.locationtech.jts");
    meetsItsTolerance(output);
  }

  /** Only the command line is named, so each module must bring in the libraries that it needs. */
  @Test
  void hdfAndZstdAreReadOnTheModulePath() throws Exception {
    Path testdata = Workspace.ROOT.resolve("testdata");
    List<String> start =
        List.of(
            "--module-path",
            home.resolve("lib").toString(),
            "--module",
            "org.dualcell.cli/org.dualcell.cli.Main");
    assertThat(
            java(
                Stream.concat(
                        start.stream(),
                        Stream.of("info", testdata.resolve("formats/block.xdmf").toString()))
                    .toArray(String[]::new)))
        .contains("68");
    assertThat(
            java(
                Stream.concat(
                        start.stream(),
                        Stream.of(
                            "solve",
                            testdata.resolve("rasters/mean.toml").toString(),
                            "--out",
                            home.resolve("mean").toString()))
                    .toArray(String[]::new)))
        .contains("Status: solved");
  }

  @Test
  void theTourRuns() throws Exception {
    String output = java("--class-path", everything(), HOST + ".Tour");
    assertThat(output)
        .contains(
            "gradient [",
            "CANCELLED after 2 levels",
            "together CONVERGED CONVERGED",
            "disc 0.0625");
    // The Fourier series of u gives the norm 0.04126, and the tour asks for 5 %.
    assertThat(Double.parseDouble(output.substring(output.indexOf("norm ") + "norm ".length())))
        .isBetween(0.95 * 0.04126, 1.05 * 0.04126);
  }

  private static void meetsItsTolerance(String output) {
    Matcher answer = Pattern.compile("CONVERGED (\\S+) \\+- (\\S+)").matcher(output);
    assertThat(answer.find()).as(output).isTrue();
    assertThat(Math.abs(Double.parseDouble(answer.group(1)) - 4 / (Math.PI * Math.PI)))
        .isLessThan(1e-3);
    assertThat(Double.parseDouble(answer.group(2))).isBetween(0.0, 1e-3);
  }

  private static String everything() {
    return path("dualcell-api", "dualcell-engine", "dualcell-adapters", "TinfourCore", "jts-core");
  }

  private static String path(String... libraries) {
    return Stream.concat(
            Stream.of("examples/host/target/host", "examples/marking-plugin/target/marking-plugin"),
            Stream.of(libraries).map(library -> "lib/" + library))
        .map(jar -> home.resolve(jar + ".jar").toString())
        .collect(Collectors.joining(File.pathSeparator));
  }

  private static String java(String... arguments) throws Exception {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    return workspace.run(
        Stream.concat(Stream.of(java), Stream.of(arguments)).toArray(String[]::new));
  }
}
