package org.dualcell.dist;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Builds the examples with Maven. Its repository is a scratch one, with the jars just packaged as
 * org/dualcell and links to everything else that the running build has fetched.
 */
final class ExampleBuild {
  private static final Map<String, String> MODULES =
      Map.of(
          "api",
          "plugin/api",
          "testkit",
          "plugin/testkit",
          "engine",
          "plugin/engine",
          "adapters",
          "adapters");

  private ExampleBuild() {}

  /** Runs {@code mvn verify} on the host and the plug-in in a folder, and returns its output. */
  static String verify(Workspace workspace, Path examples)
      throws IOException, InterruptedException {
    Path both =
        Files.writeString(
            examples.resolve("pom.xml"),
            """
            <project>
              <modelVersion>4.0.0</modelVersion>
              <groupId>org.dualcell.examples</groupId>
              <artifactId>both</artifactId>
              <version>1.0</version>
              <packaging>pom</packaging>
              <modules><module>host</module><module>marking-plugin</module></modules>
            </project>
            """);
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("outer.home"), "bin", "mvn").toString(),
                "--batch-mode",
                "--file=" + both,
                "-Dmaven.repo.local=" + repository(workspace.folder().resolve("repository")),
                "verify"));
    Path settings = Path.of(System.getProperty("outer.settings"));
    if (Files.isRegularFile(settings)) {
      command.add("--settings=" + settings);
    }
    try {
      return workspace.run(command.toArray(String[]::new));
    } finally {
      unlink(workspace.folder().resolve("repository"));
    }
  }

  /** JUnit warns of each link that it finds in a temporary folder. */
  private static void unlink(Path repository) throws IOException {
    try (Stream<Path> entries = Files.walk(repository, 2)) {
      for (Path link : entries.filter(Files::isSymbolicLink).toList()) {
        Files.delete(link);
      }
    }
  }

  private static Path repository(Path scratch) throws IOException {
    Path outer = Path.of(System.getProperty("outer.repository")).toAbsolutePath();
    link(outer, scratch, "org");
    link(outer.resolve("org"), scratch.resolve("org"), "dualcell");
    install(scratch, "parent", Workspace.ROOT.resolve("pom.xml"), ".pom");
    for (Map.Entry<String, String> module : MODULES.entrySet()) {
      Path folder = Workspace.ROOT.resolve(module.getValue());
      String name = module.getKey();
      install(scratch, name, folder.resolve("pom.xml"), ".pom");
      install(scratch, name, folder.resolve("target/" + fileName(name, ".jar")), ".jar");
    }
    return scratch;
  }

  private static void link(Path from, Path into, String except) throws IOException {
    Files.createDirectories(into);
    try (Stream<Path> entries = Files.list(from)) {
      for (Path entry : entries.filter(path -> !path.endsWith(except)).toList()) {
        Files.createSymbolicLink(into.resolve(entry.getFileName()), entry);
      }
    }
  }

  private static void install(Path repository, String name, Path file, String ending)
      throws IOException {
    Path folder = repository.resolve("org/dualcell/dualcell-" + name).resolve(Workspace.VERSION);
    Files.copy(file, Files.createDirectories(folder).resolve(fileName(name, ending)));
  }

  private static String fileName(String name, String ending) {
    return "dualcell-" + name + "-" + Workspace.VERSION + ending;
  }
}
