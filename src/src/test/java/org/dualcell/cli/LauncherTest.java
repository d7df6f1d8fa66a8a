package org.dualcell.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Runs the script against a java that prints its arguments and a mvn that makes an empty jar. */
@DisabledOnOs(OS.WINDOWS)
class LauncherTest {
  private static final String BUILDING = "Building Dualcell";

  @TempDir Path folder;
  private Path home;

  @BeforeEach
  void makeTools() throws IOException {
    home = folder.resolve("my project");
    script(folder.resolve("tools/bin/java"), "#!/bin/sh\nprintf '%s\\n' \"$@\"; exit 3");
    maven("echo noise; mkdir -p src/target/lib; touch src/target/lib/dualcell-cli.jar");
  }

  private void maven(String commands) throws IOException {
    script(folder.resolve("tools/bin/mvn"), "#!/bin/sh\n" + commands);
  }

  private static Path script(Path file, String text) throws IOException {
    Files.createDirectories(file.getParent());
    return Files.setPosixFilePermissions(
        Files.writeString(file, text), PosixFilePermissions.fromString("rwx------"));
  }

  private Path install(String launcher, String companion) throws IOException {
    Files.setLastModifiedTime(script(home.resolve(companion), ""), FileTime.fromMillis(0));
    return script(home.resolve(launcher), Files.readString(Outcome.ROOT.resolve("dualcell")));
  }

  private Outcome launch(Path launcher, String javaOptions) throws Exception {
    Path errors = folder.resolve("errors");
    ProcessBuilder builder =
        new ProcessBuilder(launcher.toString(), "info", "a b*.msh")
            .directory(folder.toFile())
            .redirectError(errors.toFile());
    builder.environment().clear();
    builder
        .environment()
        .putAll(
            Map.of(
                "PATH",
                folder.resolve("tools/bin") + ":" + System.getenv("PATH"),
                "JAVA_HOME",
                folder.resolve("tools").toString(),
                "HOME",
                folder.toString(),
                "JAVA_OPTS",
                javaOptions));
    Process process = builder.start();
    String out = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    return new Outcome(process.waitFor(), out, Files.readString(errors));
  }

  @Test
  void buildsOnlyWhenStale() throws Exception {
    Path link =
        Files.createSymbolicLink(
            folder.resolve("link"), folder.relativize(install("dualcell", "pom.xml")));
    Outcome first = launch(link, "");
    assertThat(first.err()).contains(BUILDING, "noise");
    assertThat(first.out())
        .contains("my project/src/target/lib/*", "ParallelGC")
        .doesNotContain("noise")
        .endsWith("info\na b*.msh\n");
    assertThat(first.status()).isEqualTo(3);
    assertThat(launch(link, "").err()).isEmpty();
    Files.setLastModifiedTime(
        home.resolve("src/target/lib/dualcell-cli.jar"), FileTime.fromMillis(1000));
    script(home.resolve("plugin/engine/src/main/java/New.java"), "");
    assertThat(launch(link, "").err()).contains(BUILDING);
  }

  @Test
  void aColonInThePathIsNamed() throws Exception {
    home = folder.resolve("a:b");
    assertThat(launch(install("dualcell", "pom.xml"), "").err()).contains("a colon");
  }

  @Test
  void aFailedBuildRunsNothing() throws Exception {
    maven("exit 1");
    Outcome outcome = launch(install("dualcell", "pom.xml"), "");
    assertThat(outcome.err()).contains("the build failed");
    assertThat(outcome.out()).isEmpty();
    assertThat(outcome.status()).isEqualTo(1);
  }

  @Test
  void runsFromAnArchiveAndTheUsersOptionsWin() throws Exception {
    Outcome outcome =
        launch(install("bin/dualcell", "lib/dualcell-cli.jar"), "-XX:+UseG1GC -Xmx1g");
    assertThat(outcome.err()).isEmpty();
    assertThat(outcome.out())
        .contains("-Xmx1g\n-cp\n", "my project/lib/*")
        .doesNotContain("ParallelGC");
  }
}
