package org.dualcell.dist;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;

/** A folder outside the checkout in which the archive is unpacked and commands run. */
record Workspace(Path folder) {
  static final Path ROOT = Path.of(System.getProperty("dualcell.root"));
  static final String VERSION = System.getProperty("dualcell.version");

  /** Unpacks the archive, and returns the folder that holds bin and lib. */
  Path unpack() throws IOException, InterruptedException {
    String name = "dualcell-" + VERSION;
    run("tar", "xzf", ROOT.resolve("dist/target/" + name + ".tar.gz").toString());
    return folder.resolve(name);
  }

  /** What a command printed; fails unless it succeeds. */
  String run(String... command) throws IOException, InterruptedException {
    Path log = Files.createTempFile(folder, "output", ".log");
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    builder.environment().put("XDG_CACHE_HOME", folder.resolve("cache").toString());
    builder.environment().merge("MAVEN_OPTS", " -XX:TieredStopAtLevel=1", String::concat);
    builder.environment().remove("MAVEN_BASEDIR");
    Process process = builder.start();
    try {
      assertThat(process.waitFor(5, TimeUnit.MINUTES)).as("%s ends", command[0]).isTrue();
    } finally {
      process.destroyForcibly();
    }
    String output = Files.readString(log);
    assertThat(process.exitValue()).as(output).isZero();
    return output;
  }
}
